"""Hectares lost to tonnes emitted, under either reading of rulings C2 and M13."""

from dataclasses import dataclass, fields, replace

from ...schema.text import Text
from ...schema.trace import FromPeriod
from ..calendar import instant, overlap_years
from ..figure import Figure, total
from ..ledger import Record, Term
from ..working import Working
from .cover import (
    BASELINE_LOSS,
    EXCESS_LOSS,
    LEAKAGE_INCREASE,
    LEAKAGE_LOSS,
    WITHIN_LOSS,
    Losses,
    conservation_rules,
    losses,
)
from .factors import EmissionFactors, Pair

_RELEASES = Term(
    "releases.count",
    "factors",
    "k",
    "",
    "Later twentieths that a hectare cleared in that period releases in this one",
    "Vigésimas posteriores que libera en este periodo una hectárea transformada en aquel",
    "C2 C13",
)
_RELEASES_CITATION = Text("The two periods' dates", "Las fechas de ambos periodos")
_LOSS_TERMS = dict(
    zip(
        (field.name for field in fields(Losses)),
        (BASELINE_LOSS, WITHIN_LOSS, EXCESS_LOSS, LEAKAGE_INCREASE, LEAKAGE_LOSS),
        strict=True,
    )
)


@dataclass(frozen=True)
class Emissions:
    baseline: Figure
    project: Figure
    leakage: Figure

    @property
    def net(self) -> Figure:
        return self.baseline - self.project - self.leakage


def later_releases(cleared: tuple[float, float], counted: tuple[float, float], release_years: int) -> float:
    """Land cleared evenly over one span releases a share at once, and again on each anniversary: how many of those
    anniversaries fall in another span, on average."""
    start, end = cleared
    return sum(overlap_years((start + year, end + year), counted) for year in range(1, release_years)) / (end - start)


class Clearing:
    """One stratum's loss of cover."""

    def __init__(self, work: Working, stratum: Record, lost: Losses, factors: EmissionFactors) -> None:
        self._work, self.stratum, self._lost, self._factors = work, stratum, lost, factors
        self._earlier: dict[str, Losses] = {}

    @property
    def releases_soil_over_years(self) -> bool:
        return self._factors.soil is not None and conservation_rules(self._work).soil_release_years > 1

    def emissions(self, soil_release: str, leakage_reading: str) -> Emissions:
        def emitted(kind: str, at_mean: bool = False) -> Figure:
            def tco2e_ha(factor: Pair) -> Figure:
                if kind == "baseline" and self._factors.drained_soil is not None:
                    return factor.counted - self._factors.drained_soil
                return factor.mean if at_mean else factor.counted

            at_once = getattr(self._lost, kind) * tco2e_ha(self._factors.whole)
            if self._factors.soil is None or soil_release == "once" or not self.releases_soil_over_years:
                return at_once
            return at_once + self._still_releasing_ha(kind) * tco2e_ha(self._factors.soil)

        return Emissions(
            emitted("baseline"),
            emitted("project_within_baseline") + emitted("project_beyond_baseline", at_mean=True),
            emitted(f"leakage_{leakage_reading}"),
        )

    def _still_releasing_ha(self, kind: str) -> Figure:
        work, name, joined = self._work, self.stratum["stratum"], self._work.joined_on(self.stratum)
        loss = _LOSS_TERMS[kind]
        parts: list[Figure] = []
        for period in (*work.earlier_periods, work.period):
            if period.end < joined:
                continue
            cleared = (instant(max(period.start, joined)), instant(period.day_after))
            count = later_releases(cleared, work.span, conservation_rules(work).soil_release_years)
            if count == 0:
                continue
            scope = {"stratum": name, "period": period.id}
            lost_ha = getattr(self._lost, kind)
            if period is not work.period:
                if period.id not in self._earlier:
                    self._earlier[period.id] = losses(
                        Working(replace(work.data, period=period), work.samples), self.stratum
                    )
                earlier = replace(
                    loss, name=f"earlier.{loss.name}", en=f"{loss.en}, earlier", es=f"{loss.es}, anterior"
                )
                origin = FromPeriod(period=period.id, quantity=loss.name)
                lost_ha = work.ledger.given(earlier, getattr(self._earlier[period.id], kind).value, origin, **scope)
            parts.append(work.ledger.default(_RELEASES, count, _RELEASES_CITATION, **scope) * lost_ha)
        releasing = replace(
            loss,
            name=f"releasing.{loss.name}",
            symbol=f"{loss.symbol},k",
            en=f"{loss.en}: hectares still releasing soil carbon",
            es=f"{loss.es}: hectáreas que aún liberan carbono del suelo",
        )
        return work.ledger.step(releasing, total(parts), stratum=name)
