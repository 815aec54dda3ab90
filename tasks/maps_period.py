"""What one period takes from the maps. A later map changes nothing here, and no map library is needed."""

import datetime as dt
from collections.abc import Iterator

import polars as pl

from ..carbon.calendar import instant
from ..carbon.maps.eligibility import claims_more, eligibility_condition, judged_on
from ..carbon.maps.timeline import nearest
from ..schema.findings import Finding
from ..schema.map_results import LOSS, MapInput, MapResults
from ..schema.period_data import PeriodData
from ..schema.text import Text, fold
from ..schema.vocabulary import ZONES
from . import maps_problems as problems

# Two months apart in the year, two maps may fall either side of a flood.
_SEASON_YEARS = 61 / 365
_UNSEEN_SHARE = 0.01
# Maps that merely disagree show as much regrowth as loss.
_REGROWN_SHARE = 0.5
_OUTSIDE = Text("outside the project", "fuera del proyecto")
_IN_NONE = Text("in no stratum", "fuera de todo estrato")
_IN_ANOTHER = Text('in "{stratum}"', 'en "{stratum}"')


def maps_for_period(results: MapResults, data: PeriodData) -> tuple[MapResults, list[Finding]]:
    """`results` up to the period's closing map, with its conditions, its rulings and its findings."""
    settings, dates = data.settings, [each.date for each in results.inputs]
    closing = nearest(dates, data.period.day_after, settings.carbon.map_tolerance_days)
    last = max(data.period.day_after if closing is None else dates[closing], results.start_map or dt.date.min)
    campaigns = settings.campaigns_through(data.period)
    strata = [row for row in data.tables["strata"].to_dicts() if judged_on(row, settings) <= data.period.end]
    joined = {None, *(row["stratum"] for row in strata)}
    own = results.model_copy(
        update={
            "inputs": [each for each in results.inputs if each.date <= last],
            "land_cover": [each for each in results.land_cover if each.date <= last],
            "changes": [each for each in results.changes if each.to_date <= last],
            "eligibility": [each for each in results.eligibility if each.start_date <= last and each.stratum in joined],
            "accuracy": [each for each in results.accuracy if each.date and each.date <= last],
            "stray_plots": [each for each in results.stray_plots if each.campaign in campaigns],
        }
    )
    findings = [*map_findings(own), *stray_findings(own, data.tables["plots"])]
    if not own.inputs:
        for row in strata:
            drawn_ha = own.drawn_strata_ha.get(row["stratum"])
            if drawn_ha is not None and claims_more(row, drawn_ha):
                findings.append(problems.LARGER_THAN_DRAWN.on_record(row, "strata", "area_ha", drawn_ha=drawn_ha))
        return own, findings
    condition = eligibility_condition(own.eligibility, strata, settings)
    if condition.state != "met":
        findings.append(problems.NOT_ELIGIBLE.finding({"detail": condition.detail}, table="strata"))
    rests_on = {
        **dict.fromkeys(("G1", "G2", "G5"), bool(own.land_cover)),
        "G3": any(row.hidden_ha for row in own.land_cover),
        "G4": True,
        "G6": True,
        "G7": bool(own.accuracy),
    }
    update = {
        "conditions": [condition],
        "rulings": sorted(ruling for ruling, used in rests_on.items() if used),
        "accuracy_pct": _accuracy_pct(own, data, last),
        "loss_area_relative_se": _loss_relative_se(own, last),
    }
    return own.model_copy(update=update), findings


def _accuracy_pct(results: MapResults, data: PeriodData, closing: dt.date) -> float | None:
    """An earlier map's sample cannot vouch for the closing map, but it can still count against a declaration."""
    lowest = min((each.overall_accuracy_pct for each in results.accuracy), default=None)
    if lowest is None or results.accuracy[-1].date == closing:
        return lowest
    declared = data.period.map_accuracy_pct
    declared = data.settings.declarations.map_accuracy_pct if declared is None else declared
    return lowest if declared is not None and lowest < declared else None


def _loss_relative_se(results: MapResults, closing: dt.date) -> float | None:
    classes = [each for accuracy in results.accuracy if accuracy.date == closing for each in accuracy.classes]
    return next((each.se_ha / each.area_ha for each in classes if each.name == LOSS.en and each.area_ha), None)


def map_findings(results: MapResults) -> Iterator[Finding]:
    by_date = {each.date: each for each in results.inputs}
    for row in results.land_cover:
        for check, area_ha in ((problems.HIDDEN, row.hidden_ha), (problems.LEFT_OUT, row.left_out_ha)):
            if area_ha:
                values = {"area_ha": area_ha, "stratum": row.stratum, "zone": ZONES[row.zone]}
                yield check.finding(values, file=by_date[row.date].file)
    for zone in results.zones:
        if area_ha := zone.natural_in_no_stratum_ha:
            yield problems.NATURAL_IN_NO_STRATUM.in_settings("maps.legend", area_ha=area_ha, zone=ZONES[zone.zone])
        for each in results.inputs:
            if (area_ha := each.no_information_ha.get(zone.zone, 0)) > _UNSEEN_SHARE * zone.area_ha:
                yield problems.WITHOUT_INFORMATION.finding(
                    {"area_ha": area_ha, "zone": ZONES[zone.zone]}, file=each.file
                )
    for each in results.inputs:
        if results.start_map and not _same_season(each, by_date[results.start_map]):
            yield problems.OTHER_SEASON.finding({"date": each.date, "start": results.start_map}, file=each.file)
    history = [cell for matrix in results.changes if matrix.zone == "reference" for cell in matrix.transitions]
    lost_ha, regrown_ha = (
        round(sum(cell.area_ha for cell in history if (cell.from_cover, cell.to_cover) == way), 2)
        for way in (("natural", "transformed"), ("transformed", "natural"))
    )
    if regrown_ha > _REGROWN_SHARE * lost_ha > 0:
        yield problems.CHANGE_BOTH_WAYS.in_settings("maps.land_cover", lost_ha=lost_ha, regrown_ha=regrown_ha)
    assessed = {each.date for each in results.accuracy}
    if assessed and (dates := [date for date in by_date if date not in assessed]):
        yield problems.NOT_ASSESSED.in_settings("maps.land_cover", dates=dates)


def _same_season(first: MapInput, second: MapInput) -> bool:
    if first.season and second.season:
        return fold(first.season) == fold(second.season)
    apart = (instant(first.date) - instant(second.date)) % 1
    return min(apart, 1 - apart) <= _SEASON_YEARS


def stray_findings(results: MapResults, plots: pl.DataFrame) -> Iterator[Finding]:
    records = {(record["campaign"], record["plot"]): record for record in plots.iter_rows(named=True)}
    for stray in results.stray_plots:
        where = _IN_ANOTHER.format(stratum=stray.found_in) if stray.found_in else _IN_NONE
        record = records[stray.campaign, stray.plot]
        yield problems.STRAY_PLOT.on_record(record, "plots", "latitude", where=where if stray.in_project else _OUTSIDE)
