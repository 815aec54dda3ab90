"""The rulings that the figures rest on, and their effect."""

from ...schema.results import Results
from ...schema.text import Text
from ..document import Cell, Grid, Number, Paragraph, Rich, Section, Span, Subject
from ..notation import Spans
from ..trace_guide import TraceGuide, ruling_anchor
from .calculation import equations
from .first_page import NET
from .parameters import readings_inputs

_RULING = Text("Ruling", "Criterio")
_PREAMBLE = Text(
    "The methodology has misprints and leaves steps open. These rulings are landmrv's reading of those passages, not "
    "BioCarbon's, and are for the verifier to accept.",
    "La metodología tiene erratas y deja pasos sin definir. Estos criterios son la lectura que landmrv hace de esos "
    "pasajes, no la de BioCarbon, y corresponde al verificador aceptarlos.",
)
_READINGS = {
    "once": Text(
        "Soil carbon is released once, as printed", "El carbono del suelo se libera una vez, como está impreso"
    ),
    "twenty_years": Text("Soil carbon is released over 20 years", "El carbono del suelo se libera durante 20 años"),
    "increase": Text(
        "Only the increase in the leakage zone's emissions is deducted",
        "Solo se descuenta el aumento de las emisiones del área de fugas",
    ),
    "whole": Text(
        "All of the leakage zone's emissions are deducted", "Se descuentan todas las emisiones del área de fugas"
    ),
}


def rulings_section(subject: Subject, guide: TraceGuide) -> Section:
    rulings, title = subject.results.rulings, Text("Rulings and their effect", "Criterios y su efecto")
    if not rulings:
        return Section(title)
    uses = _uses(guide)
    used = Grid(
        Text("Rulings used", "Criterios aplicados"),
        [_RULING, Text("What it says", "Qué establece"), Text("Used in", "Se usa en")],
        [[Rich([Span(ruling.id, ("strong",))]), ruling.text, Rich(uses.get(ruling.id, [])[1:])] for ruling in rulings],
        Text(
            "A ruling with no equation beside it applies to the records or to a requirement.",
            "Un criterio sin ecuación al lado se aplica a los registros o a un requisito.",
        )
        if any(ruling.id not in uses for ruling in rulings)
        else None,
        row_anchors=[[ruling_anchor(ruling.id)] for ruling in rulings],
    )
    return Section(
        title,
        [Paragraph(_PREAMBLE), _other_readings(subject.results), used],
        [
            Section(
                Text("Working of the other readings", "Cálculo de las otras lecturas"),
                [*readings_inputs(guide), *equations(guide, "readings")],
            )
        ],
        anchor="rulings",
    )


def _uses(guide: TraceGuide) -> dict[str, Spans]:
    """For each ruling, links to the equations and inputs that cite it, each after a comma."""
    citing: dict[str, dict[str, None]] = {}
    for step in guide.trace.steps:
        for ruling in step.rulings:
            citing.setdefault(ruling, {})[step.quantity] = None
    uses = {}
    for ruling, names in citing.items():
        links = [[guide.equation_link(name)] for name in guide.numbers if name in names]
        links += [guide.symbol(name) for name in names if name not in guide.numbers]
        uses[ruling] = [span for link in links for span in (Span(", "), *link)]
    return uses


def _other_readings(results: Results) -> Grid:
    rows: list[list[Cell]] = [
        [
            Rich([Span(reading.ruling, target=ruling_anchor(reading.ruling))]),
            _READINGS.get(reading.reading, reading.reading),
            Number(reading.net_tco2e),
            Number(reading.net_tco2e - results.net_tco2e),
        ]
        for reading in results.other_readings
    ]
    as_reported: list[Cell] = [None, Text("As reported", "Como se informa"), Number(results.net_tco2e), None]
    return Grid(
        Text("The period's net under another reading", "El neto del periodo con otra lectura"),
        [_RULING, Text("Reading", "Lectura"), NET, Text("Difference (t CO₂e)", "Diferencia (t CO₂e)")],
        [as_reported, *rows] if rows else [],
    )
