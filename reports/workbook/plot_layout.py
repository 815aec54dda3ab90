"""Where each plot's values lie on the sheet of plots, so that every sample is one range of one column."""

from collections.abc import Iterable
from typing import NamedTuple

from ...schema.text import Language, Text
from ...schema.trace import Sample
from ...schema.vocabulary import POOLS
from ..record_guide import Depths
from .basis import Basis
from .grid import address, on_sheet, span

PLOTS = Text("Plots", "Parcelas")


class Measure(NamedTuple):
    """A column of values in t C/ha."""

    pools: tuple[str, ...]
    depths: Depths | None = None
    minus_campaign: str | None = None

    def parts(self) -> list["Measure"]:
        """The columns that this one is worked out from."""
        if self.minus_campaign is not None:
            return [Measure(self.pools, self.depths)]
        return [Measure((pool,), self.depths) for pool in self.pools] if len(self.pools) > 1 else []


class PlotLayout:
    def __init__(self, basis: Basis, samples: Iterable[Sample], language: Language) -> None:
        self.name = PLOTS.of(language)
        self._basis = basis
        self.wanted: dict[Measure, set[tuple[str, str]]] = {}
        """The campaigns and strata that each column is filled for."""
        for sample in samples:
            self._want(self._measure(sample), sample.campaign, sample.stratum)
        order = list(POOLS)
        self.measures = sorted(
            self.wanted,
            key=lambda each: (
                each.minus_campaign or "",
                len(each.pools),
                [order.index(pool) for pool in each.pools],  # pyright: ignore[reportArgumentType]
                each.depths or (),
            ),
        )
        self.leading = [
            "file",
            "source_row",
            "campaign",
            "stratum",
            *["soil_unit"] * (basis.plots["soil_unit"].count() > 0),
            "plot",
            *["area_m2"] * ("trees" in basis.records),
            *["cores"] * ("soil" in basis.records),
            *["tree_biomass"] * bool(basis.tree_biomass_t_ha),
        ]
        self._columns = {name: index for index, name in enumerate([*self.leading, *self.measures])}
        self._runs: dict[tuple[str, str, str | None], tuple[int, int]] = {}
        for position, (campaign, stratum, unit) in enumerate(
            basis.plots.select("campaign", "stratum", "soil_unit").rows()
        ):
            for key in ((campaign, stratum, None), (campaign, stratum, unit)):
                self._runs[key] = (self._runs.get(key, (position,))[0], position)

    def cell(self, column: Measure | str, position: int) -> str:
        return address(self._columns[column], position)

    def cells(self, sample: Sample) -> str:
        """A plot that is not in the sample has a blank there, which COUNT, AVERAGE and VAR pass over."""
        run = self._runs[sample.campaign, sample.stratum, sample.soil_unit]
        return on_sheet(self.name, span(self._columns[self._measure(sample)], *run))

    def _measure(self, sample: Sample) -> Measure:
        depths = None if sample.depths_cm == self._basis.depths[0] else sample.depths_cm
        return Measure(sample.pools, depths, sample.minus_campaign)

    def _want(self, measure: Measure, campaign: str, stratum: str) -> None:
        self.wanted.setdefault(measure, set()).add((campaign, stratum))
        for part in measure.parts():
            for each in filter(None, (campaign, measure.minus_campaign)):
                self._want(part, each, stratum)
