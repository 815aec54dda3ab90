"""Financial indicators of yearly cash flows. The first flow is at year 0, and so is not discounted."""

import math
from collections.abc import Sequence
from itertools import accumulate

import numpy as np


def net_present_value(flows: Sequence[float], rate: float) -> float:
    return math.fsum(flow / (1 + rate) ** year for year, flow in enumerate(flows))


def internal_rate_of_return(flows: Sequence[float]) -> float | None:
    """The rate at which the NPV is zero; None if there is none, or more than one."""
    # With x = 1 + rate, NPV × x^n is the polynomial whose coefficients are the flows.
    growths = [float(root.real) for root in np.roots(flows) if abs(root.imag) < 1e-9 and root.real > 0]
    return growths[0] - 1 if len(growths) == 1 else None


def payback_years(flows: Sequence[float]) -> int | None:
    """The year from which the running balance is never again negative; None if it ends so."""
    in_debt = [year for year, balance in enumerate(accumulate(flows)) if round(balance, 6) < 0]
    if not in_debt:
        return 0
    return None if in_debt[-1] == len(flows) - 1 else in_debt[-1] + 1
