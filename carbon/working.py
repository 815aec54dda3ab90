"""What every part of one period's calculation shares."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import polars as pl

from ..schema.findings import Finding, Refusal, RefusalReason, errors
from ..schema.period_data import PeriodData
from ..schema.text import Text
from ..schema.trace import FromCell
from .calendar import instant, vintage_spans
from .figure import Figure, total
from .ledger import Ledger, Record, Term, cell_of
from .methodologies import METHODOLOGIES
from .samples import Samples

ACCEPTED_UNCERTAINTY_PCT = 10

_AREA = Term("strata.area_ha", "parameters", "A", "ha", "Area of the stratum", "Área del estrato")
_YEARS = Term("period.years", "parameters", "T", "yr", "Length of the period", "Duración del periodo", "T1")
_CARBON_FRACTION = Term("carbon.fraction", "parameters", "CF", "", "Carbon fraction", "Fracción de carbono")
_GWP = Term("gas.gwp", "parameters", "GWP", "", "Global warming potential", "Potencial de calentamiento global")
_GWP100 = {"SAR": (21, 310), "AR4": (25, 298), "AR5": (28, 265), "AR6": (27.0, 273)}
_BETWEEN = Text("From {start} to {end}", "Del {start} al {end}")


@dataclass(frozen=True)
class Precision:
    """How well one pool's estimate is known."""

    subject: Text
    uncertainty_pct: float

    @property
    def is_met(self) -> bool:
        return round(self.uncertainty_pct, 9) <= ACCEPTED_UNCERTAINTY_PCT


@dataclass
class Timing:
    """The parts of a net that are not spread evenly over the period (ruling T4)."""

    in_year: dict[int, list[Figure]] = field(default_factory=dict)
    from_day: dict[dt.date, list[Figure]] = field(default_factory=dict)

    def falls_in(self, year: int, gain_tco2e: Figure) -> None:
        self.in_year.setdefault(year, []).append(gain_tco2e)

    def runs_from(self, day: dt.date, gain_tco2e: Figure) -> None:
        self.from_day.setdefault(day, []).append(gain_tco2e)


class Working:
    def __init__(self, data: PeriodData, samples: Samples | None = None) -> None:
        self.data = data
        self.settings = data.settings
        self.period = data.period
        self.rules = METHODOLOGIES[data.settings.project.methodology]
        self.ledger = Ledger(self.rules)
        self.samples = samples or Samples(data)
        self.findings: list[Finding] = []
        self.precisions: list[Precision] = []
        self.timing = Timing()
        self.earlier_periods = data.settings.periods_through(data.period)[:-1]
        self.vintages = vintage_spans(data.period.start, data.period.end)
        self.span = (instant(data.period.start), instant(data.period.day_after))
        self._reasons: set[RefusalReason] = set()

    def rows(self, table: str, **equal_to: object) -> list[Record]:
        frame = self.data.tables[table]
        return (frame.filter(**equal_to) if equal_to and frame.height else frame).to_dicts()  # pyright: ignore

    def events(self, table: str, stratum: Record) -> list[Record]:
        """A stratum's dated rows up to the period's end, oldest first."""
        rows = [row for row in self.rows(table, stratum=stratum["stratum"]) if row["date"] <= self.period.end]
        return sorted(rows, key=lambda row: row["date"])

    def has_rows(self, table: str) -> bool:
        if table == "trees":
            measured = self.data.plot_values.filter(pl.col("pool").is_in(["trees", "roots"]))
            return table in self.data.tables_with_rows or measured["records"].sum() > 0
        return table in self.data.tables_with_rows or not self.data.tables[table].is_empty()

    def counts(self, pool: str) -> bool:
        return pool in self.settings.carbon.pools

    def joined_on(self, stratum: Record) -> dt.date:
        """The day from which the stratum counts (ruling C8)."""
        start = self.settings.project.start_date
        return max(start, stratum["start_date"] or stratum["added_date"] or start)

    def is_first_period_of(self, stratum: Record) -> bool:
        """That period also bears what came before it, which no earlier one has seen."""
        return self.joined_on(stratum) >= self.period.start

    def area_ha(self, stratum: Record) -> Figure:
        return self.ledger.cell(_AREA, "strata", stratum, "area_ha", stratum=stratum["stratum"])

    def years(self) -> Figure:
        return self.years_between(_YEARS, self.period.start, self.period.day_after)

    def years_between(self, term: Term, start: dt.date, end: dt.date, *chosen_by: FromCell, **scope: str) -> Figure:
        """From the beginning of one day to the beginning of another."""
        citation = _BETWEEN.format(start=start, end=end)
        return self.ledger.default(term, instant(end) - instant(start), citation, chosen_by, "T1", **scope)

    def carbon_fraction(self) -> Figure:
        return self.ledger.setting(_CARBON_FRACTION, "carbon.carbon_fraction", self.settings.carbon.carbon_fraction)

    def gwp(self, gas: str) -> Figure:
        report = self.settings.carbon.gwp
        return self.ledger.default(_GWP, _GWP100[report][("CH4", "N2O").index(gas)], f"IPCC {report}", gas=gas)

    def summed(self, term: Term, parts: list[Figure], **scope: str) -> Figure:
        return self.ledger.step(term, total(parts), **scope)

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """Keep a refusal for later, so that all that is wrong is reported at once."""
        try:
            yield
        except Refusal as refusal:
            self.findings += refusal.findings
            if refusal.findings:
                self._reasons.add(refusal.reason)

    def stop_unless(self, is_whole: bool) -> None:
        """Leave a step whose parts were refused; their findings are kept already."""
        if not is_whole:
            raise Refusal([])

    def stop_if_refused(self) -> None:
        if errors(self.findings):
            is_waiting = self._reasons == {"waiting_for_inputs"}
            raise Refusal(dict.fromkeys(self.findings), "waiting_for_inputs" if is_waiting else "refused")


def cells(table: str, record: Record, *columns: str) -> list[FromCell]:
    return [cell_of(table, record, column) for column in columns if record[column] is not None]


def event_name(record: Record, told_apart_by: str) -> str:
    """A dated row's name within its stratum."""
    return " ".join(str(part) for part in (record["date"], record[told_apart_by]) if part is not None)
