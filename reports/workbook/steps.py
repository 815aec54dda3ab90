"""The sheets of equations: one row for each step of the trace, numbered as the report numbers them."""

from collections.abc import Mapping

from ...schema.results import Conservation, Restoration, Results, Vintage
from ...schema.text import Text
from ...schema.trace import Formula, Topic
from ..notation import unit_words
from ..plain_working import PlainWorking
from ..sections.calculation import TOPICS
from ..trace_guide import reference_words, scope_words
from .basis import Basis
from .formulas import spreadsheet_formula
from .grid import Column, Live, Row, Sheet, Styled, address, on_sheet
from .parameters import QUANTITY, RULINGS, SCOPE, UNIT, VALUE

_OTHER_READINGS = Text("Other readings", "Otras lecturas")
_SHEETS: dict[Text, tuple[Topic, ...]] = {
    Text("Stocks and factors", "Existencias y factores"): ("parameters", "stocks", "factors"),
    Text("Emissions", "Emisiones"): ("baseline", "project", "leakage", "water", "fires", "conservation"),
    Text("Removals", "Remociones"): ("change", "soil", "restoration"),
    Text("Credits", "Créditos"): ("credits",),
    _OTHER_READINGS: ("readings",),
}
_TITLES = {
    **TOPICS,
    "readings": Text(
        "The net under another reading of a ruling; no credit rests on it",
        "El neto con otra lectura de un criterio; ningún crédito depende de él",
    ),
}
_NOTE = Text(
    "Equations are numbered as in the report. A row with no equation beside it repeats the one above. ROUND(…, 9) "
    "only keeps floating-point dust from tipping a threshold or a whole tonne.",
    "Las ecuaciones se numeran como en el informe. Una fila sin ecuación al lado repite la anterior. REDONDEAR(…; 9) "
    "solo evita que un residuo de coma flotante cambie un umbral o una tonelada entera.",
)
_COLUMNS = (
    Column(Text("No.", "N.º"), 6),
    Column(QUANTITY, 38, wrap=True),
    Column(SCOPE, 26, wrap=True),
    Column(VALUE, 16, numeric=True),
    Column(UNIT, 13),
    Column(Text("Equation", "Ecuación"), 52, wrap=True),
    Column(Text("Reference", "Referencia"), 21, wrap=True),
    Column(RULINGS, 12, wrap=True),
)
_VALUE_COLUMN = 3
_WHOLE = ("vintages.credits", "vintages.reserve", "vintages.tradable", "vintages.recalculated_credits")

_PARTS = Text("Long sums", "Sumas largas")
_PARTS_NOTE = Text(
    "Parts of formulas that are too long for one cell.", "Partes de fórmulas que no caben en una sola celda."
)


class StepSheets:
    def __init__(self, working: PlainWorking, given: Mapping[int, str], basis: Basis) -> None:
        """`given` holds the name or cell of each step that has no formula."""
        self._working, self._basis = working, basis
        self._values = [step.value for step in working.trace.steps]
        self._given = given
        self._placed: dict[int, tuple[str, str]] = {}
        self._parts: list[Row] = []
        self._spilled: dict[str, str] = {}
        self._lines: dict[str, list[Topic | int]] = {}
        guide = working.guide
        for title, topics in _SHEETS.items():
            lines: list[Topic | int] = []
            for topic in topics:
                names = [name for name in guide.worked if guide.trace.quantities[name].topic == topic]
                lines += [topic, *(index for name in names for index in guide.worked[name])] if names else []
            name = title.of(working.language)
            self._lines[name] = lines
            for position, line in enumerate(lines):
                if isinstance(line, int):
                    self._placed[line] = (name, address(_VALUE_COLUMN, position))

    def cell(self, index: int, seen_from: str = "") -> str:
        if index in self._given:
            return self._given[index]
        sheet, cell = self._placed[index]
        return cell if sheet == seen_from else on_sheet(sheet, cell)

    def sheets(self) -> list[Sheet]:
        sheets = []
        for name, lines in self._lines.items():
            if lines:
                titles = [_TITLES[line] for line in lines if not isinstance(line, int)]
                contents = Text(" · ".join(title.en for title in titles), " · ".join(title.es for title in titles))
                sheets.append(Sheet(name, _NOTE, _COLUMNS, self._rows(name, lines), contents))
        if self._parts:
            name = _PARTS.of(self._working.language)
            sheets.append(Sheet(name, _PARTS_NOTE, _COLUMNS[: _VALUE_COLUMN + 1], self._parts, _PARTS_NOTE))
        return sheets

    def _rows(self, sheet: str, lines: list[Topic | int]) -> list[Row]:
        working, rows = self._working, []
        last_quantity = last_form = None
        for line in lines:
            if not isinstance(line, int):
                rows.append([Styled(_TITLES[line], "heading")])
                continue
            step = working.trace.steps[line]
            quantity = working.trace.quantities[step.quantity]
            form = f"{quantity.symbol} = {working.symbols(line)}"
            is_first = quantity is not last_quantity
            formula = self._written(step.value if step.formula is None else step.formula, line, sheet)
            rows.append(
                [
                    working.guide.numbers[step.quantity] if is_first else None,
                    quantity.label if is_first else None,
                    scope_words(step),
                    Live(formula, step.value, _is_result(step.quantity), decimals_of(step.quantity)),
                    unit_words(quantity.unit),
                    form if is_first or form != last_form else None,
                    reference_words(quantity.reference) if is_first else None,
                    " ".join(step.rulings),
                ]
            )
            last_quantity, last_form = quantity, form
        return rows

    def _written(self, formula: Formula, index: int, sheet: str) -> str:
        return spreadsheet_formula(formula, lambda read: self.cell(read, sheet), lambda part: self._spill(part, index))

    def _spill(self, part: Formula, index: int) -> str:
        working, key = self._working, repr(part)
        if key not in self._spilled:
            step, sheet = working.trace.steps[index], _PARTS.of(working.language)
            live = Live(self._written(part, index, sheet), float(self._basis.evaluate(part, self._values)))
            self._spilled[key] = on_sheet(sheet, address(_VALUE_COLUMN, len(self._parts)))
            label = working.trace.quantities[step.quantity].label
            self._parts.append([working.guide.numbers[step.quantity], label, scope_words(step), live])
        return self._spilled[key]


def decimals_of(quantity: str) -> int | None:
    """Credits are whole tonnes."""
    return 0 if quantity in _WHOLE else None


def _is_result(quantity: str) -> bool:
    group, _, name = quantity.partition(".")
    parts = {"conservation": Conservation, "restoration": Restoration, "vintages": Vintage}
    return name in parts[group].model_fields if group in parts else not name and group in Results.model_fields
