"""The record review and the field re-measurement."""

from collections.abc import Iterator, Sequence

from ...schema.conditions import Condition
from ...schema.review import Discrepancy, DrawReason, Remeasurement, ReviewState, TableReview
from ...schema.tables import TABLES
from ...schema.text import Text
from ..document import Badge, Block, Cell, Grid, Number, Paragraph, Section, Subject, Tone, Words
from ..formats import figure, long_date
from ..review_sheets import KINDS, STATUSES
from .quality import cell_words

# fmt: off
_TABLE, _RECORD, _COLUMN = Text("Table", "Tabla"), Text("Record", "Registro"), Text("Column", "Columna")
_RESULT, _ERROR_PCT = Text("Result", "Resultado"), Text("Errors (%)", "Errores (%)")
RESULT_HEADERS = (
    _TABLE, Text("Records", "Registros"), Text("Sampled", "Muestra"), Text("Wrong", "Con error"), _ERROR_PCT,
    Text("95% interval", "Intervalo del 95 %"), _RESULT,
)
DEVIATION_HEADERS = (_RECORD, _COLUMN, Text("First crew", "Primera cuadrilla"), Text("Control crew", "Control"))
_REASONS: dict[DrawReason, Text] = {
    "first": Text("first draw", "primer sorteo"),
    "added": Text("records added", "registros agregados"),
    "edited": Text("records edited", "registros editados"),
    "replacement": Text("replaces withdrawn records", "reemplaza registros retirados"),
    "full": Text("full review", "revisión completa"),
    "plots": Text("plots to measure again", "parcelas por remedir"),
}
_METHOD = Text(
    "A second person reads 10% of each field table's records from the paper forms, into sheets that do not show what "
    "was typed. A record is wrong if any value differs. If over 10% are wrong, the whole table is read (ruling Q1). "
    "Automatic checks never stand in for this (ruling Q2).",
    "Una segunda persona lee en los formularios en papel el 10 % de los registros de cada tabla de campo y los anota "
    "en hojas que no muestran lo digitado. Un registro tiene error si difiere cualquier valor. Si más del 10 % tiene "
    "errores, se lee toda la tabla (criterio Q1). Las comprobaciones automáticas nunca la sustituyen (criterio Q2).",
)
_INTERVAL_NOTE = Text(
    "The interval is exact (Clopper-Pearson). A record that was corrected afterwards still counts as wrong.",
    "El intervalo es exacto (Clopper-Pearson). Un registro corregido después sigue contando como error.",
)
_HANDED_IN = Text("{name} handed in the sheets on {date} (new answers: {records}).",
                  "{name} entregó las hojas el {date} (respuestas nuevas: {records}).")
_FOLLOWED_UP = Text("{name} followed up the discrepancies on {date}.",
                    "{name} dio seguimiento a las discrepancias el {date}.")
_LEFT_OUT = Text("Not compared, because the holder declares that they are not on the forms: {columns}.",
                 "No se compararon, porque el titular declara que no están en los formularios: {columns}.")
_SINCE_DRAW = Text("Records of {table} changed since the draw: {edited} edited, {withdrawn} withdrawn or renamed.",
                   "Registros de {table} que cambiaron tras el sorteo: editados, {edited}; retirados o renombrados, "
                   "{withdrawn}.")
_SEED_NOTE = Text("Each seed is a hash of the keys drawn from, so nobody chose it.",
                  "Cada semilla es un hash de las claves que entraron al sorteo, así que nadie la eligió.")
_FIELD_METHOD = Text(
    "A control crew measures some plots again. A measurement over 5% from the first is an error, and so is a live stem "
    "that only one crew recorded. With over 5% in error, the sampling must be repeated (ruling Q3).",
    "Una cuadrilla de control mide de nuevo algunas parcelas. Es un error la medición que difiere más del 5 % de la "
    "primera, y también el fuste vivo que solo una cuadrilla registró. Con más del 5 % de errores debe repetirse el "
    "muestreo (criterio Q3).",
)
# fmt: on
_PASSED, _PENDING = Badge(Text("passed", "aprobada"), "good"), Badge(Text("pending", "pendiente"), "warning")
_TONES: dict[str, Tone] = {"met": "good", "open": "warning", "failed": "bad", "corrected": "good"}


def review_section(subject: Subject) -> Section:
    state = subject.results.review or ReviewState()
    conditions = {condition.id: condition for condition in state.conditions}
    parts = (
        (Text("Record review", "Revisión de registros"), "record_review", _record_blocks),
        (Text("Field re-measurement", "Remedición en campo"), "remeasurement", _field_blocks),
    )
    subsections = [
        Section(title, list(blocks(state, conditions[name]))) for title, name, blocks in parts if name in conditions
    ]
    return Section(Text("Review of the field records", "Revisión de los registros de campo"), subsections=subsections)


def interval(table: TableReview) -> Text | None:
    if table.interval_pct is None:
        return None
    return Text("{low} to {high}", "{low} a {high}").format(
        low=figure(table.interval_pct[0]), high=figure(table.interval_pct[1])
    )


