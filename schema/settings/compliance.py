"""What the holder declares about the methodology's conditions."""

from ..model import Model


class Compliance(Model):
    pass
