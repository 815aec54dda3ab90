"""A map's accuracy, and its areas adjusted for its errors, from a sample stratified by its classes.

Equation numbers are those of Olofsson et al. 2014, Remote Sensing of Environment 148: 42-57.
"""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from ..schema.map_results import Accuracy, ClassAccuracy

_Z_95 = NormalDist().inv_cdf(0.975)
# With fewer, a class has no variance.
FEWEST_POINTS = 2


def undersampled(mapped_ha: Sequence[float], counts: Sequence[Sequence[int]]) -> list[int]:
    """The mapped classes that have too few points for `assess`."""
    return [index for index, row in enumerate(counts) if mapped_ha[index] > 0 and sum(row) < FEWEST_POINTS]


def assess(names: Sequence[str], mapped_ha: Sequence[float], counts: Sequence[Sequence[int]]) -> Accuracy:
    """`counts` has map classes in rows and reference classes in columns. A class may have no mapped area."""
    total_ha, points = sum(mapped_ha), np.sum(counts, axis=1)[:, None]
    weights = np.array(mapped_ha)[:, None] / total_ha
    shares = np.array(counts) / np.maximum(points, 1)
    share_variances = shares * (1 - shares) / np.maximum(points - 1, 1)
    cells, variances = weights * shares, weights**2 * share_variances  # Eq. 4, and the terms of Eq. 5, 7 and 10
    classes: list[ClassAccuracy] = []
    for index, name in enumerate(names):
        share, variance, own = cells[:, index].sum(), variances[:, index].sum(), variances[index, index]
        users = (shares[index, index], share_variances[index, index]) if points[index, 0] else None  # Eq. 2, 6
        producers = None
        if share > 0:  # Eq. 3, 7
            found = cells[index, index] / share
            producers = found, ((1 - found) ** 2 * own + found**2 * max(variance - own, 0)) / share**2
        classes.append(
            ClassAccuracy(
                name=name,
                points=int(points[index, 0]),
                mapped_ha=mapped_ha[index],
                area_ha=total_ha * share,
                se_ha=total_ha * variance**0.5,
                ci95_ha=total_ha * variance**0.5 * _Z_95,
                users_accuracy_pct=users and 100 * users[0],
                users_ci95_pct=users and _half_width_pct(users[1]),
                producers_accuracy_pct=producers and 100 * producers[0],
                producers_ci95_pct=producers and _half_width_pct(producers[1]),
            )
        )
    return Accuracy(
        # Rounded, so that a map exactly at a threshold does not pass or fail by a float's last digit.
        overall_accuracy_pct=round(100 * float(np.trace(cells)), 10),
        overall_ci95_pct=_half_width_pct(np.trace(variances)),
        classes=classes,
        counts=[list(row) for row in counts],
    )


def _half_width_pct(variance: float) -> float:
    return 100 * _Z_95 * variance**0.5
