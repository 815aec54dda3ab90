"""One period's records to its results: the methodology's figures, and each part that stands beside them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..carbon.inventory.forecast import compare_with_forecast
from ..carbon.inventory.monte_carlo import simulate
from ..carbon.map_condition import map_accuracy_condition
from ..carbon.period import calculate_period
from ..carbon.rulings import RULINGS, in_order
from ..schema.conditions import Condition
from ..schema.findings import Finding, Refusal, grouped
from ..schema.inventory_results import GapResults
from ..schema.manifest import FinalOnRecord
from ..schema.map_results import MapResults
from ..schema.period_data import CarriedIn, OnRecord, PeriodData
from ..schema.results import EarlierPeriod, Results, Ruling
from ..schema.review import ReviewState
from ..schema.text import Text
from ..schema.trace import Trace
from ..schema.vocabulary import Status
from .maps import maps_for_period
from .progress import announce
from .project import Project
from .reviewing import Review
from .scope import Scope
from .validate import holder_findings, presented

_CALCULATING = Text("Calculating {period}", "Calculando {period}")
_SIMULATING = Text("Running the Monte Carlo for {period}", "Ejecutando el Monte Carlo de {period}")


@dataclass(frozen=True)
class Draft:
    """A version that is calculated and not yet written."""

    results: Results
    trace: Trace
    data: PeriodData
    scope: Scope
    review: Review
    findings: list[Finding]


def calculate(
    project: Project, review: Review, history: Sequence[EarlierPeriod], status: Status, final: FinalOnRecord | None
) -> Draft:
    settings, period = project.settings, review.period
    campaigns = settings.campaigns_through(period)
    data = project.period_data(period)
    announce(_CALCULATING.format(period=period.id))
    carried = CarriedIn(history[-1].period, history[-1].deficit_tco2e) if history else None
    try:
        calculation = calculate_period(data, carried, final and OnRecord(final.version, tuple(final.vintages)))
    except Refusal as refusal:
        raise project.refusal(refusal.findings, refusal.reason) from None
    scope = Scope(project.load, period).narrowed(calculation.trace)
    maps, on_maps = maps_for_period(project.maps.results, data) if project.maps else (None, [])
    findings = [
        *scope.findings(project.findings),
        *project.plot_findings(campaigns),
        *presented(project.load, [*calculation.findings, *on_maps, *holder_findings(project.load, period.id)]),
    ]
    accuracy = map_accuracy_condition(data, maps.accuracy_pct if maps else None)
    gaps = GapResults.joined(each.gaps for each in project.measurements(campaigns))
    beside = [ruling for part in (gaps, maps) if part for ruling in part.rulings]
    results = Results(
        project=settings.project.id,
        period=period.id,
        version=project.versions.next_number(period.id),
        status=status,
        name=settings.project.name,
        methodology=settings.project.methodology,
        start=period.start,
        end=period.end,
        **dict(calculation.figures),
        conditions=[
            *review.state.conditions,
            *([accuracy] if accuracy else []),
            *_with_maps(calculation.conditions, maps),
        ],
        findings=grouped(findings),
        corrections=scope.corrections(),
        rulings=cited([*calculation.rulings, *beside, *_review_rulings(review.state)]),
        history=list(history),
        review=review.state,
        maps=maps,
        gaps=gaps,
        plan=calculation.plan,
    )
    trace = calculation.trace.model_copy(update={"sources": scope.sources()})
    return Draft(results, trace, data, scope, review, findings)


def completed(draft: Draft) -> Results:
    """With the parts that move no figure, and so are worked out only for a version that is written or verified."""
    results = draft.results
    if draft.data.settings.monte_carlo:
        announce(_SIMULATING.format(period=results.period))
    forecast = compare_with_forecast(draft.data, results)
    return results.model_copy(
        update={
            "monte_carlo": simulate(draft.data, draft.trace, results.maps),
            "forecast": forecast,
            "rulings": cited([*(ruling.id for ruling in results.rulings), *(forecast.rulings if forecast else ())]),
        }
    )


def _review_rulings(state: ReviewState) -> list[str]:
    return [
        *(("Q1", "Q2", "Q4") if state.tables or state.earlier_reviews else ()),
        *(("Q3", "Q5") if state.remeasurements else ()),
    ]


def _with_maps(conditions: Sequence[Condition], maps: MapResults | None) -> list[Condition]:
    """What the maps show replaces a declaration, unless it declares a failure or they cannot tell."""
    merged = {condition.id: condition for condition in conditions}
    for shown in maps.conditions if maps else ():
        declared = merged.get(shown.id)
        stands = declared and (declared.state == "failed" or (declared.state, shown.state) == ("met", "open"))
        if shown.blocks_final or not stands:
            merged[shown.id] = shown
    return list(merged.values())


def cited(ruling_ids: Iterable[str]) -> list[Ruling]:
    return [Ruling(id=each, text=RULINGS[each]) for each in in_order(ruling_ids)]
