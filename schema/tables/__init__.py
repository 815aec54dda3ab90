"""Every input table, by name."""

from ..columns import Table
from . import corrections, field, fluxes, inventory, land, maps, plan

TABLES: dict[str, Table] = {
    table.name: table for module in (land, field, fluxes, inventory, maps, plan, corrections) for table in module.TABLES
}
