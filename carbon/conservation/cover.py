"""Land-cover observations to hectares lost (rulings T2, T3 and C3 to C6)."""

import datetime as dt
from dataclasses import dataclass

from ...schema.findings import Check, Refusal
from ...schema.text import Text
from ...schema.vocabulary import ZONES
from ..calendar import instant
from ..figure import Figure, larger, ln, smaller, where
from ..ledger import Record, Term, cell_of
from ..methodologies.rules import ConservationRules
from ..working import Working

# fmt: off
_COVER_BEFORE = Term("history.earlier_ha", "parameters", "A_1", "ha",
                     "Natural cover when the history begins", "Cobertura natural al inicio del periodo histórico", "T3")
_COVER_AT_START = Term("history.later_ha", "parameters", "A_2", "ha",
                       "Natural cover when the history ends", "Cobertura natural al final del periodo histórico", "T3")
_HISTORY_YEARS = Term("history.years", "parameters", "t_h", "yr",
                      "Length of the history", "Duración del periodo histórico")
_OPENING = Term("cover.opening_ha", "parameters", "A_o", "ha",
                "Natural cover at the period's opening", "Cobertura natural al inicio del periodo", "T2")
_CLOSING = Term("cover.closing_ha", "parameters", "A_c", "ha",
                "Natural cover at the period's close", "Cobertura natural al cierre del periodo", "T2")
_START_TO_MAP = Term("cover.years_from_start", "parameters", "t_s", "yr",
                     "From the start to the closing map", "Del inicio al mapa de cierre")
_MAP_TO_MAP = Term("cover.years_between_maps", "parameters", "t_m", "yr",
                   "From the first map to the closing one", "Del primer mapa al de cierre")
_YEARS_IN_PROJECT = Term("strata.years", "parameters", "T_i", "yr",
                         "Time in the period since the stratum joined",
                         "Tiempo del periodo desde que entró el estrato", "C8")
_YEARS_BEFORE = Term("strata.years_before", "parameters", "T_0", "yr",
                     "Time in the project before the period", "Tiempo en el proyecto antes del periodo")
_RATE = Term("baseline.loss_rate", "baseline", "r", "1/yr",
             "Yearly loss rate of the reference region", "Tasa anual de pérdida de la región de referencia")
BASELINE_LOSS = Term("baseline.loss_ha", "baseline", "L_BL", "ha",
                     "Loss without the project", "Pérdida sin el proyecto", "C3")
_PROJECT_LOSS = Term("project.loss_ha", "project", "L_P", "ha",
                     "Observed loss in the project area", "Pérdida observada en el área del proyecto", "C4")
LEAKAGE_LOSS = Term("leakage.loss_ha", "leakage", "L_LK", "ha",
                    "Observed loss in the leakage zone", "Pérdida observada en el área de fugas", "C4")
_USUAL = Term("leakage.usual_ha_yr", "leakage", "U", "ha/yr",
              "Usual loss in the leakage zone", "Pérdida habitual en el área de fugas", "C5")
LEAKAGE_INCREASE = Term("leakage.increase_ha", "leakage", "ΔL_LK", "ha",
                        "Loss beyond the usual", "Pérdida por encima de la habitual", "C6 M13")
EXCESS_LOSS = Term("project.excess_ha", "project", "L_X", "ha",
                   "Project loss beyond the baseline's", "Pérdida del proyecto por encima de la línea base", "C1")
WITHIN_LOSS = Term("project.within_ha", "project", "L_W", "ha",
                   "Project loss up to the baseline's", "Pérdida del proyecto hasta la de la línea base")
# fmt: on

