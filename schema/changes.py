"""How one version differs from another."""

from .model import Model


class Changes(Model):
    pass
