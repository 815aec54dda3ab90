"""The names by which `explain` takes a figure: its path in results.json, or a step of the trace."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from ..schema.findings import UsageError
from ..schema.results import Figures, Results
from ..schema.text import Text
from ..schema.trace import Quantity, Step, Trace

# The fields that name an item of a list, in place of its position.
_KEYS = {
    "vintages": ("year",),
    "stocks": ("campaign", "stratum", "pool"),
    "other_readings": ("ruling",),
    "history": ("period",),
}
_NOT_FIGURES = ("format", "version", "final_version", "year")
# Figures that only add up the vintages' own, and so have no step in the trace.
_TOTALS = {
    "credits": ("vintages.credits", Text("Credits of the period", "Créditos del periodo")),
    "restatement.credits_on_record": (
        "vintages.credits_on_record",
        Text("Credits on record", "Créditos registrados"),
    ),
    "restatement.recalculated_credits": (
        "vintages.recalculated_credits",
        Text("Credits as now calculated", "Créditos según el cálculo actual"),
    ),
}


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    step: int | None
    in_results: bool = True
    earlier: tuple[str, int, str] | None = None
    """The period, version and figure that it repeats."""

    @property
    def part(self) -> str:
        return self.name.partition(".")[0]


def step_name(quantity: str, scope: Mapping[str, str]) -> str:
    """As results.json would nest it: `vintages.2021.credits`."""
    group, _, field = quantity.rpartition(".")
    return ".".join(filter(None, (group, *scope.values(), field)))


def with_totals(trace: Trace) -> Trace:
    steps, quantities = list(trace.steps), dict(trace.quantities)
    for name, (summed, label) in _TOTALS.items():
        if parts := trace.find(summed):
            like = quantities[summed]
            quantities[name] = Quantity(
                name=name, topic="credits", symbol=f"Σ{like.symbol}", label=label, unit=like.unit
            )
            value = sum(steps[index].value for index in parts)
            steps.append(Step(quantity=name, scope={}, value=value, formula=["sum", *(["step", at] for at in parts)]))
    return trace.model_copy(update={"steps": steps, "quantities": quantities})


class FigureIndex:
    def __init__(self, results: Results, trace: Trace) -> None:
        self.step_names = _unique([step_name(step.quantity, step.scope) for step in trace.steps])
        self.figures: dict[str, Figure] = {}
        self._by_position: dict[str, Figure] = {}
        self._results = results
        self._steps = {(step.quantity, frozenset(step.scope.items())): at for at, step in enumerate(trace.steps)}
        for figure, positional in self._walk(results.model_dump(mode="json"), [], "", (), {}):
            self.figures.setdefault(figure.name, figure)
            self._by_position[positional] = figure
        for index, (name, step) in enumerate(zip(self.step_names, trace.steps, strict=True)):
            self.figures.setdefault(name, Figure(name, step.value, index, in_results=name == "credits"))

    def find(self, asked: str) -> Figure | None:
        """A number in square brackets is a position. After a dot, it is a name if there is one, such as a year."""
        asked = asked.strip().removeprefix("$").removeprefix(".")
        positional = re.sub(r"\.(\d+)(?=\.|$)", r"[\1]", asked)
        candidates = (self.figures.get(asked), self._by_position.get(asked), self.figures.get(_dotted(asked)))
        return next(filter(None, candidates), self._by_position.get(positional))

    def beneath(self, asked: str) -> list[Figure]:
        """The figures of a part of results.json, such as `vintages.2021` or `stocks[0]`."""
        by_position = [each for path, each in self._by_position.items() if path.startswith(f"{asked}.")]
        return by_position or [each for name, each in self.figures.items() if name.startswith(f"{_dotted(asked)}.")]

    def unknown(self, asked: str) -> UsageError:
        results = self._results
        if getattr(results, asked.partition(".")[0], "") is None:
            hint = Text(" Its `{part}` is null.", " Su `{part}` es nulo.").format(part=asked.partition(".")[0])
        else:
            near = get_close_matches(_dotted(asked), self.figures, n=3)
            hint = Text(" Did you mean {near}?", " ¿Quiso decir {near}?").format(near=" / ".join(near)) if near else ""
        missing = Text(
            'Version {version} of {period} has no figure "{asked}".{hint} `landmrv explain DIR` lists its figures.',
            "La versión {version} de {period} no tiene la cifra «{asked}».{hint} `landmrv explain DIR` las lista.",
        )
        return UsageError(missing.format(version=results.version, period=results.period, asked=asked, hint=hint))

    def _walk(
        self, node: Any, names: list[str], positional: str, fields: tuple[str, ...], scope: dict[str, str]
    ) -> Iterator[tuple[Figure, str]]:
        if isinstance(node, dict):
            for field, child in node.items():
                if field not in _NOT_FIGURES:
                    path = f"{positional}.{field}" if positional else field
                    yield from self._walk(child, [*names, field], path, (*fields, field), scope)
        elif isinstance(node, list):
            keys = _KEYS.get(fields[-1], ()) if fields[0] in _KEYS else ()
            for position, item in enumerate(node):
                own = {key: str(item[key]) for key in keys}
                named = [*names, *(own.values() or [str(position)])]
                yield from self._walk(item, named, f"{positional}[{position}]", fields, scope | own)
        elif isinstance(node, int | float) and not isinstance(node, bool):
            key = (".".join(fields), frozenset(scope.items()))
            step = self._steps.get(key) if fields[0] in Figures.model_fields else None
            earlier = None
            if fields[0] == "history":
                version = next(each.version for each in self._results.history if each.period == scope["period"])
                earlier = (scope["period"], version, ".".join(names[2:]))
            yield Figure(".".join(names), node, step, earlier=earlier), positional


def _dotted(asked: str) -> str:
    return re.sub(r"\[[\"']?([^\]\"']*)[\"']?\]", r".\1", asked)


def _unique(names: list[str]) -> list[str]:
    """Users' names may hold dots, and so make two steps' names alike."""
    counts: dict[str, int] = {}
    unique = []
    for name in names:
        counts[name] = counts.get(name, 0) + 1
        unique.append(name if counts[name] == 1 else f"{name}~{counts[name]}")
    return unique
