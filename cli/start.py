"""First steps: the demo, a new project, and blank sheets."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ..schema.findings import SETTINGS_FILE, UsageError
from ..schema.text import Text
from .common import AsJson, Direct, Folder, Terminal, command
from .run import run_period

LanguageOption = Annotated[Literal["en", "es"], typer.Option("--language", help="Of reports, sheets and messages.")]
SheetFormat = Annotated[Literal["xlsx", "csv"], typer.Option("--format", help="Of the blank sheets.")]

_WRITTEN = Text("Wrote {path}", "Se escribió {path}")
_NEXT = Text(
    "Edit project.toml and fill in the sheets, or put your own files in inputs/. Then: landmrv check {folder}",
    "Edite project.toml y llene las hojas, o ponga sus propios archivos en inputs/. Luego: landmrv check {folder}",
)
_KEPT = Text("A sheet that was there already is left as it is.", "Una hoja que ya existía se deja como está.")
_FIRST_PERIOD = Text(
    "Reviewing and finalizing {period}, with made-up answers",
    "Revisando y finalizando {period}, con respuestas ficticias",
)


def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path("landmrv-demo"),
    language: LanguageOption = "en",
    direct: Direct = False,
    as_json: AsJson = False,
) -> None:
    """Write a made-up project and run it.

    Its first period is reviewed and final, and its second a draft. A demo that is there already is run as it stands.
    """
    from ..tasks.demo import REVIEWED_PERIOD, is_demo, review_demo, write_demo

    is_new = not is_demo(folder)
    if is_new:
        with command(as_json=as_json):
            write_demo(folder, language)
    with command(folder, as_json=as_json) as terminal:
        if is_new:
            from ..flows.launch import launch
            from ..flows.pipeline import Request

            terminal.progress(_FIRST_PERIOD.format(period=REVIEWED_PERIOD))
            review_demo(folder)
            launch(Request(folder, "finalize", REVIEWED_PERIOD), direct=True)
        run_period(terminal, folder, None, direct=direct)


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The project folder to make.")],
    methodology: Annotated[str, typer.Option(metavar="M", help="BCR0001, BCR0003, BCR0004 or BCR0007.")],
    language: LanguageOption = "en",
    sheet_format: SheetFormat = "xlsx",
    as_json: AsJson = False,
) -> None:
    """Start a project: a commented project.toml and blank sheets."""
    with command(as_json=as_json) as terminal:
        from ..tasks.scaffold import start_project

        terminal.language = language
        _list_files(terminal, start_project(folder, methodology, language, sheet_format))
        terminal.say(_NEXT.format(folder=str(folder)), "green")


def blank(
    folder: Folder,
    tables: Annotated[list[str], typer.Argument(metavar="TABLE...", help="Tables, by their English or Spanish name.")],
    sheet_format: SheetFormat = "xlsx",
    as_json: AsJson = False,
) -> None:
    """Add blank sheets for more tables to a project."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks.scaffold import write_blank_sheets

        if not (folder / SETTINGS_FILE).is_file():
            raise UsageError(f"{folder} has no {SETTINGS_FILE}. Start a project with `landmrv init`.")
        written = write_blank_sheets(folder, tables, terminal.language, sheet_format)
        _list_files(terminal, written)
        if len(written) < len(tables):
            terminal.say(_KEPT)


def _list_files(terminal: Terminal, paths: list[Path]) -> None:
    for path in paths:
        terminal.say(_WRITTEN.format(path=str(path)))
    terminal.document({"outcome": "done", "files": [str(path) for path in paths]})


def register(app: typer.Typer) -> None:
    for each in (demo, init, blank):
        app.command()(each)
