"""Users' own expectations, and the warnings that they accept."""

from ..model import Model


class Checks(Model):
    pass
