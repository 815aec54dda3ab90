"""Reference values for filling gaps, and growth for forecasts."""

from ..columns import Table

TABLES: tuple[Table, ...] = ()
