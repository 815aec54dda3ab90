"""Land cover from maps, as the flow sees it. This module imports without the `maps` extra."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from ..inputs.maps.files import project_files, require_extra
from ..schema.findings import Finding, Refusal
from ..schema.map_results import LAND_COVER_FILE, PICTURE_FILE, CoverRow, MapResults
from ..schema.settings import Settings
from ..schema.tables import TABLES
from .maps_period import maps_for_period
from .maps_problems import MAPS_AND_TABLE
from .maps_progress import progress_bar

__all__ = ["DerivedMaps", "derive_maps", "map_files", "maps_for_period"]


@dataclass(frozen=True)
class DerivedMaps:
    land_cover: pl.DataFrame | None
    """`source_row` and the table's columns; None if the project's maps are boundaries only."""
    findings: list[Finding]
    """About the files. Those about what the maps show come from `maps_for_period`."""
    results: MapResults
    attachments: dict[str, bytes]


def map_files(folder: Path, settings: Settings) -> list[str]:
    """The files to snapshot and hash, relative to the project folder."""
    if settings.maps is None:
        return []
    require_extra()
    return project_files(folder, settings.maps)


def derive_maps(
    folder: Path,
    settings: Settings,
    tables: Mapping[str, pl.DataFrame],
    progress: Callable[[int, int], None] | None = None,
) -> DerivedMaps:
    """For all dates at once. `tables` holds the whole of `strata`, `plots`, `accuracy_points` and `land_cover`."""
    map_files(folder, settings)
    from .maps_derive import derive

    has_cover = bool(settings.maps and settings.maps.land_cover)
    if has_cover and not tables["land_cover"].is_empty():
        sources = tables["land_cover"]["source_id"].unique().sort()
        raise Refusal(MAPS_AND_TABLE.finding(table="land_cover", source_id=source_id) for source_id in sources)
    with progress_bar(settings.project.language) as bar:
        results, findings, picture = derive(folder, settings, tables, progress or bar)
    if not has_cover:
        return DerivedMaps(None, findings, results, {PICTURE_FILE: picture})
    rows = _frame(results.land_cover)
    attachments = {PICTURE_FILE: picture, LAND_COVER_FILE: land_cover_csv(results.land_cover)}
    return DerivedMaps(rows.select("source_row", *TABLES["land_cover"].names), findings, results, attachments)


def _frame(rows: Sequence[CoverRow]) -> pl.DataFrame:
    areas = dict.fromkeys(("loss_ha", "hidden_ha", "left_out_ha"), pl.Float64())
    schema = {"source_row": pl.Int32(), **TABLES["land_cover"].dtypes, **areas, "maps": pl.String()}
    return pl.DataFrame([{**dict(row), "source_row": row.row, "maps": "; ".join(row.maps)} for row in rows], schema)


def land_cover_csv(rows: Sequence[CoverRow]) -> bytes:
    """The derived table, each row with its losses and its maps."""
    # A spreadsheet would run a name that starts as a formula does.
    inert = pl.col("stratum", "maps").str.replace(r"^([=+\-@\t\r])", "'$1")
    return _frame(rows).drop("source_row").with_columns(inert).write_csv().encode()
