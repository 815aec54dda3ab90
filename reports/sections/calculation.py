"""Every equation of the trace, in symbols and with this period's values put in."""

from ...schema.text import Text
from ...schema.trace import Topic
from ..document import Equation, Form, Rich, Section, Span, Working
from ..notation import Spans, in_symbols, unit_words, with_signs, with_values
from ..trace_guide import TraceGuide, named_with_unit, reference_words, scope_words, step_anchor, step_number

TOPICS: dict[Topic, Text] = {
    "parameters": Text("Derived parameters", "Parámetros derivados"),
    "stocks": Text("Stocks and their precision", "Existencias y su precisión"),
    "factors": Text("Emission factors", "Factores de emisión"),
    "baseline": Text("Baseline emissions", "Emisiones de línea base"),
    "project": Text("Project emissions", "Emisiones del proyecto"),
    "leakage": Text("Leakage", "Fugas"),
    "water": Text("Water regime", "Régimen hídrico"),
    "fires": Text("Fires", "Incendios"),
    "conservation": Text("Net result of conservation", "Resultado neto de la conservación"),
    "change": Text("Change in restored stocks", "Cambio en las existencias restauradas"),
    "soil": Text("Default soil carbon", "Carbono del suelo por defecto"),
    "restoration": Text("Net result of restoration", "Resultado neto de la restauración"),
    "credits": Text("Vintages and credits", "Vigencias y créditos"),
}
_NOTHING = Text("No records add to it in this period.", "Ningún registro le aporta en este periodo.")
_RULINGS = Text("Rulings:", "Criterios:")


def calculation_section(guide: TraceGuide) -> Section:
    return Section(
        Text("Calculation", "Cálculo"),
        subsections=[Section(title, equations(guide, topic), anchor=topic) for topic, title in TOPICS.items()],
    )


def equations(guide: TraceGuide, topic: Topic) -> list[Equation]:
    return [_equation(guide, name) for name in guide.worked if guide.trace.quantities[name].topic == topic]


def _equation(guide: TraceGuide, name: str) -> Equation:
    quantity, steps = guide.trace.quantities[name], guide.trace.steps
    forms: dict[tuple[Span, ...], list[Working]] = {}
    for index in guide.worked[name]:
        step = steps[index]
        formula = step.value if step.formula is None else step.formula
        symbols = in_symbols(formula, lambda read: steps[read].quantity, guide.symbol)
        values = Rich(with_values(formula, guide.value, lambda read: steps[read].value))
        forms.setdefault(tuple(symbols), []).append(
            Working(scope_words(step), values, step_number(step), step_anchor(index))
        )
    subject = [Span(span.words, span.styles) for span in guide.symbol(name)]
    reference = [Span(reference_words(quantity.reference))]
    if rulings := guide.rulings(guide.worked[name]):
        reference += [Span(" · " if quantity.reference else ""), Span(_RULINGS), *rulings]
    is_bare = guide.is_bare(name)
    return Equation(
        number=guide.numbers[name],
        title=named_with_unit(quantity),
        reference=Rich(reference),
        forms=[
            Form(Rich([*subject, Span(" = "), *symbols]), [] if is_bare else workings)
            for symbols, workings in forms.items()
        ],
        legend=_NOTHING if is_bare else Rich(_legend(guide, name)),
        anchor=guide.anchor(name),
    )


def _legend(guide: TraceGuide, name: str) -> Spans:
    spans: Spans = []
    for read in guide.quantities_read(name):
        asides = [unit_words(read.unit)] * bool(read.unit) + [guide.numbers.get(read.name)]
        meaning = Text.verbatim(": {label} ({asides})" if any(asides) else ": {label}")
        spans += [
            Span(" · "),
            *guide.symbol(read.name),
            Span(meaning.format(label=with_signs(read.label), asides=[*filter(None, asides)])),
        ]
    return spans[1:]
