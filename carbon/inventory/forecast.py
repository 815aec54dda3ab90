"""The ex-ante estimate, year by year, and a period's results beside it."""

import datetime as dt
import math
from contextlib import suppress
from dataclasses import replace

from ...schema.findings import Check, Finding, Refusal
from ...schema.inventory_results import Balance, ComparedYear, ForecastComparison, ForecastResults, ForecastYear
from ...schema.period_data import PeriodData
from ...schema.results import Figures
from ...schema.settings import Settings
from ...schema.settings.project import Period
from ...schema.text import Text
from ..fit import misfits
from ..rulings import in_order
from ..working import Working
from .forecast_conservation import ExpectedClearing
from .forecast_restoration import ExpectedGrowth

# A forecast comes before the field work that a period needs.
_NOT_NEEDED_YET = {"pool_table_missing"}

_NO_REDUCTION = Check(
    "forecast_needs_loss_reduction",
    "error",
    Text(
        "Conservation cannot be forecast without the share of the baseline's loss that the project expects to avoid.",
        "No se puede proyectar la conservación sin la parte de la pérdida de línea base que el proyecto espera evitar.",
    ),
    Text(
        "Set loss_reduction_pct, from 0 to 100, under [forecast] in project.toml.",
        "Defina loss_reduction_pct, de 0 a 100, bajo [forecast] en project.toml.",
    ),
)
_NO_GROWTH_TABLE = Check(
    "forecast_needs_growth",
    "error",
    Text(
        "Restoration cannot be forecast without a growth table.",
        "No se puede proyectar la restauración sin una tabla de crecimiento.",
    ),
    Text(
        "Add inputs/growth.csv with the columns stratum, age_years and biomass_t_ha.",
        "Agregue inputs/crecimiento.csv con las columnas estrato, edad y biomasa (t/ha).",
    ),
)


def horizon(settings: Settings) -> Period:
    """The days that the forecast covers."""
    start = settings.project.start_date
    anniversary = dt.date(start.year + settings.forecast.years, start.month, 1) + dt.timedelta(days=start.day - 1)
    return Period(id="forecast", start=start, end=anniversary - dt.timedelta(days=1))


def _lacking(data: PeriodData) -> dict[str, Finding | None]:
    """For each of the project's activities, the input that its forecast lacks, if any."""
    lacks = {
        "conservation": _NO_REDUCTION.in_settings("forecast.loss_reduction_pct")
        if data.settings.forecast.loss_reduction_pct is None
        else None,
        "restoration": _NO_GROWTH_TABLE.finding(table="growth") if data.tables["growth"].is_empty() else None,
    }
    return {activity: finding for activity, finding in lacks.items() if not data.strata(activity).is_empty()}


