"""Two JSON values, compared as figures and facts."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

# Another processor's exp() or pow() may differ in the last digits. Whole numbers, credits among them, must be equal.
RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-9, 1e-6

# The fields that name an item of a list, so that one missing item is one difference.
_IDENTITIES = (
    ("id",),
    ("year",),
    ("period",),
    ("ruling",),
    ("campaign", "stratum", "pool"),
    ("code", "table", "column", "accepted"),
    ("activity", "part", "stratum", "pool"),
)


@dataclass(frozen=True)
class Unequal:
    path: str
    packaged: Any
    expected: Any
    is_new_field: bool = False
    """The package has no such field at all, as one from an earlier release may not."""


def is_close(first: float, second: float, tolerance: float = ABSOLUTE_TOLERANCE) -> bool:
    try:
        return math.isclose(first, second, rel_tol=RELATIVE_TOLERANCE, abs_tol=tolerance)
    except OverflowError:
        return False


def differing(
    packaged: Any, expected: Any, path: str = "", *, wording: bool = True, tolerance: float = ABSOLUTE_TOLERANCE
) -> Iterator[Unequal]:
    def inner(first: Any, second: Any, name: object) -> Iterator[Unequal]:
        return differing(first, second, _joined(path, name), wording=wording, tolerance=tolerance)

    match packaged, expected:
        case {"en": _, "es": _}, {"en": _, "es": _} if not wording:
            return
        case dict(), dict():
            for key in {**expected, **packaged}:
                if key not in packaged:
                    yield Unequal(_joined(path, key), None, expected[key], is_new_field=True)
                elif wording or key != "reference":
                    yield from inner(packaged[key], expected.get(key), key)
        case list(), list():
            first, second = _by_name(packaged, expected)
            for name in {**second, **first}:
                yield from inner(first.get(name), second.get(name), name)
        case (int() | float(), float()) if not isinstance(packaged, bool):
            if not is_close(packaged, expected, tolerance):
                yield Unequal(path, packaged, expected)
        case _ if packaged != expected or isinstance(packaged, bool) != isinstance(expected, bool):
            yield Unequal(path, packaged, expected)


def _joined(path: str, name: object) -> str:
    return f"{path}.{name}" if path else str(name)


def _by_name(first: list[Any], second: list[Any]) -> list[Mapping[Any, Any]]:
    for fields in _IDENTITIES:
        if all(isinstance(item, dict) and item.keys() >= set(fields) for item in (*first, *second)):
            named = [{_name(item, fields): item for item in items} for items in (first, second)]
            if list(map(len, named)) == [len(first), len(second)]:
                return list(named)
    return [dict(enumerate(items)) for items in (first, second)]


def _name(item: Mapping[str, Any], fields: tuple[str, ...]) -> str:
    return ".".join(str(item[field]) for field in fields if item[field] is not None)


def with_source_names(value: Any, names: Mapping[int, str]) -> Any:
    """Each warehouse numbers its sources in the order in which it met them, so they are compared by name."""
    if isinstance(value, list):
        return [with_source_names(each, names) for each in value]
    if not isinstance(value, dict):
        return value
    return {
        key: names.get(each) if key == "source_id" and isinstance(each, int) else with_source_names(each, names)
        for key, each in value.items()
    }
