"""A period's calculation run again from its trace, with some inputs changed."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...schema.trace import FromCell, FromSample, Origin, Trace, operands
from ..formula import evaluate

NET = "net_tco2e"
CREDITS = "vintages.credits"


class Replay:
    """The sum of one quantity's steps, as a function of the trace's inputs."""

    def __init__(self, trace: Trace, quantity: str) -> None:
        self.steps = trace.steps
        self._targets = trace.find(quantity)
        self._reads: dict[int, list[int]] = {}
        waiting = list(self._targets)
        while waiting:
            if (index := waiting.pop()) not in self._reads:
                self._reads[index] = operands(self.steps[index].formula)
                waiting += self._reads[index]
        self._reads = dict(sorted(self._reads.items()))
        self._last_reader = {read: index for index, reads in self._reads.items() for read in reads}

    def inputs(self) -> Iterator[tuple[int, Origin]]:
        """The given values that the quantity rests on."""
        return ((index, origin) for index in self._reads if (origin := self.steps[index].origin))

    def samples(self, statistic: str) -> dict[int, FromSample]:
        return {
            index: origin
            for index, origin in self.inputs()
            if isinstance(origin, FromSample) and origin.statistic == statistic
        }

    def cells(self, column: str) -> dict[int, FromCell]:
        return {
            index: origin for index, origin in self.inputs() if isinstance(origin, FromCell) and origin.column == column
        }

    def certain(self) -> dict[int, float]:
        """The inputs that leave nothing for an uncertainty discount to take."""
        stated = [index for index, _ in self.inputs() if self.steps[index].quantity.endswith("uncertainty_pct")]
        return dict.fromkeys([*self.samples("variance"), *stated], 0.0)

    def __call__(self, changed: Mapping[int, Any]) -> Any:
        """`changed` gives numbers, or arrays of draws, by step."""
        values = dict(changed)
        for index, reads in self._reads.items():
            if index not in values and any(read in values for read in reads):
                known = {read: values.get(read, self.steps[read].value) for read in reads}
                values[index] = evaluate(self.steps[index].formula or 0.0, known)
                for read in reads:
                    if self._last_reader[read] == index and read not in self._targets:
                        values.pop(read, None)
        return sum(values.get(index, self.steps[index].value) for index in self._targets)
