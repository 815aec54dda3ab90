"""Filling gaps, Monte Carlo and the forecast."""

from ..model import Model


class Gaps(Model):
    pass


class MonteCarlo(Model):
    pass


class Forecast(Model):
    pass
