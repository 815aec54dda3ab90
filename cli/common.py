"""What every command shares: its usual arguments, its exit codes and the terminal."""

from __future__ import annotations

import json
import logging
import os
import re
import sys
import warnings
from collections.abc import Generator, Iterable, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..schema.findings import SETTINGS_FILE, Finding, Refusal, UsageError, grouped
from ..schema.text import Language, Text, spell
from ..tasks.progress import LOGGER

if TYPE_CHECKING:
    from rich.console import Console

EXIT_FAILED, EXIT_USAGE, EXIT_REFUSED = 1, 2, 3

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The project folder.")]
PeriodId = Annotated[str, typer.Option("--period", metavar="ID", help="A period's id in project.toml.")]
LatestPeriodId = Annotated[
    str | None, typer.Option("--period", metavar="ID", help="A period's id. Default: the latest that has ended.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document on standard output.")]
Direct = Annotated[bool, typer.Option("--direct", help="Run the same steps without Prefect.")]

_SEVERITIES = {
    "error": (Text("Error", "Error"), "bold red"),
    "warning": (Text("Warning", "Advertencia"), "bold yellow"),
    "note": (Text("Note", "Nota"), "bold"),
}
_MORE = Text("... and {count} more like these.", "... y {count} más como estos.")
_ACCEPTED = Text("Accepted: {reason}", "Aceptada: {reason}")
_REFUSED = {
    "refused": Text("Refused. No report was written.", "Rechazado. No se escribió ningún informe."),
    "waiting_for_inputs": Text("Waiting for inputs.", "A la espera de datos."),
    "waiting_for_review": Text("Waiting for review.", "A la espera de la revisión."),
}
# A cell or a file name may hold an escape sequence, which a terminal would obey.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class Terminal:
    """Answers go to standard output; progress and findings go to standard error. All of it is plain text."""

    def __init__(self, language: Language = "en", *, as_json: bool = False) -> None:
        self.language: Language = language
        self.as_json = as_json
        self._out, self._err = _console(stderr=False), _console(stderr=True)
        self._answered = False

    def words(self, value: object) -> str:
        return _CONTROL.sub("\ufffd", spell(value, self.language))

    def number(self, value: float, decimals: int = 0) -> str:
        digits = f"{value:z,.{decimals}f}"
        return digits.translate(str.maketrans(",.", ".,")) if self.language == "es" else digits

    def say(self, words: Text | str = "", style: str | None = None) -> None:
        """A line of the answer. `--json` prints the document in its place."""
        if not self.as_json:
            self._out.print(self.words(words), style=style, soft_wrap=True)

    def note(self, words: Text | str = "", style: str | None = None) -> None:
        """A line beside the answer."""
        self._err.print(self.words(words), style=style, soft_wrap=True)

    def progress(self, doing: Text | str) -> None:
        self.note(doing, "dim")

    def table(self, headers: Sequence[Text | str], rows: Iterable[Sequence[object]], decimals: int = 1) -> None:
        """Columns of numbers are aligned right; floats get `decimals`."""
        from rich import box
        from rich.table import Table

        if self.as_json:
            return
        rows = list(rows)
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for index, header in enumerate(headers):
            numeric = any(type(row[index]) in (int, float) for row in rows)
            table.add_column(self.words(header), justify="right" if numeric else "left", overflow="fold")
        for row in rows:
            table.add_row(*(self._cell(cell, decimals) for cell in row))
        self._out.print(table)

    def findings(self, findings: Iterable[Finding]) -> None:
        """A thousand of one kind read as one: a few examples, a count, and the fix."""
        for group in grouped(findings):
            label, style = _SEVERITIES[group.severity]
            self.note(f"\n{label.of(self.language)} [{group.code}]", style)
            for example in group.examples:
                place = example.place(self.language)
                self.note(f"{place}{': ' if place else ''}{example.message.of(self.language)}")
            if rest := group.count - sum(example.count for example in group.examples):
                self.note(_MORE.format(count=rest))
            for fix in dict.fromkeys(example.fix for example in group.examples):
                self.note(fix)
            if group.accepted:
                self.note(_ACCEPTED.format(reason=group.accepted))

    def document(self, content: Any) -> None:
        """The `--json` answer: a pydantic model, or plain values. Only the first is printed."""
        if not self.as_json or self._answered:
            return
        self._answered = True
        plain = content.model_dump(mode="json") if hasattr(content, "model_dump") else content
        print(json.dumps(plain, indent=2, default=str))

    def findings_document(self, findings: Iterable[Finding]) -> list[dict[str, Any]]:
        """Findings as plain values, in the project's language."""
        return [
            {**asdict(each), "message": each.message.of(self.language), "fix": each.fix.of(self.language)}
            for each in findings
        ]

    def _cell(self, cell: object, decimals: int) -> str:
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return self.number(cell, decimals if isinstance(cell, float) else 0)
        return self.words(cell)


def _console(*, stderr: bool) -> Console:
    from rich.console import Console

    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal and "COLUMNS" not in os.environ:
        # In a pipe or a file, a table's rows stay whole.
        console.width = 10_000
    return console


class _Progress(logging.Handler):
    def __init__(self, terminal: Terminal) -> None:
        super().__init__()
        self.terminal = terminal

    def emit(self, record: logging.LogRecord) -> None:
        words = getattr(record, "doing", None) or record.getMessage()
        self.terminal.note(words, "yellow" if record.levelno >= logging.WARNING else "dim")


def project_language(folder: Path | None) -> Language:
    from ..inputs.settings import settings_language

    with suppress(OSError):
        if folder is not None:
            return settings_language((folder / SETTINGS_FILE).read_bytes())
    return "en"


@contextmanager
def command(folder: Path | None = None, *, as_json: bool = False) -> Generator[Terminal]:
    """Wraps a command's body: shows progress, and turns each kind of failure into its message and exit code."""
    for stream in (sys.stdout, sys.stderr):
        # A console that is not UTF-8 must not turn a species name into a traceback.
        with suppress(AttributeError):
            stream.reconfigure(errors="replace")  # pyright: ignore[reportAttributeAccessIssue]
    terminal = Terminal(project_language(folder), as_json=as_json)
    handler = _Progress(terminal)
    LOGGER.setLevel(logging.INFO)
    LOGGER.propagate = False
    LOGGER.addHandler(handler)
    try:
        with warnings.catch_warnings():
            if not os.environ.get("PYTHONWARNINGS"):
                warnings.simplefilter("ignore")
            yield terminal
    except Refusal as refusal:
        terminal.findings(refusal.findings)
        terminal.note()
        terminal.note(_REFUSED[refusal.reason], "bold red")
        terminal.document({"outcome": refusal.reason, "findings": terminal.findings_document(refusal.findings)})
        raise typer.Exit(EXIT_REFUSED) from None
    except (UsageError, OSError) as error:
        terminal.note(f"Error: {terminal.words(error.words if isinstance(error, UsageError) else error)}", "bold red")
        terminal.document({"outcome": "failed", "message": str(error)})
        raise typer.Exit(EXIT_USAGE if isinstance(error, UsageError) else EXIT_FAILED) from None
    finally:
        LOGGER.removeHandler(handler)
