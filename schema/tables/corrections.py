"""Changes to records, kept as data so that source files are never edited."""

from ..columns import Column, Table
from ..text import Text

# fmt: off
CORRECTIONS = Table(
    "corrections", Text("corrections", "correcciones"),
    "Applied on top of the source files before any check, and listed in the report.",
    key=("table", "record", "row", "column"),
    columns=(
        Column("table", "text", Text("table", "tabla"), "The table that holds the record.", required=True),
        Column("record", "text", Text("record", "registro"),
               "The record's key values joined by `/`, such as `C2021/NOR-01/3`.", required=True),
        Column("column", "text", Text("column", "columna"),
               "The column to change, or `record` to withdraw the whole record.", required=True),
        Column("new_value", "text", Text("new value", "valor nuevo"),
               "In the column's declared unit; blank to clear it.", aliases=("nuevo valor",)),
        Column("reason", "text", Text("reason", "motivo"), "Why it is changed.", required=True, aliases=("razón",)),
        Column("author", "text", Text("author", "autor"), "Who changed it.", required=True, aliases=("responsable",)),
        Column("row", "integer", Text("row", "fila"), "The source row, when two records share the key.", minimum=1),
    ),
)
# fmt: on

TABLES = (CORRECTIONS,)
