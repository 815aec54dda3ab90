"""The report's sections on filled gaps, the Monte Carlo and the forecast."""

from .inventory_forecast import forecast_section
from .inventory_gaps import gaps_section
from .inventory_monte_carlo import monte_carlo_section

__all__ = ["forecast_section", "gaps_section", "monte_carlo_section"]
