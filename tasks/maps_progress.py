"""The bar shown while maps are read."""

import sys
from collections.abc import Callable, Generator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress

from ..schema.text import Language, Text

_READING = Text("Reading maps", "Leyendo los mapas")


@contextmanager
def progress_bar(language: Language) -> Generator[Callable[[int, int], None]]:
    """Takes tiles done and tiles in all. It draws on standard error, and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(_READING.of(language), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
