"""Tables that go with maps."""

from ..columns import Table

TABLES: tuple[Table, ...] = ()
