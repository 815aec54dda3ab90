"""A period's net to vintages, credits, reserve and deficit (rulings T4 and V1 to V3)."""

import datetime as dt
from dataclasses import dataclass

from ..schema.period_data import CarriedIn, OnRecord
from ..schema.results import Restatement, Vintage
from ..schema.text import Text
from ..schema.trace import FromPeriod
from .calendar import instant, overlap_years
from .figure import Figure, apply, larger, settled, smaller, total
from .ledger import Term
from .working import Working

# fmt: off
_EVEN = Term("net.even_tco2e", "credits", "N_e", "t CO2e",
             "Net that is spread evenly over time", "Neto que se reparte por igual en el tiempo", "T4")
_DATED = Term("net.dated_tco2e", "credits", "N_d", "t CO2e",
              "Net that falls in its own year", "Neto que cae en su propio año", "T4")
_YEARS = Term("vintages.years", "credits", "T_y", "yr",
              "The period's time in the year", "Tiempo del periodo en el año", "T1")
_LATE_SHARE = Term("vintages.late_share", "credits", "w", "",
                   "The year's share of the time since a late start",
                   "Parte del año en el tiempo desde un inicio posterior", "C8")
_NET = Term("vintages.net_tco2e", "credits", "N_y", "t CO2e", "Net of the vintage", "Neto de la vigencia", "T4")
_DEFICIT_IN = Term("deficit_in_tco2e", "credits", "D_in", "t CO2e", "Deficit carried in", "Déficit que viene de antes")
_OWED = Term("credits.owed_tco2e", "credits", "D_o", "t CO2e",
             "Deficit and negative vintages to make good", "Déficit y vigencias negativas por compensar", "V1")
_OFFSET = Term("vintages.offset_tco2e", "credits", "O_y", "t CO2e",
               "Taken from the vintage to make them good", "Tomado de la vigencia para compensarlos", "V1")
_RECALCULATED = Term("vintages.recalculated_credits", "credits", "VCC′", "t CO2e",
                     "Credits as now calculated", "Créditos según el cálculo actual", "V2")
_ON_RECORD = Term("vintages.credits_on_record", "credits", "VCC_r", "t CO2e",
                  "Credits of the final version", "Créditos de la versión final")
_SHORTFALL = Term("restatement.shortfall_tco2e", "credits", "X_v", "t CO2e",
                  "What the vintages that fell now lack", "Lo que ahora les falta a las vigencias que bajaron", "V3")
_GAIN = Term("vintages.credits_gained", "credits", "G_y", "t CO2e",
             "Credits now calculated beyond those on record",
             "Créditos ahora calculados por encima de los registrados", "V3")
_EXCESS = Term("restatement.excess_tco2e", "credits", "X", "t CO2e",
               "Credits on record beyond those now calculated",
               "Créditos registrados por encima de los ahora calculados", "V3")
_CREDITS = Term("vintages.credits", "credits", "VCC", "t CO2e", "Credits", "Créditos", "V2")
_RESERVE_PCT = Term("project.reserve_pct", "parameters", "p_R", "%",
                    "Share held in reserve", "Parte retenida en reserva")
_RESERVE = Term("vintages.reserve", "credits", "R", "t CO2e", "Reserve", "Reserva", "V2")
_TRADABLE = Term("vintages.tradable", "credits", "VCC_t", "t CO2e", "Tradable credits", "Créditos comercializables")
_DEFICIT = Term("deficit_tco2e", "credits", "D_out", "t CO2e",
                "Deficit carried on", "Déficit que pasa al siguiente periodo", "V1")
# fmt: on
_CALENDAR = Text("The period's dates", "Las fechas del periodo")
_FIRST_PERIOD = Text("The first period", "El primer periodo")


@dataclass(frozen=True)
class Credits:
    vintages: list[Vintage]
    deficit_in_tco2e: float
    deficit_tco2e: float
    restatement: Restatement | None


