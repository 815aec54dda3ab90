"""The monitoring plan's results."""

from .model import Model


class PlanResults(Model):
    pass
