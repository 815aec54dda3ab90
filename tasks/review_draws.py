"""Drawing the records to read again, and the plots to measure again."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from ..expectations import sampling
from ..expectations.review_log import Drawn, sampled_ids
from ..schema.columns import Table
from ..schema.findings import Source
from ..schema.tables.field import PLOTS, REMEASUREMENTS, TREES
from ..sql import reviews
from .review import PeriodReview, keep, sheets_folder
from .review_sheets import SheetFolder, SheetFormat, filled, sources_of


@dataclass(frozen=True)
class Sampled:
    records: int
    sampled: int
    newly_drawn: int
    sheets: list[str]


@dataclass(frozen=True)
class ChosenPlots:
    campaigns: dict[str, list[str]]
    sheets: list[str]


def draw_records(
    folder: Path, review: PeriodReview, sources: Mapping[int, Source], form: SheetFormat
) -> dict[str, Sampled]:
    """Draws what is due, and gives every sampled record a row in a sheet. Running it again changes nothing."""
    due = [each for table in review.tables for each in review.standing(table).due_draws()]
    if due:
        keep(folder, review.connection, review.period, review.log.add_draws(due, review.campaigns))
    sheets, drawn = SheetFolder(folder, sheets_folder(review.period), review.settings), {}
    for table in review.tables:
        standing, own = review.standing(table), sources_of(sources, table)
        columns = _sheet_columns(review, table, own, review.compared_columns(table))
        _give_rows(sheets, table, standing.records, columns, own, form)
        new = sum(each.draw.size for each in due if each.draw.table == table.name)
        names = [f"{sheets.name}/{path.name}" for path in sheets.paths(table)]
        drawn[table.name] = Sampled(standing.current.height, standing.records.height, new, names)
    return drawn


def draw_plots(
    folder: Path, review: PeriodReview, sources: Mapping[int, Source], share_pct: int, form: SheetFormat
) -> ChosenPlots:
    """Draws each campaign's plots for the control crew, and writes its sheet of their stems."""
    campaigns, taken = review.tree_campaigns(), sampled_ids(review.log.draws_of(REMEASUREMENTS.name))
    due = []
    for plots in campaigns:
        drawn = review.drawn_plots(plots)
        wanted = min(math.ceil(plots.height * share_pct / 100), int(plots["has_trees"].sum()))
        chosen_by_holder = not drawn and plots["remeasured"].sum() >= wanted
        if len(drawn) < wanted and not chosen_by_holder:
            eligible = plots.filter("has_trees", ~pl.col("plot").is_in(drawn)).select(PLOTS.key)
            eligible = reviews.identified(review.connection, PLOTS, eligible)
            draw, ids = sampling.draw(REMEASUREMENTS.name, "plots", eligible["id"], wanted - len(drawn), taken)
            due.append(Drawn(draw, eligible.select("id"), eligible.filter(pl.col("id").is_in(ids.implode()))))
    if due:
        keep(folder, review.connection, review.period, review.log.add_draws(due, []))
    chosen = {plots["campaign"][0]: review.drawn_plots(plots) for plots in campaigns}
    sheets, own = (
        SheetFolder(folder, f"{sheets_folder(review.period)}/field", review.settings),
        sources_of(sources, TREES),
    )
    if campaigns:
        waiting = [
            plots.filter(~pl.col("remeasured"), pl.col("plot").is_in(chosen[plots["campaign"][0]]))
            for plots in campaigns
        ]
        stems = reviews.stems_in(review.connection, TREES, pl.concat(waiting))
        columns = _sheet_columns(review, TREES, own, ("dbh_cm", "height_m", "commercial_height_m", "volume_m3"))
        _give_rows(sheets, REMEASUREMENTS, stems, [*columns, "status"], own, form)
    return ChosenPlots(chosen, [f"{sheets.name}/{path.name}" for path in sheets.paths(REMEASUREMENTS)])


def _sheet_columns(review: PeriodReview, table: Table, sources: Sequence[Source], asked: Sequence[str]) -> list[str]:
    """The key, and those of the columns `asked` that the project uses."""
    used = reviews.columns_with_values(review.connection, table).union(*(source.headers for source in sources))
    return [name for name in table.names if name in used and name in (*table.key, *asked)]


def _give_rows(
    sheets: SheetFolder,
    table: Table,
    records: pl.DataFrame,
    columns: Sequence[str],
    sources: Sequence[Source],
    form: SheetFormat,
) -> None:
    """A row for each record that is neither answered in any sheet nor waiting in one of this format."""
    keys = records.select(table.key)
    for sheet in sheets.read(table):
        present = sheet.rows if sheet.name.endswith(form) else sheet.rows.filter(filled(table))
        keys = keys.join(present, on=table.key, how="anti", nulls_equal=True)
    if keys.height:
        sheets.add_rows(table, _in_form_order(keys), columns, sources, form)


def _in_form_order(keys: pl.DataFrame) -> pl.DataFrame:
    """Tree 2 before tree 10, as on the paper."""
    texts = pl.col(pl.String).str.replace_all(r"\d+", "0000000000$0").str.replace_all(r"0+(\d{10})", "$1")
    padded = keys.with_columns(texts)
    return keys[padded.select(pl.arg_sort_by(padded.columns, maintain_order=True)).to_series()]
