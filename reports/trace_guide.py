"""Where the report prints each step of the trace, and the words that lead a reader there."""

import datetime as dt
import math
import re
from typing import get_args

from ..schema.text import Language, Text
from ..schema.trace import Quantity, Step, Topic, Trace, operands
from ..schema.vocabulary import POOLS, SCENARIOS, ZONES
from .document import Number, Rich, Span
from .formats import significant, write_date
from .notation import Spans, number_words, symbol_spans, unit_words, with_signs

PARAMETERS, MONITORED, SAMPLES, READINGS = "parameters", "monitored", "samples", "readings"
_TABLE_OF_ORIGIN = {
    "setting": PARAMETERS,
    "default": PARAMETERS,
    "period": PARAMETERS,
    "cell": MONITORED,
    "sample": SAMPLES,
}

_VOCABULARY: dict[str, dict] = {"pool": POOLS, "zone": ZONES, "scenario": SCENARIOS}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DOCUMENT_WORDS = {
    "Eq.": "Ec.",
    "Table": "Tabla",
    "in BCR": "en BCR",
    "tropical dry forest": "bosque seco tropical",
    "tropical moist forest": "bosque húmedo tropical",
    "tropical wet forest": "bosque muy húmedo tropical",
    "premontane moist forest": "bosque húmedo premontano",
    "montane wet forest": "bosque muy húmedo montano",
}
_DOCUMENT_WORD = re.compile(r"\b(?:" + "|".join(map(re.escape, _DOCUMENT_WORDS)) + r")(?![a-z])")


def reference_words(reference: str) -> Text:
    return Text(reference, _DOCUMENT_WORD.sub(lambda words: _DOCUMENT_WORDS[words[0]], reference))


def step_anchor(index: int) -> str:
    return f"step-{index}"


def ruling_anchor(ruling: str) -> str:
    return f"ruling-{ruling}"


def joined_words(parts: list[Text], separator: str) -> Text:
    return Text(separator.join(part.en for part in parts), separator.join(part.es for part in parts))


def scope_words(step: Step) -> Text:
    return joined_words([_scope_value(key, value) for key, value in step.scope.items() if value], " · ")


def _scope_value(key: str, value: str) -> Text:
    if key in _VOCABULARY:
        return joined_words([_VOCABULARY[key].get(part, Text.verbatim(part)) for part in value.split("+")], " + ")
    if key == "gas":
        return with_signs(Text.verbatim(value))
    return with_dates(Text.verbatim(value)) if key in ("date", "from", "fire") else Text.verbatim(value)


def with_dates(text: Text) -> Text:
    """With each language's form of the ISO dates in it."""

    def rewritten(language: Language) -> str:
        def day(found: re.Match[str]) -> str:
            try:
                return write_date(dt.date.fromisoformat(found[0]), language)
            except ValueError:
                return found[0]

        return _ISO_DATE.sub(day, text.of(language))

    return Text(rewritten("en"), rewritten("es"))


def step_number(step: Step) -> Number:
    """To six digits or more. A vintage's net is rounded down next, so its 99.99997 must not read as 100."""
    number = significant(step.value, least_decimals=1)
    is_vintage = step.quantity == "vintages.net_tco2e"
    if is_vintage and math.floor(round(step.value, number.decimals)) > math.floor(round(step.value, 9)):
        return significant(step.value, least_decimals=9)
    return number


class TraceGuide:
    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.worked: dict[str, list[int]] = {}
        """The steps of each quantity that has a formula, in the order of the equations."""
        self.given: dict[str, dict[str, list[int]]] = {PARAMETERS: {}, MONITORED: {}, SAMPLES: {}, READINGS: {}}
        """For each table of inputs, the steps of each quantity."""
        self._values: dict[int, Span] = {}
        for index, step in enumerate(trace.steps):
            steps = self.worked
            if step.origin:
                is_aside = trace.quantities[step.quantity].topic == "readings"
                steps = self.given[READINGS if is_aside else _TABLE_OF_ORIGIN[step.origin.kind]]
            steps.setdefault(step.quantity, []).append(index)
        self.worked = {name: self.worked[name] for name in self._reading_order()}
        self.numbers = {name: f"E{position}" for position, name in enumerate(self.worked, 1)}

    def _reading_order(self) -> list[str]:
        """By topic; within one, each equation after those that it reads."""
        ordered: list[str] = []
        seen: set[str] = set()

        def place(name: str) -> None:
            seen.add(name)
            for read in self.quantities_read(name):
                if (
                    read.name in self.worked
                    and read.name not in seen
                    and read.topic == self.trace.quantities[name].topic
                ):
                    place(read.name)
            ordered.append(name)

        topics = sorted(get_args(Topic), key=lambda topic: topic == "readings")
        for name in sorted(self.worked, key=lambda name: topics.index(self.trace.quantities[name].topic)):
            if name not in seen:
                place(name)
        return ordered

    def quantities_read(self, name: str) -> list[Quantity]:
        steps = self.trace.steps
        names = (steps[read].quantity for index in self.worked[name] for read in operands(steps[index].formula))
        return [self.trace.quantities[read] for read in dict.fromkeys(names)]

    def is_bare(self, name: str) -> bool:
        """Always zero, as a sum of nothing is: there are no values to put in."""
        return name in self.worked and all(self.trace.steps[index].formula == 0 for index in self.worked[name])

    def anchor(self, name: str) -> str:
        """Of a quantity's equation, or else of its first row in a table of inputs."""
        if name in self.numbers:
            return f"equation-{self.numbers[name]}"
        return next(step_anchor(table[name][0]) for table in self.given.values() if name in table)

    def equation_link(self, name: str) -> Span:
        return Span(self.numbers[name], target=self.anchor(name))

    def symbol(self, name: str, ordinal: int | None = None) -> Spans:
        return symbol_spans(self.trace.quantities[name].symbol, self.anchor(name), ordinal)

    def value(self, index: int) -> Spans:
        """A step's value, which leads to the step."""
        if index not in self._values:
            step = self.trace.steps[index]
            quantity = self.trace.quantities[step.quantity]
            about = [quantity.label, unit_words(quantity.unit), scope_words(step)]
            hint = joined_words([words for words in about if words.en], " · ")
            target = self.anchor(quantity.name) if self.is_bare(quantity.name) else step_anchor(index)
            self._values[index] = Span(number_words(step_number(step)), target=target, hint=hint)
        return [self._values[index]]

    def rulings(self, indexes: list[int]) -> Spans:
        """Links to the rulings that the steps rest on, each after a space."""
        cited = dict.fromkeys(ruling for index in indexes for ruling in self.trace.steps[index].rulings)
        return [span for ruling in cited for span in (Span(" "), Span(ruling, target=ruling_anchor(ruling)))]


def named_with_unit(quantity: Quantity) -> Rich:
    unit = [Span(Text(" ({unit})", " ({unit})").format(unit=unit_words(quantity.unit)), ("quiet",))]
    return Rich([Span(with_signs(quantity.label)), *unit * bool(quantity.unit)])
