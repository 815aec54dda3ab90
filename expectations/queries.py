"""Which query of sql/checks/ is run on which table. Keys and references come from the declarations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ..schema.columns import Column, Table
from ..schema.settings import Settings
from ..schema.tables import TABLES
from . import contradictions, plausibility, wrong_units

PROBLEMS = {**contradictions.PROBLEMS, **wrong_units.PROBLEMS, **plausibility.PROBLEMS}


@dataclass(frozen=True)
class Query:
    name: str
    column: str | None = None
    gaps: Mapping[str, str] = field(default_factory=dict)
    """Pieces of SQL for the query's `{gaps}`."""
    values: Mapping[str, object] = field(default_factory=dict)
    """For the messages' gaps that the query does not fill."""


_OF_ONE_TABLE = {
    "strata": ("strata",),
    "land_cover": ("land_cover",),
    "fires": ("fires",),
    "plots": ("plots", "coordinates", "stands"),
    "trees": ("stand_units", "stems", "large_stems", "size_classes", "wood_densities", "species_names", "growth"),
    "remeasurements": ("stems",),
    "quadrats": ("quadrats",),
    "soil": ("soil_units", "cores", "soil_carbon"),
    "deadwood": ("transects",),
}

# Each table's column of set sizes, and the SQL that groups the records whose sizes should agree.
_SET_SIZES = {
    "plots": ("area_m2", "stratum"),
    "trees": ("sampled_m2", "''"),
    "quadrats": ("area_m2", "pool"),
    "deadwood": ("length_m", "coalesce(size_class, '')"),
}


def queries(table: Table, settings: Settings) -> Iterator[Query]:
    own = {"table": _quoted(table.name), "campaign": "campaign" if "campaign" in table else "NULL::VARCHAR"}
    required = [f"{_quoted(name)} IS NOT NULL" for name in table.key if table[name].required]
    key = {"key": ", ".join(map(_quoted, table.key)), "complete": " AND ".join(required) or "true"}
    labels = [table[name].label for name in table.key]
    yield Query("duplicates", table.key[-1], {**own, **key}, {"key": labels})
    yield from (_reference(table, column, own) for column in table.columns if column.refers_to)
    if "period" in table:
        listing = {"listing": "named_periods", "listed_column": "period", "column": "period", "scope": "''"}
        yield Query("unknown_names", "period", {**own, **listing, "problem": "unknown_period"})
    if "campaign" in table:
        yield Query("campaigns_not_named", gaps=own)
    if "uncertainty_pct" in table:
        yield Query("uncertainties", gaps=own)
    # Cover derived from maps rightly includes land that is not eligible, and the maps step tests the strata's areas.
    if not (table.name in ("land_cover", "strata") and settings.maps and settings.maps.land_cover):
        yield from (Query(name, gaps=own) for name in _OF_ONE_TABLE.get(table.name, ()))
    if table.name in _SET_SIZES:
        column, kind = _SET_SIZES[table.name]
        yield Query("slipped_sizes", column, {**own, "column": column, "kind": kind})


def _reference(table: Table, column: Column, own: Mapping[str, str]) -> Query:
    listing = TABLES[column.refers_to or ""]
    *within, name = listing.key
    problem = f"unknown_{name}" if f"unknown_{name}" in PROBLEMS else "unknown_name"
    gaps = {
        "listing": _quoted(listing.name),
        "listed_column": _quoted(name),
        "column": _quoted(column.name),
        "scope": next((_quoted(scope) for scope in within if scope in table), "''"),
        "problem": problem,
    }
    return Query("unknown_names", column.name, {**own, **gaps}, {"listing": listing.label})


def _quoted(name: str) -> str:
    return f'"{name}"'
