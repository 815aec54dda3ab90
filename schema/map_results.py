"""What the maps show."""

from .model import Model


class MapResults(Model):
    pass
