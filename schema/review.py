"""The state of the record review and the field re-measurement."""

from .model import Model


class ReviewState(Model):
    pass
