"""The sheet of each stratum's plot statistics."""

from collections.abc import Mapping

from ...schema.text import Language, Text
from ...schema.trace import Sample, Trace
from ..record_guide import header
from ..sections.parameters import STATISTICS, sample_pools
from ..sections.stocks import POOL
from .grid import Cell, Column, Given, Live, Row, Sheet, address, on_sheet, width_for
from .parameters import RULINGS
from .plot_layout import PlotLayout

_NAME = Text("Strata", "Estratos")
_NOTE = Text(
    "The count, mean and sample variance of each stratum's plots. Two campaigns joined by − stand for the change in "
    "the plots that were measured in both.",
    "El número, la media y la varianza muestral de las parcelas de cada estrato. Dos campañas unidas por − indican el "
    "cambio en las parcelas que se midieron en ambas.",
)
_CONTENTS = Text(
    "Each stratum's count of plots, mean and variance", "El número de parcelas, la media y la varianza de cada estrato"
)
_FUNCTIONS = {"count": "COUNT", "mean": "AVERAGE", "variance": "VAR"}
_FIRST_STATISTIC = 3


class SampleSheet:
    def __init__(
        self, trace: Trace, samples: Mapping[Sample, Mapping[str, int]], layout: PlotLayout | None, language: Language
    ) -> None:
        """Without a layout of plots, the statistics are inputs."""
        self.name = _NAME.of(language)
        self.of_step: dict[int, str] = {}
        self._rows: list[Row] = []
        for position, (sample, steps) in enumerate(samples.items()):
            cells: list[Cell] = []
            for column, (statistic, function) in enumerate(_FUNCTIONS.items(), _FIRST_STATISTIC):
                if statistic not in steps:
                    cells.append(None)
                    continue
                step = trace.steps[steps[statistic]]
                self.of_step[steps[statistic]] = on_sheet(self.name, address(column, position))
                is_result = step.quantity == "stocks.mean_tc_ha"
                cells.append(
                    Live(f"{function}({layout.cells(sample)})", step.value, is_result) if layout else Given(step.value)
                )
            rulings = dict.fromkeys(ruling for index in steps.values() for ruling in trace.steps[index].rulings)
            campaign = " − ".join(filter(None, (sample.campaign, sample.minus_campaign)))
            stratum = " · ".join(filter(None, (sample.stratum, sample.soil_unit)))
            self._rows.append([campaign, stratum, sample_pools(sample), *cells, " ".join(rulings)])

    def sheet(self) -> Sheet:
        columns = [
            Column(header("plots", name), width_for((str(row[index]) for row in self._rows), 14))
            for index, name in enumerate(("campaign", "stratum"))
        ]
        columns += [
            Column(POOL, 26),
            *(Column(STATISTICS[name], 20, numeric=True, decimals=0 if name == "count" else 4) for name in _FUNCTIONS),
        ]
        return Sheet(self.name, _NOTE, [*columns, Column(RULINGS, 14)], self._rows, _CONTENTS)
