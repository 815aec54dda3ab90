"""The errors of single stems, drawn many times and summed to plots (after Réjou-Méchain et al. 2017)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np
import polars as pl

from ...schema.inventory_results import ErrorSource, HeightModels
from ...schema.settings.inventory import MonteCarlo
from ...schema.trace import Formula, TreeEquation
from ..allometry import columns_of
from ..formula import evaluate
from ..trees import T_HA_PER_KG_M2
from .heights import Array, predict_height_m

STEM_SOURCES: tuple[ErrorSource, ...] = ("diameter", "height", "density", "allometry")

# Chave et al. 2004, as BIOMASS applies it: a small error on most diameters, and a gross one on the rest.
_SMALL_ERROR_CM, _SMALL_ERROR_SLOPE = 0.0904, 0.0062
_GROSS_ERROR_CM, _GROSS_SHARE = 4.64, 0.05
# Spread within a taxon of each rank in the Global Wood Density Database (Zanne et al. 2009), as BIOMASS gives it.
DENSITY_SD = {"species": 0.0708, "genus": 0.0941, "family": 0.1234}
# No error takes a value further than this from its record: some equations turn upward at tiny diameters.
_LIMITS = {"dbh_cm": (0.5, 2.0), "height_m": (0.1, 3.0), "wood_density": (0.1, 3.0)}
_SOURCE_OF: dict[str, ErrorSource] = {"dbh_cm": "diameter", "height_m": "height", "wood_density": "density"}
_BITS = 12
_LEVELS = 2**_BITS
_CACHED_CELLS, _BLOCK_CELLS = 100_000, 250_000
_NUDGE = 1e-4


@cache
def _normal_quantiles() -> Array:
    """A look-up here is several times faster than a normal draw. The table ends at ±3.7 standard deviations."""
    return np.array([NormalDist().inv_cdf((level + 0.5) / _LEVELS) for level in range(_LEVELS)])


def _look_up(table: Array, levels: np.ndarray) -> Array:
    return table.take(levels.astype(np.intp), mode="clip")


def _with_products(formula: Formula) -> Formula:
    """Squares and cubes multiplied out, which is many times faster than a general power."""
    if not isinstance(formula, list) or formula[0] == "column":
        return formula
    operation, *operands = formula[0], *map(_with_products, formula[1:])
    if operation != "^" or operands[1] not in (2, 3):
        return [operation, *operands]
    square = ["*", operands[0], operands[0]]
    return square if operands[1] == 2 else ["*", square, operands[0]]


@dataclass(frozen=True)
class PlotDraws:
    """Some plots of one stratum. Arrays have a row for each plot and a column for each draw, in t/ha."""

    plots: pl.DataFrame
    """campaign, stratum, plot and biomass_t_ha."""
    errors: Array
    """Of all sources together, through the equations themselves."""
    by_source: Mapping[ErrorSource, Array]
    """Of each source alone, to first order."""


class StemErrors:
    """`stems` are weighed, with `expansion_m2`, `density_sd`, `height_model` (an index or null) and `individual`.

    Stems with one `individual` number are one tree in several campaigns, and keep their density and allometry errors.
    """

    def __init__(
        self,
        options: MonteCarlo,
        equations: Sequence[TreeEquation],
        height_models: Sequence[HeightModels],
        random: np.random.Generator,
    ) -> None:
        self._options, self._height_models, self._random = options, height_models, random
        self._formulas = [_with_products(equation.formula) for equation in equations]
        self._columns = [columns_of(equation.formula) for equation in equations]
        scatter = options.allometry_residual_sd
        self._residuals = np.exp(scatter * _normal_quantiles() - scatter**2 / 2)
        bias = options.allometry_bias_sd_pct / 100
        self._equation_bias = random.lognormal(-(bias**2) / 2, bias, (len(equations), options.draws))
        self._model_bias = random.standard_normal((len(height_models), options.draws))

    def plot_draws(self, stems: pl.DataFrame) -> Iterator[PlotDraws]:
        """Blocks of whole plots, so that memory does not grow with their number."""
        plots_in_block = max(1, _BLOCK_CELLS // self._options.draws)
        blocks = stems.with_columns(block=pl.col("plot").rank("dense").over("stratum") // plots_in_block)
        for _, block in blocks.group_by("stratum", "block", maintain_order=True):
            yield self._block(block)

    def _block(self, stems: pl.DataFrame) -> PlotDraws:
        draws = self._options.draws
        at_once = max(1, _CACHED_CELLS // draws)
        individual = pl.col("individual").rank("dense").cast(pl.Int64) - 1
        stems = stems.with_columns(
            row=pl.struct("campaign", "plot").rank("dense").cast(pl.Int64) - 1,
            chunk=individual // at_once,
            individual=individual % at_once,
            per_ha=T_HA_PER_KG_M2 / pl.col("expansion_m2"),
        ).sort("chunk", "equation", "height_model", "row", maintain_order=True)
        plots = stems.unique("row").sort("row").select("campaign", "stratum", "plot")
        numbers = {name: stems[name].to_numpy() for name, dtype in stems.schema.items() if dtype.is_numeric()}
        numbers |= self._slopes(stems, numbers)
        sums = {source: np.zeros((plots.height, draws)) for source in (*STEM_SOURCES, "all")}
        lasting = np.empty(0)
        runs = stems.select(pl.struct("chunk", "equation", "height_model").rle()).to_series().struct.unnest()
        start, chunk = 0, None
        for length, run in runs.iter_rows():
            if run["chunk"] != chunk:
                chunk, lasting = run["chunk"], self._levels((2, at_once, draws))
            part = {name: values[start : start + length, None] for name, values in numbers.items()}
            rows, firsts, counts = np.unique(part["row"], return_index=True, return_counts=True)
            masses = self._masses_kg(part, run["equation"], run["height_model"], lasting[:, part["individual"][:, 0]])
            for source, (factor, drawn) in masses.items():
                weights = (factor * part["per_ha"])[:, 0]
                for row, first, last in zip(rows, firsts, firsts + counts, strict=True):
                    sums[source][row] += np.einsum("s,sd", weights[first:last], drawn[first:last])
            start += length
        biomass_t_ha = np.bincount(numbers["row"], numbers["biomass_kg"] * numbers["per_ha"])
        # Errors raise the mean of a convex equation. Scaling that away keeps the interval from favouring the project.
        means = sums["all"].mean(axis=1)
        scale = np.divide(biomass_t_ha, means, out=np.zeros_like(means), where=means > 0)
        return PlotDraws(
            plots.with_columns(biomass_t_ha=biomass_t_ha),
            (sums["all"] - means[:, None]) * scale[:, None],
            {source: sums[source] - sums[source].mean(axis=1, keepdims=True) for source in STEM_SOURCES},
        )

    def _slopes(self, stems: pl.DataFrame, numbers: Mapping[str, Array]) -> dict[str, Array]:
        """How each stem's mass moves with a relative change in each measure, and a modelled height with diameter."""
        slopes: dict[str, Array] = {f"slope.{name}": np.zeros(stems.height) for name in (*_SOURCE_OF, "model")}
        for equation, model, rows in stems.with_row_index().group_by("equation", "height_model").agg("index").rows():
            alike = {name: values[rows] for name, values in numbers.items()}
            if model is not None:
                fit, dbh_cm = self._height_models[model].fit, alike["dbh_cm"]
                rise = predict_height_m(fit, dbh_cm * (1 + _NUDGE)) / predict_height_m(fit, dbh_cm) - 1
                alike["slope.model"] = slopes["slope.model"][rows] = rise / _NUDGE
            for name in _SOURCE_OF.keys() & self._columns[equation]:
                above, below = (self._mass_kg(alike, equation, model, {name: 1 + step}) for step in (_NUDGE, -_NUDGE))
                slopes[f"slope.{name}"][rows] = (above - below) / (2 * _NUDGE)
        return slopes

    def _levels(self, shape: tuple[int, ...]) -> np.ndarray:
        size = math.prod(shape)
        bits = self._random.bit_generator.random_raw(-(-size // 4))
        return np.asarray(bits, "<u8").view("<u2")[:size].reshape(shape) >> (16 - _BITS)

    def _normal(self, stems: int) -> Array:
        return _look_up(_normal_quantiles(), self._levels((stems, self._options.draws)))

    def _diameter_error(self, dbh_cm: Array) -> Array:
        """As a share of the diameter, like the other errors."""
        normal = self._normal(len(dbh_cm))
        if self._options.diameter_sd_cm is not None:
            return normal * (self._options.diameter_sd_cm / dbh_cm)
        is_gross = self._levels(normal.shape) < _GROSS_SHARE * _LEVELS
        return normal * np.where(is_gross, _GROSS_ERROR_CM / dbh_cm, _SMALL_ERROR_SLOPE + _SMALL_ERROR_CM / dbh_cm)

    def _height_error(self, height_m: Array, model: int | None) -> Array:
        normal = self._normal(len(height_m))
        if model is None:
            return normal * (self._options.height_sd_pct / 100)
        models = self._height_models[model]
        fit = models.fit
        scatter = fit.rse_m / height_m if fit.rse_log is None else np.sqrt(np.expm1(fit.rse_log**2))
        # The curve's own level is uncertain too, and all the stems that it fills share that error.
        return (normal + self._model_bias[model] / np.sqrt(models.trees)) * scatter

    def _mass_kg(
        self, stems: Mapping[str, Array], equation: int, model: int | None, factors: Mapping[str, Array | float]
    ) -> Array:
        values = {name: stems[name] for name in self._columns[equation]}
        values |= {name: stems[name] * factor for name, factor in factors.items()}
        if model is not None and "dbh_cm" in factors and "height_m" in self._columns[equation]:
            values["height_m"] = values["height_m"] * (1 + stems["slope.model"] * (factors["dbh_cm"] - 1))
        with np.errstate(all="ignore"):
            return np.fmax(evaluate(self._formulas[equation], values), 0)

    def _masses_kg(
        self, stems: Mapping[str, Array], equation: int, model: int | None, lasting: np.ndarray
    ) -> dict[str, tuple[Array | float, Array]]:
        """For `all` and for each source, two factors whose product is each stem's mass, or its error, in each draw."""
        used, errors = self._columns[equation], {}
        if "dbh_cm" in used:
            errors["dbh_cm"] = self._diameter_error(stems["dbh_cm"])
        if "height_m" in used:
            errors["height_m"] = self._height_error(stems["height_m"], model)
        if "wood_density" in used:
            errors["wood_density"] = _look_up(_normal_quantiles(), lasting[0]) * (
                stems["density_sd"] / stems["wood_density"]
            )
        factors = {name: np.clip(1 + error, *_LIMITS[name]) for name, error in errors.items()}
        residuals = _look_up(self._residuals, lasting[1]) * self._equation_bias[equation]
        masses: dict[str, tuple[Array | float, Array]] = {
            "all": (1.0, self._mass_kg(stems, equation, model, factors) * residuals),
            "allometry": (stems["biomass_kg"], residuals),
        }
        return masses | {_SOURCE_OF[name]: (stems[f"slope.{name}"], factor) for name, factor in factors.items()}
