"""What the review still needs before a report can be final, in words."""

from collections.abc import Iterator, Sequence

from ..schema.conditions import Condition
from ..schema.review import Remeasurement, ReviewState, TableReview
from ..schema.tables import TABLES
from ..schema.text import Text
from ..schema.vocabulary import Methodology

_REFERENCES: dict[Methodology, str] = {
    "BCR0001": "BCR0001 16.5.2",
    "BCR0003": "BCR0003 13.2.1",
    "BCR0004": "BCR0004 19.1",
    # BCR0007 has no procedure of its own.
    "BCR0007": "BCR0001 16.5.2",
}

# fmt: off
_RECORD_REVIEW = Text("10% of the records checked against the forms",
                      "10 % de los registros cotejados con los formularios")
_NO_RECORDS = Text("The period uses no field records.", "El periodo no usa registros de campo.")
_PASSED = Text("Records read again: {reviewed} of {records}. Wrong: {errors}.",
               "Registros releídos: {reviewed} de {records}. Con error: {errors}.")
_EARLIER = Text("Reviewed for an earlier period: see {periods}.", "Revisados en un periodo anterior: véase {periods}.")
_MADE_UP = Text("The answers are made up: no person read any form.",
                "Las respuestas son ficticias: ninguna persona leyó los formularios.")
_NOT_DRAWN = Text("No sample has been drawn: run `landmrv review sample`.",
                  "No se ha sorteado la muestra: ejecute `landmrv review sample`.")
_EARLIER_UNFINISHED = Text("Finish the review of period {period}, which covers records that this period uses.",
                           "Termine la revisión del periodo {period}, que abarca registros usados en este periodo.")
_FULL = Text("Over 10% of the sample of {table} was wrong, so all its records must be read.",
             "Más del 10 % de la muestra de {table} tenía errores, así que deben leerse todos sus registros.")
_TO_DRAW = Text("Records of {table} still to be drawn: {to_draw}. Run `landmrv review sample`.",
                "Registros de {table} por sortear: {to_draw}. Ejecute `landmrv review sample`.")
_UNFILLED = Text("Sampled records of {table} with no answer: {unfilled}. Fill them in and run `landmrv review submit`.",
                 "Registros muestreados de {table} sin respuesta: {unfilled}. Complételos y ejecute "
                 "`landmrv review submit`.")
_OPEN = Text("Open discrepancies in {table}: {open_discrepancies}. Correct the records, or explain each one in the "
             "sheet of discrepancies that `landmrv review submit` writes, and submit again.",
             "Discrepancias abiertas en {table}: {open_discrepancies}. Corrija los registros o explique cada una en la "
             "hoja de discrepancias que escribe `landmrv review submit`, y entréguela de nuevo.")

_REMEASUREMENT = Text("10 to 20% of the plots measured again", "Del 10 al 20 % de las parcelas medidas de nuevo")
_NO_TREES = Text("The period uses no plot with live trees.", "El periodo no usa ninguna parcela con árboles vivos.")
_AGREED = Text("Campaign {campaign}: {plots_remeasured} of {plots} plots; {errors} of {measurements} measurements "
               "in error.",
               "Campaña {campaign}: {plots_remeasured} de {plots} parcelas; {errors} de {measurements} mediciones "
               "con error.")
_REPEAT = Text("Campaign {campaign}: {errors} of {measurements} measurements are in error, which is over 5%. "
               "All its plots must be sampled again.",
               "Campaña {campaign}: {errors} de {measurements} mediciones tienen error, más del 5 %. "
               "Deben muestrearse de nuevo todas sus parcelas.")
_MISSING = Text("Campaign {campaign}: the remeasurements table lacks these drawn plots: {missing_plots}.",
                "Campaña {campaign}: a la tabla de remediciones le faltan estas parcelas sorteadas: {missing_plots}.")
_TOO_FEW = Text("Campaign {campaign}: plots measured again: {plots_remeasured}; needed: {plots_needed}. "
                "`landmrv review plots` draws them.",
                "Campaña {campaign}: parcelas medidas de nuevo: {plots_remeasured}; se requieren: {plots_needed}. "
                "`landmrv review plots` las sortea.")
_NOTHING_COMPARED = Text("Campaign {campaign}: no measurement was made by both crews.",
                         "Campaña {campaign}: ninguna medición fue hecha por ambas cuadrillas.")
# fmt: on


def is_finished(table: TableReview) -> bool:
    return table.passed and not table.open_discrepancies


def next_steps(state: ReviewState) -> Iterator[Text]:
    """What keeps the record review from being finished."""
    yield from (_EARLIER_UNFINISHED.format(period=period) for period, done in state.earlier_reviews.items() if not done)
    if state.tables and not any(table.sampled for table in state.tables.values()):
        yield _NOT_DRAWN
        return
    for name, table in state.tables.items():
        steps = (
            (table.full_review and not table.passed, _FULL),
            (table.to_draw, _TO_DRAW),
            (table.unfilled, _UNFILLED),
            (table.open_discrepancies, _OPEN),
        )
        yield from (step.format(table=TABLES[name].label, **dict(table)) for applies, step in steps if applies)


def record_review_condition(state: ReviewState, methodology: Methodology) -> Condition:
    tables, steps = state.tables.values(), list(next_steps(state))
    totals = {name: sum(getattr(table, name) for table in tables) for name in ("records", "reviewed", "errors")}
    done = [_PASSED.format(**totals)] if tables else []
    if state.earlier_reviews:
        done.append(_EARLIER.format(periods=list(state.earlier_reviews)))
    if state.made_up:
        done.append(_MADE_UP)
    failed = any(table.full_review and not table.passed for table in tables)
    return Condition(
        id="record_review",
        title=_RECORD_REVIEW,
        reference=_REFERENCES[methodology],
        state="failed" if failed else "open" if steps else "met",
        basis="computed",
        detail=_joined(steps or done or [_NO_RECORDS]),
        blocks_final=bool(steps),
    )


def remeasurement_outcome(campaign: Remeasurement) -> Text:
    cases = (
        (campaign.passed, _AGREED),
        (campaign.repeat_sampling, _REPEAT),
        (campaign.missing_plots, _MISSING),
        (campaign.plots_remeasured < campaign.plots_needed, _TOO_FEW),
    )
    return next((words for applies, words in cases if applies), _NOTHING_COMPARED).format(**dict(campaign))


def remeasurement_condition(campaigns: Sequence[Remeasurement], methodology: Methodology) -> Condition:
    passed = all(campaign.passed for campaign in campaigns)
    return Condition(
        id="remeasurement",
        title=_REMEASUREMENT,
        reference="BCR0001 16.5.1",
        state="met" if passed else "failed" if any(campaign.repeat_sampling for campaign in campaigns) else "open",
        basis="computed",
        detail=_joined([remeasurement_outcome(campaign) for campaign in campaigns] or [_NO_TREES]),
        blocks_final=not passed and methodology == "BCR0001",
    )


def _joined(sentences: Sequence[Text]) -> Text:
    return Text(" ".join(each.en for each in sentences), " ".join(each.es for each in sentences))
