"""The compliance checklist."""

from collections import Counter
from collections.abc import Sequence
from typing import get_args

from ...schema.conditions import Condition
from ...schema.settings.compliance import AdditionalityId, ApplicabilityId, MonitoringId, ScopeId
from ...schema.text import Text
from ..document import Badge, Cell, Grid, Paragraph, Rich, Section, Span, Subject, Tone
from ..trace_guide import reference_words
from .plan_additionality import additionality_section
from .plan_grids import results_grid

_PARTS: dict[Text, tuple[str, ...]] = {
    Text("Applicability conditions", "Condiciones de aplicabilidad"): get_args(ApplicabilityId),
    Text("Land, dates and pools", "Tierras, fechas y depósitos"): get_args(ScopeId),
    Text("Additionality", "Adicionalidad"): get_args(AdditionalityId),
    Text("Monitoring plan", "Plan de monitoreo"): get_args(MonitoringId),
}
_OTHERS = Text("Quantification and quality control", "Cuantificación y control de calidad")
_STATES: dict[str, tuple[Text, Tone]] = {
    "met": (Text("Met", "Cumple"), "good"),
    "failed": (Text("Failed", "No cumple"), "bad"),
    "open": (Text("Open", "Pendiente"), "warning"),
}
_DECLARED = Text("Declared", "Declarado")
_HEADERS = (Text("Condition", "Condición"), Text("State", "Estado"), Text("Basis", "Sustento"))
_TALLY = Text(
    "Met by the data: {computed}. Declared: {declared}. Failed: {failed}. Open: {open}. A declaration is the holder's "
    "word, for the verifier to check against its evidence. An open condition is one that neither the data nor a "
    "declaration settles.",
    "Cumplidas según los datos: {computed}. Declaradas: {declared}. Incumplidas: {failed}. Pendientes: {open}. Una "
    "declaración es la palabra del titular, que el verificador debe contrastar con su evidencia. Está pendiente la "
    "condición que ni los datos ni una declaración resuelven.",
)
_BLOCKS = Text("Prevents a final report. ", "Impide un informe final. ")


def compliance_section(subject: Subject) -> Section:
    title, conditions = Text("Compliance", "Cumplimiento"), subject.results.conditions
    if not conditions:
        return Section(title)
    parts: dict[Text, list[Condition]] = {caption: [] for caption in (*_PARTS, _OTHERS)}
    for condition in conditions:
        parts[next((caption for caption, ids in _PARTS.items() if condition.id in ids), _OTHERS)].append(condition)
    grids = [Grid(caption, _HEADERS, [_row(each) for each in part]) for caption, part in parts.items() if part]
    return Section(title, [_tally(conditions), *grids], [_organic_soil(subject), additionality_section(subject)])


def _tally(conditions: Sequence[Condition]) -> Paragraph:
    counts = Counter(each.basis if each.state == "met" else each.state for each in conditions)
    gaps = {name: counts[name] for name in ("computed", "declared", "failed", "open")}
    stopped = any(each.state == "failed" and each.blocks_final for each in conditions)
    return Paragraph(_TALLY.format(**gaps), "bad" if stopped else "warning" if counts["failed"] else "plain")


def _row(condition: Condition) -> list[Cell]:
    words, tone = _STATES[condition.state]
    declared = condition.state == "met" and condition.basis == "declared"
    warning = [Span(_BLOCKS, ("strong",))] if condition.blocks_final else []
    return [
        Rich([Span(condition.title), Span("\n"), Span(reference_words(condition.reference), ("quiet",))]),
        Badge(_DECLARED, "plain") if declared else Badge(words, tone),
        Rich([*warning, Span(condition.detail)]),
    ]


def _organic_soil(subject: Subject) -> Section:
    title = Text("Organic-soil test", "Prueba de suelo orgánico")
    tests = subject.results.plan.organic_soil if subject.results.plan else []
    columns = {
        Text("Stratum", "Estrato"): "stratum",
        Text("Cores", "Núcleos"): "cores",
        Text("Organic", "Orgánicos"): "organic",
        Text("Undetermined", "Indeterminados"): "undetermined",
    }
    return Section(title, results_grid(subject, Text("Cores by class", "Núcleos por clase"), tests, columns))
