"""Commands for a portfolio of projects: backfill and serve."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..schema.findings import UsageError, errors
from ..schema.text import Text
from .common import EXIT_FAILED, EXIT_REFUSED, AsJson, Direct, Terminal, command
from .run import STATUS

if TYPE_CHECKING:
    from ..schema.runs import ProjectRun

Folders = Annotated[list[Path], typer.Argument(metavar="DIR...", help="Project folders, or folders of projects.")]
Workers = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="How many projects run at once. Default: one for each core.")
]
DaskAddress = Annotated[
    str | None, typer.Option("--dask", metavar="ADDRESS", help="Run the projects on this Dask scheduler's workers.")
]

_HEADERS = (
    Text("Project", "Proyecto"),
    Text("Period", "Periodo"),
    Text("Result", "Resultado"),
    Text("Version", "Versión"),
    Text("Credits", "Créditos"),
    Text("Why", "Motivo"),
)
_RESULTS = {
    "written": Text("written", "escrito"),
    "would_write": Text("would be written", "se escribiría"),
    "up_to_date": Text("up to date", "al día"),
    "waiting_for_inputs": Text("waiting for inputs", "a la espera de datos"),
    "waiting_for_review": Text("waiting for review", "a la espera de la revisión"),
    "refused": Text("refused", "rechazado"),
    "failed": Text("failed", "falló"),
    "none_ended": Text("no period has ended", "ningún periodo ha terminado"),
}
_DELIVERED = Text("Delivered: {place}", "Entregado: {place}")


def backfill(
    folders: Folders,
    first: Annotated[str | None, typer.Option("--from", metavar="ID", help="The first period wanted.")] = None,
    last: Annotated[str | None, typer.Option("--to", metavar="ID", help="The last period wanted.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what would run and why; write no report.")] = False,
    workers: Workers = None,
    dask_address: DaskAddress = None,
    direct: Direct = False,
    as_json: AsJson = False,
) -> None:
    """Bring every ended period of each project up to date.

    Periods run in order and projects in parallel. One bad project does not stop the rest: the exit code is then 3,
    or 1 if its data were not the cause.
    """
    with command(folders[0] if len(folders) == 1 else None, as_json=as_json) as terminal:
        from ..flows import launch, projects

        if direct and dask_address:
            raise UsageError("--dask runs through Prefect, so it does not go with --direct.")
        requests = projects.backfill_requests(folders, first, last, dry_run)
        if len(requests) == 1:
            launch.check_usage(requests[0])
        if direct or (dry_run and not dask_address):
            runs = projects.run_directly(requests, workers)
        else:
            launch.silence_prefect()
            from ..deployments.portfolio import backfill_on_server

            runs = backfill_on_server([each.folder for each in requests], first, last, dry_run, workers, dask_address)
        _show(terminal, runs)
        terminal.document({"projects": [_document(run) for run in runs]})
    outcomes = {run.outcome for run in runs} - {"done"}
    raise typer.Exit(EXIT_FAILED if "failed" in outcomes else EXIT_REFUSED if outcomes else 0)


def _show(terminal: Terminal, runs: list[ProjectRun]) -> None:
    rows: list[tuple[object, ...]] = []
    counts: Counter[str] = Counter()
    labels = Counter(run.label for run in runs)
    for run in runs:
        label = run.label if labels[run.label] == 1 else run.folder
        for each in run.periods:
            counts[each.action] += 1
            version = f"{each.results.version} ({terminal.words(STATUS[each.results.status])})"
            rows.append((label, each.period, _RESULTS[each.action], version, each.results.credits, each.reasons))
        if run.outcome != "done":
            counts[run.outcome] += 1
            codes = list(dict.fromkeys(finding.code for finding in errors(run.findings)))
            rows.append((label, run.stopped_at, _RESULTS[run.outcome], None, None, codes or run.message))
            terminal.note(f"\n{run.folder}: {run.message or terminal.words(_RESULTS[run.outcome])}", "bold red")
            terminal.findings(errors(run.findings))
        elif not run.periods:
            rows.append((label, None, _RESULTS["none_ended"], None, None, None))
    terminal.say()
    terminal.table(_HEADERS, rows)
    terminal.say()
    for place in (place for run in runs for place in run.delivered):
        terminal.say(_DELIVERED.format(place=place), "green")
    terminal.say("; ".join(f"{terminal.words(_RESULTS[result])}: {count}" for result, count in counts.items()), "bold")


def _document(run: ProjectRun) -> dict[str, Any]:
    periods = [
        {
            "period": each.period,
            "action": each.action,
            "version": each.results.version,
            "status": each.results.status,
            "net_tco2e": each.results.net_tco2e,
            "credits": each.results.credits,
            "path": each.path,
            "reasons": [reason.of(run.language) for reason in each.reasons],
        }
        for each in run.periods
    ]
    stopped_by = Terminal(run.language).findings_document(errors(run.findings))
    return {**run.model_dump(exclude={"language", "periods", "findings"}), "periods": periods, "findings": stopped_by}


def serve(
    folders: Folders,
    cron: Annotated[str, typer.Option(help="When to look for periods that are due, in UTC.")] = "0 6 * * *",
    port: Annotated[int, typer.Option(min=1, max=65535, help="Of the local server, if none is configured.")] = 4200,
    name: Annotated[str, typer.Option(help="The deployments' name: one for each portfolio.")] = "portfolio",
    workers: Workers = None,
    dask_address: DaskAddress = None,
) -> None:
    """Serve the scheduled and backfill flows, until stopped.

    Starts a Prefect server on loopback unless one is configured. Ctrl-C or SIGTERM stops both.
    """
    with command() as terminal:
        from ..flows import launch

        if missing := [folder for folder in folders if not folder.is_dir()]:
            raise UsageError(f"{missing[0]} is not a folder.")
        launch.silence_prefect()
        from ..deployments.serving import serve_portfolio

        def ready(address: str, deployments: list[str]) -> None:
            terminal.say(f"Serving on {address.removesuffix('/api')} until Ctrl-C. Due periods run at `{cron}` (UTC).")
            for deployment in deployments:
                terminal.say(f"  {deployment}")
            terminal.say(f"To run them now: PREFECT_API_URL={address} prefect deployment run {deployments[0]}")

        serve_portfolio(
            folders, name=name, cron=cron, port=port, workers=workers, dask_address=dask_address, ready=ready
        )
        terminal.say("Stopped.")


def register(app: typer.Typer) -> None:
    app.command()(backfill)
    app.command()(serve)
