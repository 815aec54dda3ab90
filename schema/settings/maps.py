"""The maps from which land cover is derived."""

from ..model import Model


class Maps(Model):
    pass
