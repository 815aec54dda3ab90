"""The `landmrv` command."""

from typing import Annotated

import typer

from ..tasks.processes import collect_garbage_seldom
from . import analysis, audit, explain, maps, planning, review, run, service, start

app = typer.Typer(
    name="landmrv",
    help="From field records to a versioned monitoring report, under BCR0001, BCR0003, BCR0004 and BCR0007.",
    epilog="Exit codes: 0 done; 2 wrong usage; 3 refused because of the data; 1 anything else.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    # Plain help appears at once; the boxed form loads a Markdown parser and a syntax highlighter first.
    rich_markup_mode=None,
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"landmrv {version('landmrv')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    pass


# In the order in which help lists their commands.
start.register(app)
run.register(app)
review.register(app)
explain.register(app)
audit.register(app)
service.register(app)
planning.register(app)
analysis.register(app)
maps.register(app)


def main() -> None:
    collect_garbage_seldom()
    app()
