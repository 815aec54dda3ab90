"""Height-diameter models: the four forms of Réjou-Méchain et al. 2017, fitted by least squares."""

from collections.abc import Sequence
from typing import Any, get_args

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ...schema.inventory_results import HeightClass, HeightFit, HeightModels
from ...schema.settings.inventory import Gaps, HeightForm

Array = NDArray[np.floating[Any]]

MIN_HEIGHTS = 15
_LOG_DEGREES = {"log1": 1, "log2": 2}
_PARAMETERS: dict[HeightForm, int] = {"log1": 2, "log2": 3, "michaelis": 2, "weibull": 3}
_CHART_CLASSES = 20
# Solvers differ between processors in the last digits. Stored coefficients stop well short of those.
_DIGITS = 8


def _curve_m(form: HeightForm, coefficients: Sequence[float], dbh_cm: Array) -> Array:
    """log1 and log2: ln H = a + b ln D (+ c ln² D). Michaelis: H = aD / (b + D). Weibull: H = a(1 − e^−(D/b)^c)."""
    a, b, c = (*coefficients, 0.0)[:3]
    if form == "michaelis":
        return a * dbh_cm / (b + dbh_cm)
    if form == "weibull":
        return -a * np.expm1(-((dbh_cm / b) ** c))
    log_dbh = np.log(dbh_cm)
    return np.exp(a + log_dbh * (b + c * log_dbh))


def predict_height_m(fit: HeightFit, dbh_cm: Array) -> Array:
    """Mean height at a diameter, with Baskerville's correction for the log forms."""
    return _curve_m(fit.form, fit.coefficients, dbh_cm) * float(np.exp((fit.rse_log or 0) ** 2 / 2))


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")


def _coefficients(form: HeightForm, dbh_cm: Array, height_m: Array, weight: Array) -> Array | None:
    """Least squares on each diameter's weighted mean has the same solution as on the trees, and is far smaller."""
    diameters, which = np.unique(dbh_cm, return_inverse=True)
    if len(diameters) <= _PARAMETERS[form]:
        return None
    weights = np.bincount(which, weight)
    means = np.bincount(which, weight * (np.log(height_m) if form in _LOG_DEGREES else height_m)) / weights
    scale = np.sqrt(weights / weights.mean())
    if form in _LOG_DEGREES:
        powers = np.vander(np.log(diameters), _PARAMETERS[form], increasing=True)
        solution, _, rank, _ = np.linalg.lstsq(powers * scale[:, None], means * scale)
        return solution if rank == _PARAMETERS[form] else None

    from scipy.optimize import least_squares

    # Solving for logarithms keeps every coefficient positive.
    start = np.log([means.max(), np.median(diameters), 1.0][: _PARAMETERS[form]])
    solved = least_squares(
        lambda logs: (_curve_m(form, np.exp(logs), diameters) - means) * scale,
        start,
        method="lm",
        ftol=1e-14,
        xtol=1e-14,
        max_nfev=2000,
    )
    return np.exp(solved.x) if solved.success else None


def _fit(form: HeightForm, dbh_cm: Array, height_m: Array, trees: Array, weighted: bool) -> HeightFit | None:
    found = _coefficients(form, dbh_cm, height_m, trees * dbh_cm**2 * height_m if weighted else trees)
    if found is None:
        return None
    coefficients = tuple(map(_rounded, found))

    def residual_error(residuals: Array) -> float:
        return _rounded(np.sqrt((trees * residuals**2).sum() / (trees.sum() - len(coefficients))))

    predicted_m, rse_log = _curve_m(form, coefficients, dbh_cm), None
    if form in _LOG_DEGREES:
        rse_log = residual_error(np.log(height_m / predicted_m))
        predicted_m = predicted_m * np.exp(rse_log**2 / 2)
    rse_m = residual_error(height_m - predicted_m)
    if not np.isfinite([*coefficients, rse_m]).all():
        return None
    bias_pct = round(100 * float((trees * predicted_m).sum() / (trees * height_m).sum() - 1), 6)
    return HeightFit(form=form, coefficients=coefficients, rse_m=rse_m, rse_log=rse_log, bias_pct=bias_pct)


def _classes(fit: HeightFit, dbh_cm: Array, height_m: Array, trees: Array) -> list[HeightClass]:
    which = np.digitize(dbh_cm, np.geomspace(dbh_cm.min(), dbh_cm.max(), _CHART_CLASSES + 1)[1:-1])
    totals = zip(*(np.bincount(which, trees * values) for values in (1, dbh_cm, height_m)), strict=True)
    return [
        HeightClass(
            trees=int(count),
            dbh_cm=round(dbh / count, 2),
            height_m=round(height / count, 2),
            modelled_m=round(float(predict_height_m(fit, dbh / count)), 2),
        )
        for count, dbh, height in totals
        if count
    ]


def fit_heights(pairs: pl.DataFrame, gaps: Gaps, stratum: str | None = None) -> HeightModels | None:
    """Every form that the measured `pairs` (dbh_cm, height_m, trees) can bear. None if the wanted one is not."""
    if pairs["trees"].sum() < MIN_HEIGHTS:
        return None
    counted = pairs.group_by("dbh_cm", "height_m").agg(pl.col("trees").sum()).sort("dbh_cm", "height_m")
    dbh_cm, height_m, trees = (column.cast(pl.Float64).to_numpy() for column in counted)
    with np.errstate(all="ignore"):
        tried = [_fit(form, dbh_cm, height_m, trees, gaps.height_weighted) for form in get_args(HeightForm)]
    fits = [fit for fit in tried if fit]
    wanted = [fit for fit in fits if gaps.height_model in (None, "best", fit.form)]
    if not wanted:
        return None
    chosen = min(wanted, key=lambda fit: fit.rse_m)
    return HeightModels(
        stratum=stratum,
        trees=int(trees.sum()),
        min_dbh_cm=dbh_cm[0],
        max_dbh_cm=dbh_cm[-1],
        weighted=gaps.height_weighted,
        fits=fits,
        chosen=chosen.form,
        classes=_classes(chosen, dbh_cm, height_m, trees),
    )
