"""`landmrv review`: the 10% record review, and the field re-measurement."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..schema.findings import Source, UsageError, errors
from ..schema.text import Text
from .common import EXIT_REFUSED, AsJson, Folder, PeriodId, Terminal, command

if TYPE_CHECKING:
    from ..schema.review import TableReview
    from ..tasks.review import PeriodReview

Format = Annotated[Literal["xlsx", "csv"], typer.Option("--format", help="The format of the sheets.")]
Reviewer = Annotated[str, typer.Option("--reviewer", metavar="NAME", help="Who filled the sheets.")]
Share = Annotated[int, typer.Option("--share", metavar="PCT", min=10, max=20, help="The share of plots to draw.")]

_TABLE, _RECORDS, _SAMPLED = Text("Table", "Tabla"), Text("Records", "Registros"), Text("Sampled", "Muestreados")
_CAMPAIGN = Text("Campaign", "Campaña")
_FILL_IN = Text(
    "Someone who did not type the records now fills the sheets from the paper forms. Then run `landmrv review submit`.",
    "Alguien que no haya digitado los registros debe llenar las hojas con los formularios en papel. "
    "Luego ejecute `landmrv review submit`.",
)
_MEASURE = Text(
    "The control crew fills {sheets}, with a row added for any stem that it lacks. "
    "Then copy it to inputs/ and run `landmrv review compare`.",
    "La cuadrilla de control llena {sheets} y agrega una fila por cada fuste que falte. "
    "Luego cópielo a inputs/ y ejecute `landmrv review compare`.",
)
_NO_PLOTS = Text("No plot has to be drawn for this period.", "No hay parcelas que sortear para este periodo.")
_NOT_REMEASURED = Text(
    "No plot of this period has been measured again, and its methodology does not ask for it.",
    "Ninguna parcela de este periodo se ha medido de nuevo, y su metodología no lo exige.",
)
_LISTED_IN = Text("The discrepancies are listed in {sheet}.", "Las discrepancias están en {sheet}.")
_DEVIATIONS_SHOWN = 20


@contextmanager
def _review(folder: Path, period_id: str) -> Generator[tuple[PeriodReview, Mapping[int, Source]]]:
    from ..tasks.project import open_project
    from ..tasks.review import open_review

    with open_project(folder) as project:
        period = project.settings.period(period_id)
        yield open_review(folder, project.connection, project.settings, period), project.sources


def sample(folder: Folder, period: PeriodId, form: Format = "xlsx", as_json: AsJson = False) -> None:
    """Draw 10% of the field records, and write blind sheets to fill from the paper forms."""
    with command(folder, as_json=as_json) as terminal, _review(folder, period) as (review, sources):
        from ..schema.tables import TABLES
        from ..tasks.review_draws import draw_records

        drawn = draw_records(folder, review, sources, form)
        if drawn:
            terminal.table(
                (_TABLE, _RECORDS, _SAMPLED, Text("Drawn now", "Sorteados ahora"), Text("Sheets", "Hojas")),
                [(TABLES[name].label, *asdict(each).values()) for name, each in drawn.items()],
            )
        unfilled = any(review.standing(table).unfilled.height for table in review.tables)
        terminal.say(_FILL_IN if unfilled else review.state().conditions[0].detail)
        tables = {name: asdict(each) for name, each in drawn.items()}
        terminal.document({"period": period, "tables": tables, "draws": [dict(each.draw) for each in review.log.draws]})


def submit(folder: Folder, period: PeriodId, reviewer: Reviewer, as_json: AsJson = False) -> None:
    """Compare the filled sheets with the records. Exits with 3 unless every table passes."""
    with command(folder, as_json=as_json) as terminal:
        if not reviewer.strip():
            raise UsageError("--reviewer needs the name of the person who filled the sheets.")
        with _review(folder, period) as (review, _):
            from ..tasks import review_submission

            done = review_submission.submit(folder, review, terminal.words(reviewer.strip()))
        state = done.state
        passed = all(table.passed for table in state.tables.values()) and not errors(done.findings)
        terminal.findings(done.findings)
        _show_tables(terminal, state.tables)
        (terminal.say if passed else terminal.note)(state.conditions[0].detail)
        if done.discrepancies_sheet:
            terminal.say(_LISTED_IN.format(sheet=done.discrepancies_sheet))
        findings = terminal.findings_document(done.findings)
        terminal.document({"period": period, "passed": passed, **state.model_dump(mode="json"), "findings": findings})
    if not passed:
        raise typer.Exit(EXIT_REFUSED)


def _show_tables(terminal: Terminal, tables: Mapping[str, TableReview]) -> None:
    from ..reports.sections.review import RESULT_HEADERS, interval, verdict
    from ..schema.tables import TABLES

    rows = [
        (
            TABLES[name].label,
            each.records,
            each.sampled,
            each.errors,
            each.error_pct,
            interval(each),
            verdict(each).words,
        )
        for name, each in tables.items()
    ]
    if rows:
        terminal.table(RESULT_HEADERS, rows)


def plots(folder: Folder, period: PeriodId, share: Share = 10, form: Format = "xlsx", as_json: AsJson = False) -> None:
    """Draw the plots that a control crew measures again, and write its field sheet."""
    with command(folder, as_json=as_json) as terminal, _review(folder, period) as (review, sources):
        from ..tasks.review_draws import draw_plots

        chosen = draw_plots(folder, review, sources, share, form)
        if any(chosen.campaigns.values()):
            terminal.table((_CAMPAIGN, Text("Plots", "Parcelas")), chosen.campaigns.items())
        terminal.say(_MEASURE.format(sheets=chosen.sheets) if chosen.sheets else _NO_PLOTS)
        terminal.document({"period": period, **asdict(chosen)})


def compare(folder: Folder, period: PeriodId, as_json: AsJson = False) -> None:
    """Compare the control crew's measurements with the first ones. Exits with 3 unless every campaign passes."""
    with command(folder, as_json=as_json) as terminal, _review(folder, period) as (review, _):
        from ..reports.sections.review import DEVIATION_HEADERS, deviation_rows

        state = review.state()
        campaigns = state.remeasurements
        passed = all(campaign.passed for campaign in campaigns)
        if rows := deviation_rows(campaigns):
            terminal.table(DEVIATION_HEADERS, rows[:_DEVIATIONS_SHOWN])
        detail = next((each.detail for each in state.conditions if each.id == "remeasurement"), _NOT_REMEASURED)
        (terminal.say if passed else terminal.note)(detail)
        listed = [campaign.model_dump(mode="json") for campaign in campaigns]
        terminal.document({"period": period, "passed": passed, "campaigns": listed})
    if not passed:
        raise typer.Exit(EXIT_REFUSED)


def register(app: typer.Typer) -> None:
    review = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    for each in (sample, submit, plots, compare):
        review.command()(each)
    app.add_typer(review, name="review", help="The 10% record review, and the field re-measurement.")
