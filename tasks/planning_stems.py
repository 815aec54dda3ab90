"""A list of every live stem with its height, wood density and mass, and where each value came from."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import polars as pl

from ..carbon.inventory.gaps import with_measured_origins
from ..carbon.trees import Stems
from ..reports.sheets import MOST_ROWS, Field, add_sheet, open_workbook
from ..schema.findings import Finding, Refusal, UsageError, errors
from ..schema.inventory_results import GapResults
from ..schema.text import Text
from .layout import ARCHIVE, REPORTS, put_in_place, staging
from .planning import require_campaign
from .project import Project

_RECORDED = ("campaign", "plot", "tree", "stem", "species", "family", "dbh_cm")
_COLUMNS = (
    "file",
    "sheet",
    "row",
    *_RECORDED,
    "height_m",
    "height_from",
    "wood_density",
    "wood_density_from",
    "biomass_kg",
)


def review_gaps(project: Project, campaign: str | None, output: Path | None) -> tuple[GapResults, list[Finding]]:
    """What was filled in one campaign, or in all. With `output`, the stems are written there."""
    if campaign is not None:
        require_campaign(project, campaign)
    campaigns = sorted(project.load.campaigns_in("trees")) if campaign is None else [campaign]
    if errors(findings := project.plot_findings(campaigns)):
        raise Refusal(findings)
    if output is not None:
        _write(project, campaigns, output)
    filled = GapResults.joined(each.gaps for each in project.measurements(campaigns))
    return filled or GapResults(campaigns=[]), findings


def _listed(project: Project, campaigns: Sequence[str]) -> Iterator[pl.DataFrame]:
    load = project.load
    tables = {name: load.table(name) for name in ("plots", "wood_densities", "height_samples")}
    places = pl.DataFrame(
        [(source.source_id, source.file, source.sheet) for source in project.sources.values()],
        schema={"source_id": pl.Int32, "file": pl.String, "sheet": pl.String},
        orient="row",
    )
    for campaign in campaigns:
        stems = Stems(campaign, project.settings, tables, lambda wanted: load.batches("trees", wanted))
        for batch in load.batches("trees", campaign):
            weighed = stems.weighed(with_measured_origins(batch)).join(places, on="source_id")
            yield weighed.rename({"source_row": "row"}).select(_COLUMNS).sort("file", "sheet", "row")


def _write(project: Project, campaigns: Sequence[str], output: Path) -> None:
    kind = output.suffix.lower()
    if kind not in (".csv", ".xlsx"):
        raise UsageError("--output must end in .csv or .xlsx.")
    for kept in ("inputs", "reviews", ARCHIVE, REPORTS):
        if output.resolve().is_relative_to((project.folder / kept).resolve()):
            raise UsageError(f"--output must not be in the project's {kept}/ folder.")
    with staging(project.folder) as area:
        built = area / f"stems{kind}"
        (_write_csv if kind == ".csv" else _write_sheet)(built, _listed(project, campaigns))
        put_in_place(built, output)


def _write_csv(path: Path, batches: Iterator[pl.DataFrame]) -> None:
    # A spreadsheet would run a cell that begins like a formula.
    as_text = pl.col(pl.String).str.replace(r"^([=+\-@\t\r])", "'$1")
    with path.open("wb") as file:
        file.write(f"{','.join(_COLUMNS)}\n".encode())
        for batch in batches:
            batch.with_columns(as_text).write_csv(file, include_header=False)


def _write_sheet(path: Path, batches: Iterator[pl.DataFrame]) -> None:
    def rows() -> Iterator[tuple[object, ...]]:
        count = 0
        for batch in batches:
            if (count := count + batch.height) > MOST_ROWS:
                raise UsageError("There are more stems than a worksheet has rows. Give an --output that ends in .csv.")
            yield from batch.iter_rows()

    fields = [Field(Text.verbatim(name), 26 if name in ("file", "species") else 10) for name in _COLUMNS]
    with open_workbook(path) as book:
        add_sheet(book, Text.verbatim("stems"), fields, rows(), "en")
