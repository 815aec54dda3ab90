"""`landmrv explain`."""

import shutil
from typing import Annotated

import typer

from .common import AsJson, Folder, command

MOST_LISTED = 12
_WIDEST = 120


def register(app: typer.Typer) -> None:
    app.command()(explain)


def explain(
    folder: Folder,
    figure: Annotated[
        str | None,
        typer.Argument(
            metavar="[FIGURE]",
            help="A path in results.json, such as net_tco2e or vintages.2021.credits, or plots.CAMPAIGN.PLOT. "
            "Without it, the figures are listed.",
        ),
    ] = None,
    period: Annotated[
        str | None, typer.Option(metavar="ID", help="A period's id. Default: the latest that has a report.")
    ] = None,
    version: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Default: the version that the last run gave.")
    ] = None,
    depth: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Follow only this many levels. Default: down to the rows.")
    ] = None,
    whole: Annotated[bool, typer.Option("--all", help="Cut no list short, and show every plot's records.")] = False,
    as_json: AsJson = False,
) -> None:
    """Follow a reported figure down to its source rows."""
    with command(folder, as_json=as_json) as terminal:
        from ..reports.explanation import Printer
        from ..tasks import explain as explaining

        most = None if whole else MOST_LISTED
        # A script gets every step and plot; only a reader needs them cut short.
        request = explaining.Request(figure, terminal.language, period, version, depth, None if as_json else most, most)
        answer = explaining.explain(folder, request)
        terminal.document(answer)
        if not as_json:
            width = max(40, min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST))
            for words, style in Printer(terminal.language, width, whole=whole).blocks(answer):
                terminal.say(words, style)
