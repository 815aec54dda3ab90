"""A trace's steps as plain text, for a spreadsheet's cells and for the terminal."""

from itertools import groupby

from ..schema.text import Language
from ..schema.trace import Formula
from .document import Cell, Rich, Span
from .lines import line_of
from .notation import Spans, in_symbols, number_words, with_values
from .sections.parameters import source_spans
from .trace_guide import TraceGuide, step_number


def plain(cell: Cell, language: Language) -> str:
    """Subscripts follow `_` and powers follow `^`."""
    words = []
    for is_raised, runs in groupby(line_of(cell, language).runs, lambda run: "superscript" in run.styles):
        text = "".join(f"_{run.text}" if "subscript" in run.styles else run.text for run in runs)
        words.append((f"^({text})" if " " in text or text.startswith("−") else f"^{text}") if is_raised else text)
    return "".join(words)


class PlainWorking:
    def __init__(self, guide: TraceGuide, language: Language) -> None:
        self.guide, self.trace = guide, guide.trace
        self.language: Language = language
        self._forms: dict[object, str] = {}

    def words(self, cell: Cell) -> str:
        return plain(cell, self.language)

    def symbol(self, index: int) -> str:
        return self.trace.quantities[self.trace.steps[index].quantity].symbol

    def symbols(self, index: int) -> str:
        """The right-hand side of a step's equation. Many strata share one, so each is worded once."""
        formula = self._formula(index)
        shape = self._shape(formula, {})
        if shape not in self._forms:
            steps, quantities = self.trace.steps, self.trace.quantities

            def symbol(name: str, ordinal: int | None) -> Spans:
                return [Span(quantities[name].symbol + (f"[{ordinal}]" if ordinal else ""))]

            self._forms[shape] = self.words(Rich(in_symbols(formula, lambda read: steps[read].quantity, symbol)))
        return self._forms[shape]

    def values(self, index: int) -> str:
        """The right-hand side with this period's values put in."""
        steps = self.trace.steps
        spans = with_values(self._formula(index), lambda read: [Span(number_words(step_number(steps[read])))])
        return self.words(Rich(spans))

    def source(self, index: int) -> str:
        return self.words(Rich(source_spans(self.guide, self.trace.steps[index])))

    def _formula(self, index: int) -> Formula:
        step = self.trace.steps[index]
        return step.value if step.formula is None else step.formula

    def _shape(self, formula: Formula, met: dict[int, int]) -> object:
        if not isinstance(formula, list):
            return formula
        if formula[0] != "step":
            return (formula[0], *(self._shape(operand, met) for operand in formula[1:]))
        index = formula[1]
        name = self.trace.steps[index].quantity
        # Namesakes are numbered in the trace's order, so that order is part of the shape.
        earlier = next(reversed(met), index)
        return (name, met.setdefault(index, len(met)), earlier < index)
