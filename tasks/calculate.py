"""One period's records to its results: the methodology's figures, and each part that stands beside them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..carbon.map_condition import map_accuracy_condition
from ..carbon.period import calculate_period
from ..carbon.rulings import RULINGS
from ..reports.holder_files import report_files
from ..schema.findings import Finding, Refusal, grouped
from ..schema.inventory_results import GapResults
from ..schema.manifest import FinalOnRecord
from ..schema.period_data import CarriedIn, OnRecord, PeriodData
from ..schema.results import EarlierPeriod, Results, Ruling
from ..schema.text import Text
from ..schema.trace import Trace
from ..schema.vocabulary import Status
from .progress import announce
from .project import Project
from .reviewing import Review
from .scope import Scope
from .validate import presented

_CALCULATING = Text("Calculating {period}", "Calculando {period}")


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
    findings = [
        *scope.findings(project.findings),
        *project.plot_findings(campaigns),
        *presented(project.load, [*calculation.findings, *holder_findings(project, period.id)]),
    ]
    accuracy = map_accuracy_condition(data, None)
    gaps = GapResults.joined(each.gaps for each in project.measurements(campaigns))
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
        conditions=[*review.state.conditions, *([accuracy] if accuracy else []), *calculation.conditions],
        findings=grouped(findings),
        corrections=scope.corrections(),
        rulings=cited([*calculation.rulings, *(gaps.rulings if gaps else ())]),
        history=list(history),
        review=review.state,
        gaps=gaps,
        plan=calculation.plan,
    )
    trace = calculation.trace.model_copy(update={"sources": scope.sources()})
    return Draft(results, trace, data, scope, review, findings)


def cited(ruling_ids: Iterable[str]) -> list[Ruling]:
    """Each once, in the order in which the rulings are published."""
    order = list(RULINGS)
    return [Ruling(id=each, text=RULINGS[each]) for each in sorted(set(ruling_ids), key=order.index)]


def holder_findings(project: Project, period_id: str) -> list[Finding]:
    """What is wrong with the holder's text, logo and templates. No template is run."""
    names = report_files(project.settings, period_id)
    if not names:
        return []
    from ..reports.holder import check_report_files

    return check_report_files(project.settings, period_id, project.load.snapshot.contents(names))