def issue(work: Working, net: Figure, previous: CarriedIn | None, on_record: OnRecord | None) -> Credits:
    ledger = work.ledger
    nets = _vintage_nets(work, net, [vintage.year for vintage in on_record.vintages] if on_record else [])
    if previous:
        origin = FromPeriod(period=previous.period, quantity=_DEFICIT.name)
        carried_in = ledger.given(_DEFICIT_IN, previous.deficit_tco2e, origin)
    else:
        carried_in = ledger.default(_DEFICIT_IN, 0, _FIRST_PERIOD)
    owed = ledger.step(_OWED, total([carried_in, *(abs(smaller(each, 0)) for each in nets.values())]))
    left, credits = owed, {}
    offsets: list[Figure] = []
    for year, vintage_net in nets.items():
        offsets.append(ledger.step(_OFFSET, smaller(larger(vintage_net, 0), left), year=str(year)))
        left = larger(owed - total(offsets), 0)
        credits[year] = apply("floor", settled(larger(vintage_net, 0) - offsets[-1]))

    restatement = None
    if on_record:
        credits, excess, restatement = _restated(work, credits, on_record)
        left += excess
    reserve_pct = ledger.setting(_RESERVE_PCT, "project.reserve_pct", work.settings.project.reserve_pct)
    vintages: list[Vintage] = []
    for year, earned in credits.items():
        whole = ledger.step(_CREDITS, earned, year=str(year))
        reserve = ledger.step(_RESERVE, apply("ceil", settled(whole * reserve_pct / 100)), year=str(year))
        tradable = ledger.step(_TRADABLE, whole - reserve, year=str(year))
        counts = {"credits": int(whole.value), "reserve": int(reserve.value), "tradable": int(tradable.value)}
        vintages.append(Vintage(year=year, net_tco2e=nets[year].value + 0.0, **counts))
    return Credits(vintages, carried_in.value, ledger.step(_DEFICIT, settled(left)).value, restatement)


def _vintage_nets(work: Working, net: Figure, years_on_record: list[int]) -> dict[int, Figure]:
    ledger, timing = work.ledger, work.timing
    dated = {year: work.summed(_DATED, parts, year=str(year)) for year, parts in sorted(timing.in_year.items())}
    late: dict[dt.date, Figure] = {day: total(parts) for day, parts in sorted(timing.from_day.items())}
    uneven = [*dated.values(), *late.values()]
    even = ledger.step(_EVEN, net - total(uneven)) if uneven else net
    nets: dict[int, Figure] = {}
    # If the period's dates have changed, a year on record may now lie outside it.
    for year in sorted({*work.vintages, *years_on_record}):
        span, scope = work.vintages.get(year, (year, year)), {"year": str(year)}
        parts = [even * ledger.default(_YEARS, span[1] - span[0], _CALENDAR, (), "", **scope) / work.years()]
        for day, part in late.items():
            since = (instant(day), work.span[1])
            share = overlap_years(since, span) / (since[1] - since[0])
            parts.append(part * ledger.default(_LATE_SHARE, share, _CALENDAR, (), "", **scope, **{"from": str(day)}))
        nets[year] = work.summed(_NET, [*parts, *([dated[year]] if year in dated else [])], **scope)
    return nets


def _restated(
    work: Working, credits: dict[int, Figure], on_record: OnRecord
) -> tuple[dict[int, Figure], Figure, Restatement | None]:
    ledger = work.ledger
    origin = FromPeriod(period=work.period.id, quantity=_CREDITS.name, version=on_record.version)
    issued = {vintage.year: vintage.credits for vintage in on_record.vintages}
    recalculated = {year: ledger.step(_RECALCULATED, each, year=str(year)) for year, each in credits.items()}
    recorded = {year: ledger.given(_ON_RECORD, issued.get(year, 0), origin, year=str(year)) for year in credits}
    excess = ledger.step(_EXCESS, larger(total(recorded.values()) - total(recalculated.values()), 0))
    shortfall = ledger.step(_SHORTFALL, total(larger(recorded[year] - recalculated[year], 0) for year in credits))
    kept: dict[int, Figure] = {}
    gains: list[Figure] = []
    for year in credits:
        owed = larger(shortfall - total(gains), 0) if gains else shortfall
        gains.append(ledger.step(_GAIN, larger(recalculated[year] - recorded[year], 0), year=str(year)))
        kept[year] = recorded[year] + larger(gains[-1] - owed, 0)
    restatement = Restatement(
        final_version=on_record.version,
        credits_on_record=sum(issued.values()),
        recalculated_credits=int(total(recalculated.values()).value),
        excess_tco2e=excess.value,
    )
    return kept, excess, restatement if excess.value else None
