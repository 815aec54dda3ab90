"""The holder's own text, logo and templates."""

from ..model import Model


class Report(Model):
    pass
