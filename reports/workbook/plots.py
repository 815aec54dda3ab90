"""The sheet of plots: each pool's stock, and the sums and differences that samples are drawn from."""

from collections.abc import Iterator

from ...schema.text import Text
from ...schema.vocabulary import POOLS
from ..formats import capitalised
from ..record_guide import depth_words, header
from ..trace_guide import joined_words, reference_words
from .basis import Basis
from .derivations import Derivations
from .grid import Cell, Column, Given, Live, Row, Sheet, width_for
from .plot_layout import Measure, PlotLayout
from .records import Record

_NOTE = Text(
    "One row for each plot of each campaign. A blank means that the pool was not sampled there, and the plot is left "
    "out of that sample.{roots}",
    "Una fila por parcela y campaña. Una celda vacía indica que allí no se muestreó el depósito, y la parcela queda "
    "fuera de esa muestra.{roots}",
)
_ROOTS = Text(" Roots follow {reference} (ruling S2).", " Las raíces siguen {reference} (criterio S2).")
_CONTENTS = Text("Each plot's carbon, by pool", "El carbono de cada parcela, por depósito")
_NUMBERS = {
    "cores": Text("Soil cores", "Núcleos de suelo"),
    "tree_biomass": Text("Tree biomass (t/ha)", "Biomasa arbórea (t/ha)"),
}
_CHANGE = Text("{pools}: change since {campaign}", "{pools}: cambio desde {campaign}")


class PlotSheet:
    def __init__(self, basis: Basis, layout: PlotLayout, derivations: Derivations) -> None:
        self._basis, self._layout, self._derivations = basis, layout, derivations
        self._plots = basis.plots.select(
            "position", "file", "source_row", "campaign", "stratum", "soil_unit", "plot", "area_m2"
        )
        keys = basis.plots.select("campaign", "stratum", "plot").rows()
        self._positions = {key: position for position, key in enumerate(keys)}
        pools = {pool for measure in layout.measures for pool in measure.pools}
        # Named now, since the rows are made only after the parameters have been written.
        self._fraction = derivations.carbon_fraction() if basis.tree_biomass_t_ha else ""
        self._roots = derivations.roots("{0}") if "roots" in pools else ""

    def sheet(self, roots_reference: str) -> Sheet:
        columns = [self._leading_column(name) for name in self._layout.leading]
        columns += [Column(_header(measure), 15, numeric=True, decimals=4) for measure in self._layout.measures]
        roots = _ROOTS.format(reference=reference_words(roots_reference)) if roots_reference else ""
        return Sheet(self._layout.name, _NOTE.format(roots=roots), columns, self._rows(), _CONTENTS)

    def _leading_column(self, name: str) -> Column:
        if name in _NUMBERS:
            return Column(_NUMBERS[name], 15, numeric=True, decimals=4)
        if name in ("source_row", "area_m2"):
            return Column(header("plots", name), 10, numeric=True)
        return Column(header("plots", name), width_for(self._plots[name].unique(), 11) + 1)

    def _rows(self) -> Iterator[Row]:
        for plot in self._plots.iter_rows(named=True):
            leading = [self._leading(name, plot) for name in self._layout.leading]
            yield [*leading, *(self._cell(measure, plot) for measure in self._layout.measures)]

    def _leading(self, name: str, plot: Record) -> Cell:
        position, derived = plot["position"], self._derivations
        match name:
            case "area_m2":
                return Given(plot[name])
            case "cores":
                return Given(derived.cores[position]) if position in derived.cores else None
            case "tree_biomass":
                value = self._basis.tree_biomass_t_ha[plot["campaign"], plot["plot"]]
                return Live(derived.tree_biomass[position], value) if position in derived.tree_biomass else Given(value)
        return plot[name]

    def _value(self, measure: Measure, campaign: str, plot: Record) -> float | None:
        if measure.minus_campaign is not None:
            if (measure.minus_campaign, plot["stratum"], plot["plot"]) not in self._positions:
                return None
            now, before = (self._value(measure.parts()[0], each, plot) for each in (campaign, measure.minus_campaign))
            return None if now is None or before is None else now - before
        values = [
            self._basis.carbon_tc_ha[pool, measure.depths].get((campaign, plot["plot"])) for pool in measure.pools
        ]
        known = [value for value in values if value is not None]
        return sum(known) if len(known) == len(values) else None

    def _cell(self, measure: Measure, plot: Record) -> Cell:
        layout, position = self._layout, plot["position"]
        if (plot["campaign"], plot["stratum"]) not in layout.wanted[measure]:
            return None
        value, parts = self._value(measure, plot["campaign"], plot), measure.parts()
        if value is None:
            return None
        if measure.minus_campaign is not None:
            before = self._positions[measure.minus_campaign, plot["stratum"], plot["plot"]]
            return Live(f"{layout.cell(parts[0], position)}-{layout.cell(parts[0], before)}", value)
        if parts:
            return Live("+".join(layout.cell(part, position) for part in parts), value)
        (pool,) = measure.pools
        if pool in ("trees", "roots"):
            biomass = layout.cell("tree_biomass", position)
            return Live(f"{self._roots.format(biomass) if pool == 'roots' else biomass}*{self._fraction}", value)
        formula = self._derivations.carbon.get((pool, measure.depths), {}).get(position)
        return Live(formula, value) if formula else Given(value)


def _header(measure: Measure) -> Text:
    words = capitalised(joined_words([label for pool, label in POOLS.items() if pool in measure.pools], " + "))
    if measure.depths:
        words = joined_words([words, depth_words(measure.depths)], ", ")
    if measure.minus_campaign is not None:
        words = _CHANGE.format(pools=words, campaign=measure.minus_campaign)
    return Text.verbatim("{words} (t C/ha)").format(words=words)