_NO_HISTORY = Check(
    "history_missing",
    "error",
    Text(
        'The {zone} of stratum "{stratum}" needs natural cover near {start} and on an earlier date, {years} years '
        "before if possible.",
        'Para {zone} del estrato "{stratum}" se necesita la cobertura natural cerca del {start} y en una fecha '
        "anterior, en lo posible {years} años antes.",
    ),
    Text(
        "Add those rows to land_cover. If the leakage zone has none of this cover, enter 0 ha on each date.",
        "Agregue esas filas a coberturas. Si el área de fugas no tiene esta cobertura, escriba 0 ha en cada fecha.",
    ),
)
_EMPTY_REFERENCE = Check(
    "reference_without_cover",
    "error",
    Text(
        "The reference region has no natural cover on this date, so it gives no loss rate.",
        "La región de referencia no tiene cobertura natural en esta fecha, así que no da una tasa de pérdida.",
    ),
    Text(
        "Check the area, or choose a region that still holds this stratum's cover.",
        "Revise el área, o elija una región que aún tenga la cobertura de este estrato.",
    ),
)
_SHORT_HISTORY = Check(
    "short_history",
    "warning",
    Text(
        'The history of the {zone} for "{stratum}" has {dates} dates over {length} years, ending on {last}. '
        "{reference} asks for {wanted_dates} dates over {wanted_years} years, ending at the start (ruling T3).",
        'El periodo histórico de {zone} para "{stratum}" tiene {dates} fechas en {length} años y termina el {last}. '
        "{reference} pide {wanted_dates} fechas en {wanted_years} años, hasta el inicio (criterio T3).",
    ),
    Text(
        "Add the maps that are missing, or accept this warning with the reason.",
        "Agregue los mapas que faltan, o acepte esta advertencia con el motivo.",
    ),
)
_NO_MAP = Check(
    "map_missing",
    "error",
    Text(
        'Period {period} needs the natural cover of "{stratum}" in the {zone} within {days} days of {limit}. '
        "Its dates are: {dates} (ruling T2).",
        'El periodo {period} necesita la cobertura natural de "{stratum}" en {zone} a no más de {days} días del '
        "{limit}. Sus fechas son: {dates} (criterio T2).",
    ),
    Text(
        "Add a row to land_cover for a map near that day. The opening and closing maps must differ. "
        "carbon.map_tolerance_days sets how near.",
        "Agregue a coberturas una fila de un mapa cercano a ese día. Los mapas de inicio y de cierre deben ser "
        "distintos. carbon.map_tolerance_days define qué tan cerca.",
    ),
)
HISTORY_FINDING = _SHORT_HISTORY.code


@dataclass(frozen=True)
class Losses:
    """One stratum's hectares over one period."""

    baseline: Figure
    project_within_baseline: Figure
    project_beyond_baseline: Figure
    leakage_increase: Figure
    leakage_whole: Figure


def conservation_rules(work: Working) -> ConservationRules:
    if work.rules.conservation is None:
        raise ValueError(f"{work.rules.name} has no conservation.")
    return work.rules.conservation


def annual_loss_rate(earlier_ha: Figure, later_ha: Figure, years: Figure) -> Figure:
    """Share of natural cover lost a year (BCR0007 Eq. 27, with ruling M1's sign)."""
    return larger(ln(earlier_ha / later_ha) / years, 0)


def reference_rate(work: Working, stratum: Record) -> Figure:
    earlier_ha, later_ha, years = _history(work, stratum, "reference")
    return work.ledger.step(_RATE, annual_loss_rate(earlier_ha, later_ha, years), stratum=stratum["stratum"])


def usual_leakage_ha_yr(work: Working, stratum: Record) -> Figure:
    earlier_ha, later_ha, years = _history(work, stratum, "leakage")
    if conservation_rules(work).usual_leakage_loss == "linear":
        usual = larger((earlier_ha - later_ha) / years, 0)
    else:
        usual = where(earlier_ha * later_ha > 0, annual_loss_rate(earlier_ha, later_ha, years) * later_ha, 0)
    return work.ledger.step(_USUAL, usual, stratum=stratum["stratum"])


def baseline_loss_ha(rate: Figure, area_ha: Figure, years_before: Figure, years: Figure) -> Figure:
    """Never more than what the baseline had left standing (ruling C3)."""
    return smaller(rate * area_ha * years, area_ha * larger(1 - rate * years_before, 0))


def losses(work: Working, stratum: Record) -> Losses:
    """For a stratum that joined before the period ended."""
    scope, joined = {"stratum": stratum["stratum"]}, work.joined_on(stratum)
    opening_day = max(joined, work.period.start)
    parts: dict[str, Figure] = {}
    for name, worked_out in (
        ("rate", lambda: reference_rate(work, stratum)),
        ("usual", lambda: usual_leakage_ha_yr(work, stratum)),
        ("project", lambda: _observed_loss(work, stratum, "project", opening_day)),
        ("leakage", lambda: _observed_loss(work, stratum, "leakage", opening_day)),
    ):
        with work.going_on():
            parts[name] = worked_out()
    work.stop_unless(len(parts) == 4)

    years = work.years()
    if opening_day > work.period.start:
        years = work.years_between(_YEARS_IN_PROJECT, opening_day, work.period.day_after, **scope)
    years_before = work.years_between(_YEARS_BEFORE, joined, opening_day, **scope)
    step = work.ledger.step
    baseline = step(BASELINE_LOSS, baseline_loss_ha(parts["rate"], work.area_ha(stratum), years_before, years), **scope)
    project = step(_PROJECT_LOSS, parts["project"], **scope)
    leakage = step(LEAKAGE_LOSS, parts["leakage"], **scope)
    return Losses(
        baseline,
        step(WITHIN_LOSS, smaller(project, baseline), **scope),
        step(EXCESS_LOSS, larger(project - baseline, 0), **scope),
        step(LEAKAGE_INCREASE, larger(leakage - parts["usual"] * years, 0), **scope),
        leakage,
    )


