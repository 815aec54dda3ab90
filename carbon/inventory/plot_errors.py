"""What the errors of stems do to each plot's biomass, and to the mean of each sample of plots."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
import polars as pl

from ...schema.inventory_results import HeightModels, PlotInterval
from ...schema.period_data import TreeBatches
from ...schema.settings import Settings
from ...schema.settings.inventory import MonteCarlo
from ...schema.trace import Sample
from ..allometry import columns_of
from ..formula import evaluate
from ..plot_values import roots_formula
from ..samples import Samples
from ..trees import Stems
from .gaps import with_measured_origins
from .heights import Array
from .stem_errors import DENSITY_SD, PlotDraws, StemErrors

PERCENTILES = (2.5, 97.5)
_IDENTITY = ("stratum", "plot", "tree", "stem", "species")


def simulate_plots(
    campaigns: Sequence[str],
    settings: Settings,
    tables: Mapping[str, pl.DataFrame],
    tree_batches: TreeBatches,
    random: np.random.Generator,
) -> Iterator[PlotDraws]:
    """Stems are put in the order of their keys first, so that the order of a file's rows changes no draw."""
    options = settings.monte_carlo or MonteCarlo()
    models: list[HeightModels] = []
    weighers = [Stems(campaign, settings, tables, tree_batches) for campaign in campaigns]
    frames = [
        _with_density_sd(pl.concat(batches), options)
        for campaign, weigher in zip(campaigns, weighers, strict=True)
        if (
            batches := list(
                _described(weigher, tables["plots"].filter(campaign=campaign), tree_batches(campaign), models)
            )
        )
    ]
    if not frames:
        return
    # Only permanent plots keep their trees; elsewhere a tag may be used again for another tree.
    identity = _IDENTITY if settings.carbon.change_method == "remeasured" else (*_IDENTITY, "campaign")
    stems = pl.concat(frames).sort(*_IDENTITY, "campaign").with_columns(individual=pl.struct(identity).rle_id())
    del frames
    yield from StemErrors(options, weighers[0].equations, models, random).plot_draws(stems)


def _described(
    weigher: Stems, plots: pl.DataFrame, batches: Iterable[pl.DataFrame], models: list[HeightModels]
) -> Iterator[pl.DataFrame]:
    """The columns that the simulation needs. The campaign's height models are added to `models`."""
    heights = weigher.filler.heights if weigher.filler else None
    first_model = len(models)
    models += heights.models if heights else []
    measures = {"dbh_cm", "wood_density"}.union(*(columns_of(equation.formula) for equation in weigher.equations))
    for batch in batches:
        stems = weigher.weighed(with_measured_origins(batch))
        model = pl.lit(None, pl.Int32)
        for index, (_, its_stems) in enumerate(heights.assigned(stems) if heights else (), first_model):
            model = pl.when((pl.col("height_from") != "measured") & its_stems).then(index).otherwise(model)
        yield (
            stems.with_columns(height_model=model)
            .join(plots.select("plot", "stratum", "area_m2"), on="plot")
            .select(
                *("campaign", *_IDENTITY, *sorted(measures), "wood_density_from", "equation", "height_model"),
                "biomass_kg",
                expansion_m2=pl.coalesce("sampled_m2", "area_m2"),
            )
        )


def _with_density_sd(stems: pl.DataFrame, options: MonteCarlo) -> pl.DataFrame:
    """A stem that took a plot's mean could be any of the campaign's species, and has their spread."""
    by_origin = {"measured": options.wood_density_sd, **DENSITY_SD}
    known = stems.filter(pl.col("wood_density_from").is_in(list(by_origin)))["wood_density"].sort().to_numpy()
    spread = max(float(known.std()) if len(known) else 0.0, DENSITY_SD["family"])
    sd = pl.col("wood_density_from").replace_strict(by_origin, default=spread, return_dtype=pl.Float64)
    return stems.with_columns(density_sd=sd).drop("wood_density_from")


def plot_intervals(block: PlotDraws) -> list[PlotInterval]:
    bounds = np.percentile(block.errors, PERCENTILES, axis=1).T
    return [
        PlotInterval(
            campaign=campaign,
            plot=plot,
            biomass_t_ha=round(biomass, 2),
            lower_t_ha=round(biomass + below, 2),
            upper_t_ha=round(biomass + above, 2),
        )
        for (campaign, _, plot, biomass), (below, above) in zip(block.plots.iter_rows(), bounds, strict=True)
    ]


class SampleErrors:
    """Adds up, block by block, the errors that stems bring to the means of samples with trees or roots."""

    def __init__(self, settings: Settings, samples: Samples, wanted: Iterable[Sample]) -> None:
        self._settings = settings
        self._plots: dict[str, dict[Sample, pl.Series]] = defaultdict(dict)
        for sample in wanted:
            if {"trees", "roots"} & set(sample.pools):
                self._plots[sample.stratum][sample] = samples.values(sample)["plot"]
        self.errors: dict[str, dict[Sample, Array]] = defaultdict(dict)
        """In t C/ha, for `all` and for each source of the stems' errors."""

    @property
    def campaigns(self) -> list[str]:
        samples = [sample for of_stratum in self._plots.values() for sample in of_stratum]
        return sorted({name for sample in samples for name in (sample.campaign, sample.minus_campaign) if name})

    def add(self, block: PlotDraws) -> None:
        campaign, biomass_t_ha = block.plots["campaign"].to_numpy(), block.plots["biomass_t_ha"].to_numpy()
        roots_slope = self._roots_slope(biomass_t_ha)
        for sample, plots in self._plots[block.plots["stratum"][0]].items():
            sign = (campaign == sample.campaign) * 1.0 - (campaign == sample.minus_campaign)
            counted = ("trees" in sample.pools) + ("roots" in sample.pools) * roots_slope
            weights = sign * counted * block.plots["plot"].is_in(plots.implode()).to_numpy()
            weights *= self._settings.carbon.carbon_fraction / len(plots)
            for source, errors in {"all": block.errors, **block.by_source}.items():
                self.errors[source][sample] = self.errors[source].get(sample, 0) + np.einsum("p,pd", weights, errors)

    def _roots_slope(self, biomass_t_ha: Array) -> Array:
        """Roots gained for each tonne above ground. The root equations are nearly straight over a plot's error."""
        positive = np.maximum(biomass_t_ha, 1e-9)
        above, below = (evaluate(roots_formula(self._settings), {"biomass_t_ha": positive * by}) for by in (1.01, 0.99))
        return (above - below) / (0.02 * positive)
