"""The main job's commands: run, check and finalize."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Literal

import typer

from ..schema.findings import Refusal
from ..schema.text import Text
from .common import AsJson, Direct, Folder, LatestPeriodId, PeriodId, Terminal, command

if TYPE_CHECKING:
    from ..schema.results import Results
    from ..schema.runs import ProjectRun

STATUS = {"draft": Text("draft", "borrador"), "final": Text("final", "final")}

_HEADING = Text("{name}: {period}, version {version} ({status})", "{name}: {period}, versión {version} ({status})")
_UNCHANGED = Text("Nothing that this period depends on has changed.", "No cambió nada de lo que depende este periodo.")
_BECAUSE = Text("New because {reasons}.", "Es nueva porque {reasons}.")
_EARLIER = Text("Brought up to date first: {path}", "Se actualizó antes: {path}")
_HEADERS = (
    Text("Vintage", "Vigencia"),
    Text("Net (t CO2e)", "Neto (t CO2e)"),
    Text("Credits", "Créditos"),
    Text("Reserve", "Reserva"),
    Text("Tradable", "Comercializables"),
)
_DEFICIT = Text(
    "Deficit carried to the next period: {tonnes} t CO2e", "Déficit que pasa al periodo siguiente: {tonnes} t CO2e"
)
_ON_RECORD = Text(
    "These are the credits of final version {version}, which stay on record (ruling V3). The records now give "
    "{credits}.",
    "Estos son los créditos de la versión final {version}, que siguen registrados (criterio V3). Los datos dan ahora "
    "{credits}.",
)
_FAILED = Text("Not met: {title} ({reference})", "No se cumple: {title} ({reference})")
_BLOCKING = Text("Before it can be final:", "Antes de que pueda ser final:")
_OPEN = Text(
    "Other requirements still open, listed in the report: {count}",
    "Otros requisitos aún abiertos, detallados en el informe: {count}",
)
_REPORT = Text("Report: {path}", "Informe: {path}")
_DELIVERED = Text("Delivered: {place}", "Entregado: {place}")
_SHEET = Text("Every finding is listed in {path}", "Todos los hallazgos están en {path}")
_SOURCES = (Text("Table", "Tabla"), Text("File", "Archivo"), Text("Sheet", "Hoja"), Text("Records", "Registros"))
_CHECKED = Text("No errors. Warnings: {count}.", "Sin errores. Advertencias: {count}.")


def run(folder: Folder, period: LatestPeriodId = None, direct: Direct = False, as_json: AsJson = False) -> None:
    """Load, check, calculate and report one period.

    The earlier periods that it depends on are brought up to date. The same records give the same version.
    """
    with command(folder, as_json=as_json) as terminal:
        run_period(terminal, folder, period, direct=direct)


def finalize(folder: Folder, period: PeriodId, direct: Direct = False, as_json: AsJson = False) -> None:
    """Write a period's final version, once its QA/QC is met."""
    with command(folder, as_json=as_json) as terminal:
        run_period(terminal, folder, period, direct=direct, job="finalize")


def check(folder: Folder, as_json: AsJson = False) -> None:
    """Load and validate the inputs, and list what is wrong."""
    with command(folder, as_json=as_json) as terminal:
        from ..flows import pipeline

        project, findings = pipeline.check(folder)
        sources = list(project.sources.values())
        terminal.findings(findings)
        terminal.say()
        terminal.table(_SOURCES, [(each.table, each.file, each.sheet, each.records) for each in sources])
        terminal.say()
        terminal.say(_CHECKED.format(count=sum(each.count for each in findings if each.severity == "warning")), "green")
        if findings:
            terminal.say(_SHEET.format(path=str(folder / "findings.xlsx")))
        tables = [{"table": s.table, "file": s.file, "sheet": s.sheet, "records": s.records} for s in sources]
        terminal.document({"outcome": "done", "sources": tables, "findings": terminal.findings_document(findings)})


def run_period(
    terminal: Terminal, folder: Path, period: str | None, *, direct: bool, job: Literal["run", "finalize"] = "run"
) -> Results:
    """Runs the pipeline and shows its answer. Call it inside `command`, which shows a refusal."""
    from ..flows.launch import launch
    from ..flows.pipeline import Request

    done = launch(Request(folder, job, period), direct=direct)
    if done.outcome == "failed":
        raise OSError(done.message)
    if done.outcome != "done":
        raise Refusal(done.findings, done.outcome)
    _show(terminal, folder, done)
    return done.periods[-1].results


def _show(terminal: Terminal, folder: Path, done: ProjectRun) -> None:
    *earlier, last = done.periods
    results = last.results
    terminal.findings(finding for finding in done.findings if finding.severity != "note" and not finding.accepted)
    terminal.say()
    for each in earlier:
        if each.action == "written":
            terminal.say(_EARLIER.format(path=str(folder / each.path)))
    terminal.say(_HEADING.format(**{**dict(results), "status": STATUS[results.status]}), "bold")
    if last.action == "up_to_date" or results.version > 1:
        terminal.say(_UNCHANGED if last.action == "up_to_date" else _BECAUSE.format(reasons=last.reasons))
    terminal.say()
    _show_credits(terminal, results)
    terminal.say()
    _show_conditions(terminal, results)
    terminal.say(_REPORT.format(path=str(folder / last.path / "report.html")), "green")
    for place in done.delivered:
        terminal.say(_DELIVERED.format(place=place), "green")
    terminal.document(results)


def _show_credits(terminal: Terminal, results: Results) -> None:
    rows = [(str(each.year), each.net_tco2e, each.credits, each.reserve, each.tradable) for each in results.vintages]
    reserve = sum(each.reserve for each in results.vintages)
    terminal.table(_HEADERS, [*rows, ("Total", results.net_tco2e, results.credits, reserve, results.credits - reserve)])
    if restated := results.restatement:
        credits = terminal.number(restated.recalculated_credits)
        terminal.say(_ON_RECORD.format(version=restated.final_version, credits=credits), "yellow")
    if results.deficit_tco2e:
        terminal.say(_DEFICIT.format(tonnes=terminal.number(results.deficit_tco2e, 1)), "yellow")


def _show_conditions(terminal: Terminal, results: Results) -> None:
    blocking = [condition for condition in results.conditions if condition.blocks_final]
    others = [condition for condition in results.conditions if not condition.blocks_final]
    if blocking:
        terminal.say(_BLOCKING, "yellow")
    for condition in blocking:
        terminal.say(f"  {terminal.words(condition.title)}: {terminal.words(condition.detail)}")
    for condition in others:
        if condition.state == "failed":
            terminal.say(_FAILED.format(title=condition.title, reference=condition.reference), "yellow")
    if count := sum(condition.state == "open" for condition in others):
        terminal.say(_OPEN.format(count=count))


def register(app: typer.Typer) -> None:
    for each in (check, run, finalize):
        app.command()(each)