def _observations(work: Working, stratum: Record, zone: str) -> list[Record]:
    return sorted(work.rows("land_cover", zone=zone, stratum=stratum["stratum"]), key=lambda row: row["date"])


def _nearest(rows: list[Record], day: dt.date) -> Record | None:
    """Of rows in date order, so that a tie goes to the earlier."""
    return min(rows, key=lambda row: abs(row["date"] - day), default=None)


def _history(work: Working, stratum: Record, zone: str) -> tuple[Figure, Figure, Figure]:
    rules, start = conservation_rules(work), work.joined_on(stratum)
    scope = {"stratum": stratum["stratum"], "zone": zone}
    named = {"stratum": stratum["stratum"], "zone": ZONES[zone]}
    rows = _observations(work, stratum, zone)
    last = _nearest(rows, start)
    earlier = [row for row in rows if last and row["date"] < min(last["date"], start)]
    if last is None or not earlier:
        values = {**named, "start": start, "years": rules.history_years}
        raise Refusal([_NO_HISTORY.finding(values, table="land_cover", column="date")])
    target = dt.date(max(start.year - rules.history_years, 1), start.month, 1) + dt.timedelta(days=start.day - 1)
    first = _nearest(earlier, target) or earlier[0]
    if zone == "reference" and (empty := [row for row in (first, last) if row["natural_ha"] == 0]):
        raise Refusal(_EMPTY_REFERENCE.on_record(row, "land_cover", "natural_ha") for row in empty)

    length = instant(last["date"]) - instant(first["date"])
    dates = sum(first["date"] <= row["date"] <= last["date"] for row in rows)
    wanted_dates = rules.history_dates if zone == "reference" else 2
    half_year = dt.timedelta(days=183)
    if dates < wanted_dates or length < rules.history_years - 0.5 or abs(last["date"] - start) > half_year:
        wanted = {
            "reference": rules.history_reference,
            "wanted_dates": wanted_dates,
            "wanted_years": rules.history_years,
        }
        had = {"dates": dates, "length": round(length, 1), "last": last["date"]}
        work.findings.append(_SHORT_HISTORY.on_record(first, "land_cover", "date", **named, **had, **wanted))
    dated = [cell_of("land_cover", row, "date") for row in (first, last)]
    return (
        work.ledger.cell(_COVER_BEFORE, "land_cover", first, "natural_ha", **scope),
        work.ledger.cell(_COVER_AT_START, "land_cover", last, "natural_ha", **scope),
        work.years_between(_HISTORY_YEARS, first["date"], last["date"], *dated, **scope),
    )


def _observed_loss(work: Working, stratum: Record, zone: str, opening_day: dt.date) -> Figure:
    rows, tolerance_days = _observations(work, stratum, zone), work.settings.carbon.map_tolerance_days

    def map_near(limit: dt.date, other_than: Record | None) -> Record:
        row = _nearest(rows, limit)
        if row is None or row is other_than or abs((row["date"] - limit).days) > tolerance_days:
            values = {"period": work.period.id, "stratum": stratum["stratum"], "zone": ZONES[zone], "limit": limit}
            dates = [each["date"] for each in rows[-6:]] or Text("none", "ninguna")
            finding = _NO_MAP.finding(
                {**values, "days": tolerance_days, "dates": dates}, table="land_cover", column="date"
            )
            raise Refusal([finding], "waiting_for_inputs" if other_than else "refused")
        return row

    opening = map_near(opening_day, None)
    closing = map_near(work.period.day_after, opening)
    scope = {"stratum": stratum["stratum"], "zone": zone}
    opening_ha = work.ledger.cell(_OPENING, "land_cover", opening, "natural_ha", **scope)
    loss_ha = larger(opening_ha - work.ledger.cell(_CLOSING, "land_cover", closing, "natural_ha", **scope), 0)
    if opening_day != work.joined_on(stratum) or opening["date"] <= opening_day:
        return loss_ha
    dated = [cell_of("land_cover", row, "date") for row in (opening, closing)]
    from_start = work.years_between(_START_TO_MAP, opening_day, closing["date"], dated[1], **scope)
    return loss_ha * from_start / work.years_between(_MAP_TO_MAP, opening["date"], closing["date"], *dated, **scope)
