"""What the uncertainty discounts cost a period, and what more plots would win back."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence

from ...schema.inventory_results import DiscountCost, PlotScenario, StratumPlots
from ...schema.trace import Trace
from .replay import CREDITS, NET, Replay

# Stands for "any number". The search for enough plots gives up well before, at a number that no crew would lay.
_ENDLESS_PLOTS = 10**12
_MOST_TIMES_MORE = 100
_STEPS = 20


def discount_cost(period: str, trace: Trace, strata: Sequence[StratumPlots]) -> DiscountCost:
    """An added plot samples every pool, and leaves its stratum's means and deviations as they are."""
    net, credits = Replay(trace, NET), Replay(trace, CREDITS)
    campaigns = {each.stratum: each.campaign for each in strata}
    counts = {
        index: origin.sample.stratum
        for index, origin in credits.samples("count").items()
        if origin.sample.campaign == campaigns.get(origin.sample.stratum)
    }
    now = {each.stratum: each.plots for each in strata if each.stratum in counts.values()}

    def counting(plots: Mapping[str, int]) -> dict[int, float]:
        return {index: trace.steps[index].value + plots[stratum] - now[stratum] for index, stratum in counts.items()}

    issued = round(credits({}))

    def won(plots: Mapping[str, int]) -> int:
        return round(credits(counting(plots))) - issued

    def scaled(times: float) -> dict[str, int]:
        return {stratum: math.ceil(plots * times) for stratum, plots in now.items()}

    def enough(target: int) -> dict[str, int] | None:
        """All strata grow alike until the target is met; then each gives back the plots that it can spare."""
        factors = [step / _STEPS for step in range(_STEPS, _STEPS * _MOST_TIMES_MORE + 1)]
        reached = bisect_left(factors, True, key=lambda times: won(scaled(times)) >= target)
        if reached == len(factors):
            return None
        plots = scaled(factors[reached])
        for stratum, present in now.items():
            fewer = range(present, plots[stratum])
            plots[stratum] = present + bisect_left(fewer, True, key=lambda n, s=stratum: won(plots | {s: n}) >= target)
        return plots

    recoverable = won(dict.fromkeys(now, _ENDLESS_PLOTS))
    plans = {
        "required": {each.stratum: max(each.plots, each.plots_required) for each in strata if each.stratum in now},
        "double": scaled(2),
        "all": enough(recoverable),
    }
    # Where a discount has no threshold to fall under, the last credits would take endless plots.
    if plans["all"] is None:
        plans["most"] = enough(math.ceil(0.9 * recoverable))
    return DiscountCost(
        period=period,
        net_tco2e=net({}),
        credits=issued,
        discount_tco2e=net(net.certain()) - net({}),
        discount_credits=round(credits(credits.certain())) - issued,
        recoverable_credits=recoverable,
        scenarios=[
            PlotScenario.model_validate(
                {
                    "name": name,
                    "plots": plots,
                    "added_plots": sum(plots.values()) - sum(now.values()),
                    "net_tco2e": net(counting(plots)),
                    "credits_won": won(plots),
                }
            )
            for name, plots in plans.items()
            if plots and plots != now and recoverable > 0
        ],
    )