def verdict(table: TableReview) -> Badge:
    if table.full_review:
        done, due = Text("read in full", "leída por completo"), Text("full review due", "requiere revisión completa")
        return Badge(done, "good") if table.passed else Badge(due, "bad")
    return _PASSED if table.passed else _PENDING


def deviation_rows(campaigns: Sequence[Remeasurement]) -> list[tuple[Words | None, ...]]:
    return [
        (
            each.record,
            TABLES["trees"][each.column].label,
            *(_value("trees", each.column, v) for v in (each.first, each.control)),
        )
        for campaign in campaigns
        for each in campaign.deviations
    ]


def _record_blocks(state: ReviewState, condition: Condition) -> Iterator[Block]:
    yield Paragraph(condition.detail, "warning" if state.made_up else _TONES[condition.state])
    if not state.tables:
        return
    yield Paragraph(_METHOD)
    rows = [_result_row(name, table) for name, table in state.tables.items()]
    yield Grid(Text("Result of the record review", "Resultado de la revisión"), RESULT_HEADERS, rows, _INTERVAL_NOTE)
    for each in state.reviewers:
        words = _HANDED_IN if each.records else _FOLLOWED_UP
        yield Paragraph(words.format(name=each.name, date=long_date(each.date), records=each.records))
    if state.not_on_forms:
        yield Paragraph(_LEFT_OUT.format(columns=state.not_on_forms))
    for name, table in state.tables.items():
        if table.edited or table.withdrawn:
            yield Paragraph(_SINCE_DRAW.format(table=TABLES[name].label, **dict(table)))
    if state.discrepancies:
        values = (Text("Typed", "Digitado"), Text("On the form", "En el formulario"))
        headers = (_TABLE, _RECORD, _COLUMN, *values, Text("Status", "Estado"), Text("Explanation", "Explicación"))
        yield Grid(Text("Discrepancies", "Discrepancias"), headers, list(map(_discrepancy_row, state.discrepancies)))
    if state.draws:
        headers = (
            _TABLE,
            Text("Why", "Motivo"),
            Text("Drawn", "Sorteados"),
            Text("From", "De"),
            Text("Seed", "Semilla"),
        )
        draws = [
            (
                TABLES[each.table].label,
                _REASONS[each.reason],
                Number(each.size, 0),
                Number(each.population, 0),
                each.seed,
            )
            for each in state.draws
        ]
        yield Grid(Text("Draws", "Sorteos"), headers, draws, _SEED_NOTE)


def _result_row(name: str, table: TableReview) -> tuple[Cell, ...]:
    found = (Number(table.errors, 0), Number(table.error_pct)) if table.reviewed else (None, None)
    return (
        TABLES[name].label,
        Number(table.records, 0),
        Number(table.sampled, 0),
        *found,
        interval(table),
        verdict(table),
    )


def _discrepancy_row(each: Discrepancy) -> tuple[Cell, ...]:
    table, status = TABLES[each.table], Badge(STATUSES[each.status], _TONES.get(each.status, "plain"))
    what = table[each.column].label if each.column else KINDS[each.kind]
    values = (_value(each.table, each.column, value) for value in (each.typed, each.read))
    why = each.explanation or (KINDS[each.kind] if each.kind == "edited_after_review" else None)
    return table.label, each.record, what, *values, status, why


def _value(table: str, name: str | None, value: str | None) -> Words | None:
    return value if name is None else cell_words(TABLES[table][name], value)


def _field_blocks(state: ReviewState, condition: Condition) -> Iterator[Block]:
    yield Paragraph(condition.detail, _TONES[condition.state])
    if not state.remeasurements:
        return
    yield Paragraph(_FIELD_METHOD)
    plots = (Text("Plots", "Parcelas"), Text("Measured again", "Remedidas"), Text("Chosen by", "Elegidas por"))
    headers = (Text("Campaign", "Campaña"), *plots, Text("Measurements", "Mediciones"), _ERROR_PCT, _RESULT)
    rows = list(map(_campaign_row, state.remeasurements))
    yield Grid(Text("Result of the re-measurement", "Resultado de la remedición"), headers, rows)
    if deviations := deviation_rows(state.remeasurements):
        yield Grid(Text("Measurements in error", "Mediciones con error"), DEVIATION_HEADERS, deviations)


def _campaign_row(each: Remeasurement) -> tuple[Cell, ...]:
    holder = Text("the holder", "el titular") if each.plots_remeasured else None
    repeat = Badge(Text("sample again", "repetir el muestreo"), "bad")
    return (
        *(each.campaign, Number(each.plots, 0), Number(each.plots_remeasured, 0)),
        Text("a draw", "sorteo") if each.drawn_plots else holder,
        *(Number(each.measurements, 0), Number(each.error_pct) if each.measurements else None),
        _PASSED if each.passed else repeat if each.repeat_sampling else _PENDING,
    )
