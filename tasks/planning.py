"""The forecast and the sample size of a project. Neither writes a version."""

import datetime as dt
from dataclasses import replace

import polars as pl

from ..carbon.inventory.discount_cost import discount_cost
from ..carbon.inventory.forecast import forecast, horizon
from ..carbon.inventory.sample_size import Design, plots_by_stratum
from ..carbon.period import calculate_period
from ..schema.findings import Finding, Refusal, UsageError, errors
from ..schema.inventory_results import ForecastResults, SampleSize
from ..schema.period_data import CarriedIn
from ..schema.settings.project import Period
from ..schema.text import Text
from ..schema.trace import Trace
from .progress import warn
from .project import Project
from .validate import presented

_NO_COST = Text(
    "The discount's cost is left out, because period {period} cannot be calculated yet: {why}",
    "Se omite el costo del descuento, porque el periodo {period} aún no se puede calcular: {why}",
)


def forecast_project(project: Project) -> tuple[ForecastResults, list[Finding]]:
    data = project.period_data(horizon(project.settings))
    try:
        results, findings = forecast(data)
    except Refusal as refusal:
        raise project.refusal(refusal.findings, refusal.reason) from None
    return results, presented(project.load, findings)


def require_campaign(project: Project, campaign: str) -> None:
    if campaign not in (known := project.load.campaigns_in("plots")):
        raise UsageError(f'No plot belongs to campaign "{campaign}". The campaigns are: {", ".join(sorted(known))}.')


def _campaigns(project: Project, period: Period, asked: str | None) -> dict[str, str | None]:
    """For each activity, the campaign that its figures rest on; failing that, the project's only one."""
    if asked is not None:
        require_campaign(project, asked)
        return {"conservation": asked, "restoration": asked}
    settings, surveyed = project.settings, project.load.campaigns_in("plots")
    only = next(iter(surveyed)) if len(surveyed) == 1 else None
    named = {"conservation": [settings.carbon.baseline_campaign], "restoration": settings.campaigns_through(period)}
    return {
        activity: next((name for name in reversed(names) if name in surveyed), only)
        for activity, names in named.items()
    }


def _trace(project: Project, period: Period) -> Trace | None:
    """Earlier periods are calculated for the deficit that they leave."""
    carried = trace = None
    for each in project.settings.periods_through(period):
        try:
            calculation = calculate_period(project.period_data(each), carried, None)
        except Refusal as refusal:
            warn(_NO_COST.format(period=each.id, why=(errors(refusal.findings) or refusal.findings)[0].message))
            return None
        carried, trace = CarriedIn(each.id, calculation.figures.deficit_tco2e), calculation.trace
    return trace


def plan_sample(
    project: Project, period_id: str | None, campaign: str | None, design: Design, today: dt.date
) -> SampleSize:
    settings = project.settings
    ended, first = settings.ended_periods(today), min(settings.periods, key=lambda period: period.start)
    period = [first, *ended][-1] if period_id is None else settings.period(period_id)
    campaigns = _campaigns(project, period, campaign)
    used = sorted({name for name in campaigns.values() if name is not None})
    if errors(findings := project.plot_findings(used)):
        raise Refusal(findings)
    data = project.period_data(period)
    data = replace(
        data,
        tables={**data.tables, "plots": project.load.table("plots")},
        plot_values=pl.concat([data.plot_values.clear(), *(each.plot_values for each in project.measurements(used))]),
    )
    strata = plots_by_stratum(data, campaigns, design)
    is_pilot = campaign is not None and campaign not in settings.campaigns_through(period)
    trace = _trace(project, period) if period in ended and not is_pilot else None
    return SampleSize(
        project=settings.project.id,
        precision_pct=design.precision_pct,
        strata=strata,
        cost=trace and discount_cost(period.id, trace, strata),
    )
