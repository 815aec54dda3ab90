"""A figure's steps, followed back through the trace, nearest first."""

import shlex
from collections import deque
from collections.abc import Sequence

from ..reports.notation import unit_words
from ..reports.plain_working import PlainWorking
from ..reports.trace_guide import reference_words, scope_words
from ..schema.explanation import ExplainedStep, Place
from ..schema.results import Results
from ..schema.trace import FromCell, FromDefault, FromPeriod, FromSample, Sample, Step, operands
from .explain_figures import step_name


def repeated_figure(results: Results, step: Step) -> tuple[str, int, str] | None:
    """The period, version and figure that a step takes its value from."""
    if not isinstance(origin := step.origin, FromPeriod):
        return None
    version = origin.version or next(each.version for each in results.history if each.period == origin.period)
    scope = {key: value for key, value in step.scope.items() if key != "period"}
    return origin.period, version, step_name(origin.quantity, scope)


class StepWalk:
    def __init__(
        self, working: PlainWorking, results: Results, names: Sequence[str], depth: int | None, most: int | None
    ) -> None:
        """Follows `depth` levels, and the first `most` inputs of each step."""
        self._working, self._results, self._names = working, results, names
        self._depth, self._most = depth, most
        self.samples: dict[Sample, int] = {}
        """Those that were reached, each with the level of its plots."""

    def steps(self, root: int) -> list[ExplainedStep]:
        levels, waiting, steps = {root: 0}, deque([root]), []
        while waiting:
            index = waiting.popleft()
            step, level = self._working.trace.steps[index], levels[index]
            is_followed = self._depth is None or level < self._depth
            for read in operands(step.formula)[: self._most] if is_followed else ():
                if read not in levels:
                    levels[read] = level + 1
                    waiting.append(read)
            if is_followed and isinstance(step.origin, FromSample):
                self.samples.setdefault(step.origin.sample, level + 1)
            steps.append(self._explained(index, is_followed))
        return steps

    def _explained(self, index: int, is_followed: bool) -> ExplainedStep:
        working = self._working
        step = working.trace.steps[index]
        quantity = working.trace.quantities[step.quantity]
        described = ExplainedStep(
            figure=self._names[index],
            label=" · ".join(filter(None, (working.words(quantity.label), working.words(scope_words(step))))),
            scope=step.scope,
            symbol=quantity.symbol,
            value=step.value,
            unit=working.words(unit_words(quantity.unit)),
            rulings=list(step.rulings),
            reference=working.words(reference_words(quantity.reference)),
        )
        if step.origin is not None:
            return described.model_copy(update=self._given(index, step))
        worked = {
            "number": working.guide.numbers.get(step.quantity),
            "equation": working.symbols(index),
            "with_values": working.values(index),
            "inputs": [self._names[read] for read in operands(step.formula)] if is_followed else None,
        }
        return described.model_copy(update=worked)

    def _given(self, index: int, step: Step) -> dict[str, object]:
        given: dict[str, object] = {"source": self._working.source(index) or None}
        match step.origin:
            case FromCell() as cell:
                given["places"] = [self._place(cell)]
            case FromDefault(chosen_by=cells):
                given["places"] = [self._place(cell) for cell in cells]
            case FromSample(sample=sample) if sample in self.samples:
                given["sample"] = list(self.samples).index(sample)
        if repeated := repeated_figure(self._results, step):
            period, version, figure = repeated
            given["see"] = shlex.join([figure, "--period", period, "--version", str(version)])
        return given

    def _place(self, cell: FromCell) -> Place:
        source = self._working.trace.sources[cell.source_id]
        column = source.headers.get(cell.column, cell.column)
        return Place(file=source.file, sheet=source.sheet, row=cell.row, column=column)
