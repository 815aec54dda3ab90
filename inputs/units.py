"""The units that a header may name, and what each is worth in a column's declared unit."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache

from ..schema.columns import Column
from ..schema.text import fold

_CARBON_IN_CO2 = 12 / 44

# Each kind of quantity: its units' spellings, the usual one first, with their size in one common unit.
_LENGTH = {
    "mm|milímetros|millimetres|millimeters": 0.001,
    "cm|cms|centímetros|centimetres|centimeters": 0.01,
    "dm": 0.1,
    "m|mt|mts|metros|metres|meters": 1,
    "km": 1000,
    "in|inch|inches|pulg|pulgadas": 0.0254,
    "ft|feet|pies": 0.3048,
}
_AREA = {"cm2": 1e-4, "m2|mt2|mts2|metros cuadrados|sq m": 1, "ha|has|hectáreas|hectares": 1e4, "km2": 1e6}
_VOLUME = {"m3|metros cúbicos": 1, "dm3": 1e-3, "cm3": 1e-6}
_MASS = {"g|gr|grs|gramos|grams": 1, "kg|kgs|kilos|kilogramos|kilograms": 1e3, "t|ton|toneladas|tonnes": 1e6}
_DENSITY = {"g/cm3|gr/cm3|g/cc|gr/cc|g/ml|kg/dm3|t/m3|ton/m3|Mg/m3": 1000, "kg/m3|g/dm3|g/l|mg/cm3": 1}
_SHARE = {
    "%|pct|percent|percentage|porcentaje|por ciento|g/100g|0-100": 1,
    "fraction|fracción|proportion|proporción|g/g|kg/kg|0-1": 100,
    "g/kg|mg/g": 0.1,
}
_ANGLE = {"degrees|°|º|deg|grados|decimal|decimal degrees|grados decimales|dd|WGS 84": 1}
_TIME = {"years|yr|yrs|años": 12, "months|meses": 1}
_BIOMASS = {"t/ha|ton/ha|Mg/ha": 1, "kg/ha": 1e-3, "kg/m2": 10, "g/m2": 0.01}
_CARBON = {
    "t C/ha|ton C/ha|Mg C/ha|t/ha|ton/ha|Mg/ha": 1,
    "kg C/m2|kg/m2": 10,
    "kg C/ha|kg/ha": 1e-3,
    "t CO2e/ha|t CO2/ha|t CO2eq/ha|Mg CO2e/ha": _CARBON_IN_CO2,
}


def _yearly(units: Mapping[str, float]) -> dict[str, float]:
    return {
        "|".join(f"{unit}/{year}" for unit in spellings.split("|") for year in ("yr", "year", "año")): size
        for spellings, size in units.items()
    }


_QUANTITIES: tuple[Mapping[str, float], ...] = (
    *(_LENGTH, _AREA, _VOLUME, _MASS, _DENSITY, _SHARE, _ANGLE, _TIME, _BIOMASS, _CARBON),
    *map(_yearly, (_LENGTH, _BIOMASS, _CARBON)),
)


def unit_key(unit: str) -> str:
    """The same for `g/cm³`, `g cm-3` and `g_cm3`."""
    plain = unicodedata.normalize("NFKC", unit.replace("º", "°")).replace("%", " pct ").replace("°", " deg ")
    words = fold(re.sub(r"(?<=[^\W\d])\^?[-−]1\b", "", plain)).split("_")
    return "".join(words[1:] if words[0] in ("en", "in") and len(words) > 1 else words)


@cache
def _sizes(declared: str) -> tuple[dict[str, float], list[str]]:
    """The size of each unit like `declared`, by key, and their usual spellings."""
    for units in _QUANTITIES:
        usual = [spellings.split("|")[0] for spellings in units]
        if declared in usual:
            return {unit_key(each): size for spellings, size in units.items() for each in spellings.split("|")}, usual
    return {unit_key(declared): 1}, [declared]


@cache
def _every_key() -> set[str]:
    return {unit_key(each) for units in _QUANTITIES for spellings in units for each in spellings.split("|")}


def is_unit(text: str) -> bool:
    return unit_key(text) in _every_key()


def declared_unit(column: Column) -> str | None:
    """A ratio is declared with no unit; it is a fraction, which people also write as a percentage."""
    is_ratio = column.kind == "number" and (column.maximum or math.inf) <= 2
    return column.unit or ("fraction" if is_ratio else None)


def factor(unit: str, declared: str) -> float | None:
    """What a number in `unit` is multiplied by to be in `declared`; None if they measure different things."""
    sizes, _ = _sizes(declared)
    size = sizes.get(unit_key(unit))
    return None if size is None else float(f"{size / sizes[unit_key(declared)]:.15g}")


def agreed_factor(named: Iterable[str | None], declared: str) -> float | None:
    """The `factor` of a column whose unit may be named in several places; None unless they all give the same."""
    factors = {factor(unit, declared) for unit in named if unit} or {1.0}
    return factors.pop() if len(factors) == 1 else None


def units_like(declared: str) -> list[str]:
    return _sizes(declared)[1]
