"""An error matrix, or labelled points, from a CSV file that belongs to no project."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from ...schema.findings import Check, Finding, Refusal
from ...schema.text import Text, fold

_AREA_HEADERS = ("mapped_area_ha", "area_ha", "mapped_ha", "area_cartografiada_ha", "area_mapeada_ha")
_POINT_HEADERS = {
    "latitude": ("latitude", "latitud", "lat"),
    "longitude": ("longitude", "longitud", "lon", "long"),
    "reference_class": ("reference_class", "clase_de_referencia", "reference", "referencia"),
}

# fmt: off
_LAYOUT = Check("matrix_layout", "error",
    Text("This is not an error matrix with mapped areas in hectares.",
         "Esto no es una matriz de error con áreas cartografiadas en hectáreas."),
    Text("Give a CSV file with the columns map_class, mapped_area_ha and one for each reference class. "
         "For labelled points, add --map.",
         "Use un archivo CSV con las columnas map_class, mapped_area_ha y una por cada clase de referencia. "
         "Para puntos etiquetados, añada --map."))
_UNPAIRED = Check("matrix_classes", "error",
    Text('Class "{name}" must have exactly one row and one column.',
         'La clase "{name}" debe tener exactamente una fila y una columna.'),
    Text("Spell each class alike in both, and remove totals. A class that was never mapped has a row of zeros.",
         "Escriba cada clase igual en ambas y quite los totales. Una clase no cartografiada lleva una fila de ceros."))
_RAGGED = Check("row_length", "error",
    Text("The row has {found} cells, and the header {expected}.",
         "La fila tiene {found} celdas, y el encabezado {expected}."),
    Text("Give one value for each column.", "Indique un valor por columna."))
_NOT_NUMBER = Check("not_a_number", "error", Text('"{cell}" is not {wanted}.', '"{cell}" no es {wanted}.'),
    Text("Write a plain number, with no thousands mark.", "Escriba un número simple, sin separador de miles."))
_NO_COLUMN = Check("column_missing", "error",
    Text("There is no such column, or no row below it.", "No existe esa columna, o no tiene filas."),
    Text("Points need latitude, longitude and reference_class.",
         "Los puntos necesitan latitud, longitud y clase de referencia."))
# fmt: on
_COUNT = Text("a count of points", "un número de puntos")
_AREA = Text("an area", "un área")
_DEGREES = Text("a coordinate in degrees", "una coordenada en grados")


@dataclass(frozen=True)
class Matrix:
    names: list[str]
    mapped_ha: list[float]
    counts: list[list[int]]


@dataclass(frozen=True)
class Point:
    row: int
    latitude: float
    longitude: float
    reference_class: str


class _Sheet:
    def __init__(self, path: Path) -> None:
        content = path.read_bytes()
        try:
            text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
        self.file = str(path)
        self._delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
        try:
            lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=self._delimiter))
        except csv.Error:
            lines = []
        self.rows = {
            number: [cell.strip() for cell in row] for number, row in enumerate(lines, 1) if "".join(row).strip()
        }
        self.header = self.rows.pop(min(self.rows)) if self.rows else []
        self.findings: list[Finding] = []

    def check_row_lengths(self) -> None:
        for number, row in self.rows.items():
            if len(row) != len(self.header):
                values = {"found": len(row), "expected": len(self.header)}
                self.findings.append(_RAGGED.finding(values, file=self.file, row=number))
        self.refuse_findings()

    def number(self, row: int, column: int, wanted: Text, least: float, most: float) -> float:
        cell = self.rows[row][column]
        # Beside semicolons, 18.000 is as likely to be eighteen thousand as eighteen.
        ambiguous = self._delimiter != "," and wanted != _DEGREES and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell)
        plain = cell.replace(",", ".") if self._delimiter == ";" else cell
        pattern = r"\d+(\.0)?" if wanted == _COUNT else r"-?\d+(\.\d+)?([eE][-+]?\d+)?"
        if not ambiguous and re.fullmatch(pattern, plain) and least <= float(plain) <= most:
            return float(plain)
        place = {"file": self.file, "row": row, "column": self.header[column]}
        self.findings.append(_NOT_NUMBER.finding({"cell": cell, "wanted": wanted}, **place))
        return 0

    def refuse_findings(self) -> None:
        if self.findings:
            raise Refusal(self.findings)


def read_matrix(path: Path) -> Matrix:
    """Columns are matched to rows by name, in whatever order they come."""
    sheet = _Sheet(path)
    if len(sheet.header) < 3 or fold(sheet.header[1]) not in _AREA_HEADERS or not sheet.rows:
        raise Refusal([_LAYOUT.finding(file=sheet.file)])
    sheet.check_row_lengths()
    names, columns = [row[0] for row in sheet.rows.values()], sheet.header[2:]
    for name in dict.fromkeys([*names, *columns]):
        if (names.count(name), columns.count(name)) != (1, 1) or fold(name) in ("total", "totals", "totales"):
            sheet.findings.append(_UNPAIRED.finding({"name": name}, file=sheet.file))
    sheet.refuse_findings()
    mapped_ha = [sheet.number(row, 1, _AREA, 0, 1e11) for row in sheet.rows]
    counts = [
        [int(sheet.number(row, 2 + columns.index(name), _COUNT, 0, 1e12)) for name in names] for row in sheet.rows
    ]
    sheet.refuse_findings()
    if not any(mapped_ha):
        raise Refusal([_LAYOUT.finding(file=sheet.file)])
    return Matrix(names, mapped_ha, counts)


def read_points(path: Path) -> list[Point]:
    sheet = _Sheet(path)
    places: list[int] = []
    for name, spellings in _POINT_HEADERS.items():
        places += [index for index, header in enumerate(sheet.header) if fold(header) in spellings][:1]
        if not sheet.rows or not any(fold(header) in spellings for header in sheet.header):
            sheet.findings.append(_NO_COLUMN.finding(file=sheet.file, column=name))
    sheet.check_row_lengths()
    latitude, longitude, label = places
    points = [
        Point(
            row,
            sheet.number(row, latitude, _DEGREES, -90, 90),
            sheet.number(row, longitude, _DEGREES, -180, 180),
            cells[label],
        )
        for row, cells in sheet.rows.items()
    ]
    sheet.refuse_findings()
    return points
