"""Filled gaps, Monte Carlo intervals and forecasts."""

from .model import Model


class GapResults(Model):
    pass


class MonteCarloResults(Model):
    pass


class ForecastComparison(Model):
    pass
