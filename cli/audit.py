"""What a holder, a registry and a verifier ask of the versions: status, diff, package and verify."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..schema.findings import UsageError
from ..schema.text import Text
from .common import EXIT_REFUSED, AsJson, Folder, PeriodId, command

if TYPE_CHECKING:
    from ..schema.text import Language


def status(folder: Folder, as_json: AsJson = False) -> None:
    """List each period's version, state and next step. No report is written."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks.status import project_status
        from .audit_output import show_status

        show_status(terminal, project_status(folder))


def diff(
    folder: Folder,
    period: Annotated[
        str | None, typer.Option(metavar="ID", help="A period's id. Default: the latest that has two versions.")
    ] = None,
    first: Annotated[
        int | None, typer.Option("--from", metavar="N", min=1, help="A version. Default: the one before --to.")
    ] = None,
    last: Annotated[int | None, typer.Option("--to", metavar="N", min=1, help="A version. Default: the last.")] = None,
    limit: Annotated[
        int,
        typer.Option(
            metavar="N", min=0, max=100_000, help="How many added, removed and changed records to list for a table."
        ),
    ] = 20,
    as_json: AsJson = False,
) -> None:
    """Show what changed between two versions, and how many tonnes it moved."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks import changes
        from .audit_output import show_changes

        show_changes(terminal, changes.diff(folder, period, first, last, limit))


def package(
    folder: Folder,
    period: PeriodId,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE.zip", help="Default: PROJECT-PERIOD-vNNN.zip, in the current folder.")
    ] = None,
    version: Annotated[int | None, typer.Option(metavar="N", min=1, help="Default: the current version.")] = None,
    as_json: AsJson = False,
) -> None:
    """Write the zip that a registry or verifier receives."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks import package as packaging
        from .audit_output import show_package

        show_package(terminal, packaging.package(folder, period, version, output))


def verify(
    file: Annotated[Path, typer.Argument(metavar="FILE.zip", help="A package.", exists=True, dir_okay=False)],
    output: Annotated[
        Path | None,
        typer.Option(metavar="DIR", file_okay=False, help="A new folder for the report and workbook, as recomputed."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check a package's sums and recompute it. Exits with 3 on any difference."""
    with command(as_json=as_json) as terminal:
        from ..tasks import verify as verifying
        from .audit_output import show_verification

        def speak(language: Language) -> None:
            terminal.language = language

        if output and output.exists() and any(output.iterdir()):
            raise UsageError(f"{output} is not empty. Give --output a new folder.")
        verification = verifying.verify(file, output, speak)
        show_verification(terminal, verification)
        if output and output.exists() and any(output.iterdir()):
            terminal.say(Text("Recomputed files: {path}", "Archivos recalculados: {path}").format(path=str(output)))
    if not verification.verified:
        raise typer.Exit(EXIT_REFUSED)


def register(app: typer.Typer) -> None:
    for each in (status, diff, package, verify):
        app.command()(each)
