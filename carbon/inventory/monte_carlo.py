"""An interval on a period's net, and the sources of error that widen it most. It never changes the credits."""

from collections.abc import Mapping
from typing import SupportsFloat

import numpy as np

from ...schema.inventory_results import ErrorSource, MonteCarloResults, PlotInterval, SourceEffect
from ...schema.map_results import MapResults
from ...schema.period_data import PeriodData
from ...schema.trace import Sample, Trace
from ..samples import Samples
from .heights import Array
from .input_errors import area_draws, factor_draws, sampling_errors
from .plot_errors import PERCENTILES, SampleErrors, plot_intervals, simulate_plots
from .replay import NET, Replay
from .stem_errors import STEM_SOURCES


def simulate(data: PeriodData, trace: Trace, maps: MapResults | None = None) -> MonteCarloResults | None:
    """None unless project.toml has `[monte_carlo]`."""
    settings, options = data.settings, data.settings.monte_carlo
    if options is None:
        return None
    # A stream for each kind of error, so that changing one's settings leaves the others' draws as they were.
    of_stems, of_sampling, of_factors, of_maps = np.random.default_rng(options.seed).spawn(4)
    net, samples = Replay(trace, NET), Samples(data)
    means = {index: origin.sample for index, origin in net.samples("mean").items()}
    wanted = list(dict.fromkeys(means.values()))

    stems = SampleErrors(settings, samples, wanted)
    plots: list[PlotInterval] = []
    for block in simulate_plots(stems.campaigns, settings, data.tables, data.tree_batches, of_stems):
        stems.add(block)
        plots += plot_intervals(block)
    permanent = settings.carbon.change_method == "remeasured"
    sampling = sampling_errors(samples, wanted, permanent=permanent, draws=options.draws, random=of_sampling)
    factors = factor_draws(data, net, options.draws, of_factors)
    area_sd = (
        maps and maps.loss_area_relative_se if options.loss_area_sd_pct is None else options.loss_area_sd_pct / 100
    )
    areas = area_draws(data, net, area_sd, options.draws, of_maps) if area_sd else {}

    def drawn_means(*errors: Mapping[Sample, Array]) -> dict[int, Array]:
        """A stock cannot be negative, though a difference of two can."""
        return {
            index: np.maximum(trace.steps[index].value + sum(parts), -np.inf if sample.minus_campaign else 0)
            for index, sample in means.items()
            if (parts := [error[sample] for error in errors if sample in error])
        }

    certain = net.certain()
    undiscounted, reported = float(net(certain)), float(net({}))
    alone: dict[ErrorSource, dict[int, Array]] = {source: drawn_means(stems.errors[source]) for source in STEM_SOURCES}
    alone |= {"sampling": drawn_means(sampling), "factors": factors, "maps": areas}
    together = net(certain | drawn_means(stems.errors["all"], sampling) | factors | areas)
    lower, upper = np.percentile(together, PERCENTILES) - (undiscounted - reported)
    return MonteCarloResults(
        draws=options.draws,
        seed=options.seed,
        lower_tco2e=_tonnes(lower),
        upper_tco2e=_tonnes(upper),
        discount_tco2e=_tonnes(undiscounted - reported),
        covered_pct=round(100 * float(np.mean(np.round(together - reported, 6) >= 0)), 1),
        sources=_ranked({source: net(certain | changed) for source, changed in alone.items()}),
        not_assessed=["maps"] if area_sd is None and net.cells("natural_ha") else [],
        plots=sorted(plots, key=lambda plot: (plot.campaign, plot.plot)),
    )


def _tonnes(value: SupportsFloat) -> float:
    """Far coarser than the last digits, in which processors differ."""
    return round(float(value), 2) + 0.0


def _ranked(nets: Mapping[ErrorSource, Array]) -> list[SourceEffect]:
    """By width, not variance: the t of a stratum with two or three plots has no variance."""
    widths: dict[ErrorSource, float] = {
        source: _tonnes(np.ptp(np.percentile(drawn, PERCENTILES)) / 2) for source, drawn in nets.items()
    }
    squares = sum(width**2 for width in widths.values())
    return [
        SourceEffect(source=source, half_width_tco2e=width, share_pct=round(100 * width**2 / squares, 1))
        for source, width in sorted(widths.items(), key=lambda item: -item[1])
        if width
    ]
