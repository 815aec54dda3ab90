"""The sheet of named inputs: settings, defaults, figures carried in, and single cells of the input files."""

import re

from ...schema.findings import SETTINGS_FILE
from ...schema.text import Text, fold
from ...schema.trace import FromCell, FromSetting
from ..notation import unit_words
from ..plain_working import PlainWorking
from ..sections.parameters import INPUT_HEADERS
from ..trace_guide import MONITORED, PARAMETERS, READINGS, scope_words
from .grid import FIRST_ROW, Column, Given, Live, Row, Sheet, Styled, on_sheet

SYMBOL, QUANTITY, SCOPE, VALUE, SOURCE = INPUT_HEADERS
UNIT = Text("Unit", "Unidad")
RULINGS = Text("Rulings", "Criterios")

_NAME = Text("Parameters", "Parámetros")
_NOTE = Text(
    "Each value is a named cell, and formulas read it by that name. A default that a date or a class chose stays as "
    "it was chosen.",
    "Cada valor es una celda con nombre, y las fórmulas lo leen por ese nombre. Un valor por defecto que depende de "
    "una fecha o de una clase se queda como fue elegido.",
)
_CONTENTS = Text(
    "Settings, defaults, areas and other single values, each named and with its source",
    "Ajustes, valores por defecto, áreas y otros valores sueltos, con su nombre y su fuente",
)
_HEADINGS = {
    PARAMETERS: Text("Settings, defaults and figures carried in", "Ajustes, valores por defecto y cifras recibidas"),
    MONITORED: Text("Values read from the input files", "Valores leídos de los archivos de entrada"),
    READINGS: Text("Only for the other readings of rulings", "Solo para las otras lecturas de los criterios"),
}
_FOR_PLOTS = Text("For the plots and their records", "Para las parcelas y sus registros")
_VALUE_COLUMN = "D"
_LONGEST_NAME = 80


class Parameters:
    def __init__(self, working: PlainWorking) -> None:
        self.name = _NAME.of(working.language)
        self.names: dict[str, str] = {}
        """Each name, with its cell."""
        self.of_step: dict[int, str] = {}
        self._working = working
        self._rows: list[Row] = []
        self._known: dict[object, str] = {}
        self._has_others = False
        for table, heading in _HEADINGS.items():
            # Long-closed campaigns' stocks are only repeated in the results: no formula reads them.
            listed = (steps for name, steps in working.guide.given[table].items() if not name.startswith("stocks."))
            indexes = [index for steps in listed for index in steps]
            self._rows += [[Styled(heading, "heading")]] * bool(indexes)
            for index in indexes:
                self._add_step(index)

    def setting(self, key: str, value: float, symbol: str, label: Text, unit: str = "") -> str:
        """The name of a setting's cell, which the trace may hold already."""
        if key not in self._known:
            self._known[key] = self.other(key, value, symbol, label, f"{SETTINGS_FILE}, {key}", unit)
        return self._known[key]

    def other(
        self, name: str, value: float, symbol: str, label: Text, source: Text | str, unit: str = "", *scope: str
    ) -> str:
        """The name of a cell for a value that only records and plots read."""
        key = (name, *scope)
        if key not in self._known:
            if not self._has_others:
                self._rows.append([Styled(_FOR_PLOTS, "heading")])
                self._has_others = True
            self._known[key] = named = self._named(name, *scope)
            self._rows.append([label, symbol, " · ".join(scope), Given(value), unit_words(unit), named, source])
        return self._known[key]

    def sheet(self) -> Sheet:
        columns = [
            Column(QUANTITY, 44, wrap=True),
            Column(SYMBOL, 11),
            Column(SCOPE, 30, wrap=True),
            Column(VALUE, 14, numeric=True),
            Column(UNIT, 13),
            Column(Text("Name of the cell", "Nombre de la celda"), 44, wrap=True),
            Column(SOURCE, 58, wrap=True),
            Column(RULINGS, 11, wrap=True),
        ]
        return Sheet(self.name, _NOTE, columns, self._rows, _CONTENTS)

    def _add_step(self, index: int) -> None:
        step = self._working.trace.steps[index]
        quantity = self._working.trace.quantities[step.quantity]
        self.of_step[index] = name = self._named(step.quantity, *step.scope.values())
        # A map's area may end the history and open the period too. It is one input, so it changes in one place.
        key: object = index
        if isinstance(step.origin, FromSetting):
            key = step.origin.key
        elif isinstance(step.origin, FromCell):
            key = (step.origin, step.scope.get("stratum"), step.value)
        first = self._known.setdefault(key, name)
        self._rows.append(
            [
                quantity.label,
                quantity.symbol,
                scope_words(step),
                Given(step.value) if first == name else Live(first, step.value),
                unit_words(quantity.unit),
                name,
                self._working.source(index),
                " ".join(step.rulings),
            ]
        )

    def _named(self, *parts: str) -> str:
        """Names the next row's value. Only ASCII letters, digits and `_` pass, and it never looks like a cell."""
        words = re.findall("[a-z0-9]+", fold(" ".join(parts)))
        name = wanted = "_".join(words)[:_LONGEST_NAME]
        if name in self.names:
            name = f"{wanted}__{FIRST_ROW + len(self._rows)}"
        self.names[name] = on_sheet(self.name, f"${_VALUE_COLUMN}${FIRST_ROW + len(self._rows)}")
        return name
