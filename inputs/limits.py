"""Sizes beyond which a file is refused before it can exhaust the machine. docs/reading.md lists them."""

from dataclasses import dataclass

from ..schema.findings import Check, Refusal
from ..schema.text import Text

MEGABYTE = 1_000_000

OVER_LIMIT = Check(
    "over_limit",
    "error",
    Text("{what} is above the limit of {most}.", "{what} supera el límite de {most}."),
    Text(
        "Check that it is the right file. If so, delete what is not data, or split it into a folder of files.",
        "Compruebe que sea el archivo correcto. Si lo es, borre lo que no sean datos o divídalo en varios archivos.",
    ),
)


@dataclass(frozen=True)
class Limit:
    most: int
    what: Text

    def enforce(self, size: float, row: int | None = None) -> None:
        if size > self.most:
            raise Refusal([OVER_LIMIT.finding({"what": self.what, "most": self.most}, row=row)])


_FILE_SIZE = Text("The file's size in MB", "El tamaño del archivo en MB")

FILE_MB = Limit(20_000, _FILE_SIZE)
SETTINGS_MB = Limit(2, _FILE_SIZE)
WORKBOOK_MB = Limit(1000, Text("The workbook's unpacked size in MB", "El tamaño del libro descomprimido en MB"))
WORKBOOK_EXPANSION = Limit(200, Text("The workbook's compression ratio", "La tasa de compresión del libro"))
SHEETS = Limit(2000, Text("The number of sheets", "El número de hojas"))
SHEET_CELLS = Limit(
    30_000_000, Text("The number of cells up to the last value", "El número de celdas hasta el último valor")
)
ROWS = Limit(500_000_000, Text("The number of rows", "El número de filas"))
COLUMNS = Limit(1000, Text("The number of columns", "El número de columnas"))
CELL_CHARACTERS = Limit(32_767, Text("A cell's length in characters", "La longitud de una celda en caracteres"))
LINE_MB = Limit(4, Text("A line's length in MB", "La longitud de una línea en MB"))
