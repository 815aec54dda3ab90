"""The monitoring plan's records."""

from ..columns import Table

TABLES: tuple[Table, ...] = ()
