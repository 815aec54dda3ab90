"""What a period's version depends on. The same dependencies give the same version; a change gives the next."""

import datetime as dt
from collections.abc import Mapping, Sequence

import polars as pl

from ..schema.findings import Finding
from ..schema.results import EarlierPeriod, Figures
from ..schema.tables import TABLES
from .digests import CALCULATION_CODE, code_digest, digest
from .record_digest import added, records_digest
from .scope import Scope

# These act only through something that has a digest of its own, and may also hold a later period's entries.
_SETTINGS_LEFT_OUT = {"reading", "checks", "delivery", "maps", "periods"}
_TABLES_LEFT_OUT = {"corrections", "accuracy_points"}
# Another processor's exp() or pow() may differ in the last digit.
_DECIMALS = 3


def dependencies(
    scope: Scope,
    figures: Figures,
    findings: Sequence[Finding],
    history: Sequence[EarlierPeriod],
    others: Mapping[str, object],
) -> dict[str, str]:
    """A digest of each part. An empty part is left out, so that a table added by a later release changes nothing."""
    settings = scope.load.settings
    sections = settings.model_dump(mode="json", exclude=_SETTINGS_LEFT_OUT, exclude_defaults=True)
    corrections = [
        digest(each.model_dump(exclude={"file", "sheet", "row", "old_value"})) for each in scope.corrections()
    ]
    parts = {
        **{f"records.{name}": _records(scope, name) for name in TABLES if name not in _TABLES_LEFT_OUT},
        **{f"settings.{name}": section for name, section in sections.items()},
        "settings.periods": settings.periods_through(scope.period),
        "corrections": sorted(corrections),
        "accepted_warnings": sorted({(each.code, each.accepted) for each in findings if each.accepted}),
        "earlier_periods": [_outcome(earlier) for earlier in history],
        "calculation_code": code_digest(CALCULATION_CODE),
        # A safeguard: whatever the parts above miss, an old version is never given for a new figure.
        "net": [round(figures.net_tco2e, _DECIMALS) + 0.0],
        **others,
    }
    return {name: digest(part) for name, part in sorted(parts.items()) if part}


def _outcome(earlier: EarlierPeriod) -> list[object]:
    """Not its version or status: finalizing one period does not restate the next."""
    tonnes = [round(value, _DECIMALS) + 0.0 for value in (earlier.net_tco2e, earlier.deficit_tco2e)]
    return [earlier.period, tonnes, [(each.year, each.credits, each.reserve) for each in earlier.vintages]]


def _records(scope: Scope, name: str) -> int:
    table = TABLES[name]
    if table.scope == "campaign":
        stored = scope.load.stored_of(name)
        return added(each.campaign_digests.get(campaign, 0) for each in stored for campaign in scope.campaigns)
    rows = scope.tables[name]
    if "stratum" in table and not rows.is_empty():
        later = _strata_joining_after(scope.tables["strata"], scope.period.end)
        rows = rows.filter(~pl.col("stratum").is_in(later).fill_null(False))
    return records_digest(table, rows)


def _strata_joining_after(strata: pl.DataFrame, day: dt.date) -> list[str]:
    return strata.filter(pl.coalesce("start_date", "added_date") > day)["stratum"].to_list()
