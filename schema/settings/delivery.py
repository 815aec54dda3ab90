"""Where final packages go."""

from ..model import Model


class Delivery(Model):
    pass
