"""How input files are read."""

from ..model import Model


class Reading(Model):
    pass
