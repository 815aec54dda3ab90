"""Commands for analysts: sql and export."""

import math
from pathlib import Path
from typing import Annotated

import typer

from ..schema.text import Text
from .common import AsJson, Folder, command

ROWS_SHOWN = 1000

_CUT_SHORT = Text(
    "Only the first {count} rows are shown. --json gives them all.",
    "Solo se muestran las primeras {count} filas. --json las da todas.",
)


def sql(
    folder: Folder,
    query: Annotated[str, typer.Argument(metavar="QUERY", help='DuckDB SQL. "SHOW TABLES" lists the views.')],
    as_json: AsJson = False,
) -> None:
    """Query the warehouse's views, without holding up a run."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks import analysis

        answer = analysis.query(folder, query, None if as_json else ROWS_SHOWN)
        terminal.table(answer.columns, ([("" if cell is None else str(cell)) for cell in row] for row in answer.rows))
        if answer.cut_short:
            terminal.note(_CUT_SHORT.format(count=ROWS_SHOWN), "yellow")
        # JSON has no NaN or infinity.
        rows = [[None if isinstance(c, float) and not math.isfinite(c) else c for c in row] for row in answer.rows]
        terminal.document({"columns": answer.columns, "rows": rows})


def export(
    folder: Folder,
    output: Annotated[Path, typer.Option(metavar="FOLDER", file_okay=False, help="Where the files are written.")],
    as_json: AsJson = False,
) -> None:
    """Write the warehouse's views as Parquet files."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks import analysis

        files = [(str(output / f"{name}.parquet"), rows) for name, rows in analysis.export(folder, output).items()]
        terminal.table((Text("File", "Archivo"), Text("Rows", "Filas")), files)
        terminal.document({"files": [{"file": file, "rows": rows} for file, rows in files]})


def register(app: typer.Typer) -> None:
    app.command()(sql)
    app.command()(export)