def forecast(data: PeriodData) -> tuple[ForecastResults, list[Finding]]:
    """For the days of `data.period`. Of two activities, one that lacks its input is left out with a warning."""
    # Land that was in fact lost is no part of what was expected.
    data = replace(data, tables={**data.tables, "wetland_loss": data.tables["wetland_loss"].clear()})
    work, lacking = Working(data), _lacking(data)
    work.findings += [finding for finding in misfits(work) if finding.code not in _NOT_NEEDED_YET]
    severity = "error" if all(lacking.values()) else "warning"
    work.findings += [replace(finding, severity=severity) for finding in lacking.values() if finding]
    work.stop_if_refused()

    activities = {activity for activity, finding in lacking.items() if finding is None}
    clearings: list[ExpectedClearing] = []
    growths: list[ExpectedGrowth] = []
    for stratum in work.rows("strata"):
        if stratum["activity"] in activities and work.joined_on(stratum) <= data.period.end:
            with work.going_on():
                if stratum["activity"] == "conservation":
                    clearings.append(ExpectedClearing(work, stratum, data.settings.forecast.loss_reduction_pct or 0))
                else:
                    growths.append(ExpectedGrowth(work, stratum))
    work.stop_if_refused()

    years = [Working(replace(data, period=_part_in(data.period, year)), work.samples) for year in work.vintages]
    release, leakage = data.settings.carbon.soil_release, data.settings.carbon.leakage_reading
    rows: list[ForecastYear] = []
    for year in years:
        with work.going_on():
            kept = Balance.summed(clearing.balance(year, release, leakage) for clearing in clearings)
            grown = Balance.summed(growth.balance(year) for growth in growths)
            rows.append(
                _year(
                    year.period,
                    kept if "conservation" in activities else None,
                    grown if "restoration" in activities else None,
                )
            )
        work.findings += year.findings
    work.stop_if_refused()

    traces = [each.ledger.trace() for each in (work, *years)]
    rulings = {ruling for trace in traces for step in trace.steps for ruling in step.rulings}
    rulings |= {*(("C3", "C6", "M13", "F3") if clearings else ()), *(("F4",) if growths else ())}
    removed_tco2e = math.fsum(row.restoration.net_tco2e for row in rows if row.restoration)
    results = ForecastResults(
        project=data.settings.project.id,
        years=rows,
        net_tco2e=math.fsum(row.net_tco2e for row in rows),
        other_readings={
            setting: removed_tco2e
            + math.fsum(each.balance(year, *reading).net_tco2e for year in years for each in clearings)
            for setting, reading in _other_readings(clearings, release, leakage).items()
        },
        rulings=in_order(rulings),
    )
    return results, list(dict.fromkeys(work.findings))


def _part_in(period: Period, year: int) -> Period:
    first, last = dt.date(year, 1, 1), dt.date(year, 12, 31)
    return Period(id=str(year), start=max(period.start, first), end=min(period.end, last))


def _year(days: Period, kept: Balance | None, grown: Balance | None) -> ForecastYear:
    parts = [kept, grown and Balance.of_emissions(-grown.baseline_tco2e, -grown.project_tco2e, grown.leakage_tco2e)]
    both = Balance.summed(part for part in parts if part)
    return ForecastYear(
        **dict(both), year=days.start.year, start=days.start, end=days.end, conservation=kept, restoration=grown
    )


def _other_readings(clearings: list[ExpectedClearing], release: str, leakage: str) -> dict[str, tuple[str, str]]:
    """Rulings C2 and M13 read the other way, by the setting that chooses each."""
    readings: dict[str, tuple[str, str]] = {}
    if any(clearing.releases_soil_over_years for clearing in clearings):
        other = "twenty_years" if release == "once" else "once"
        readings[f'carbon.soil_release = "{other}"'] = (other, leakage)
    if clearings:
        other = "whole" if leakage == "increase" else "increase"
        readings[f'carbon.leakage_reading = "{other}"'] = (release, other)
    return readings


def compare_with_forecast(data: PeriodData, figures: Figures) -> ForecastComparison | None:
    """None where the forecast lacks an input, or ends before the period does. It never refuses a report."""
    lacking = _lacking(data).values()
    if all(lacking) or data.period.end > horizon(data.settings).end:
        return None
    with suppress(Refusal):
        expected = forecast(data)[0]
        actual_tco2e = {vintage.year: vintage.net_tco2e for vintage in figures.vintages}
        kept = [year.conservation for year in expected.years if year.conservation]
        grown = [year.restoration for year in expected.years if year.restoration]
        return ForecastComparison(
            years=[
                ComparedYear(year=year.year, forecast_tco2e=year.net_tco2e, actual_tco2e=actual_tco2e[year.year])
                for year in expected.years
                if not any(lacking)
            ],
            conservation=Balance.summed(kept) if kept else None,
            restoration=Balance.summed(grown) if grown else None,
            net_tco2e=expected.net_tco2e,
            rulings=[ruling for ruling in expected.rulings if ruling.startswith("F")],
        )
    return None
