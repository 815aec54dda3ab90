"""The plots and records behind a period's samples, with the values that the calculation derives for each row."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain

import polars as pl

from ..carbon import deadwood, soil_cores
from ..carbon.plot_values import quadrat_carbon_fraction, quadrat_dry_kg
from ..carbon.trees import T_HA_PER_KG_M2, Stems
from ..reports.record_guide import Depths, at_depths, file_label
from ..schema.findings import Source
from ..schema.period_data import PeriodData
from ..schema.tables import TABLES
from ..schema.vocabulary import POOL_TABLES

_PLOT = ["campaign", "plot"]
# What has to lie together for one range to cover it. `position` is the plot's.
_GROUPS = {
    "trees": ["position"],
    "quadrats": ["position", "pool"],
    "soil": ["position", "core", "top_cm"],
    "deadwood": ["campaign", "size_class", "position", "transect"],
}


def record_counts(plot_values: pl.DataFrame) -> dict[str, int]:
    """How many rows of each table some plot values rest on."""
    counts: dict[str, int] = {}
    for pool, count in plot_values.group_by("pool").agg(pl.col("records").sum()).iter_rows():
        # Trees and roots are worked out from the same rows.
        table = POOL_TABLES[pool]
        counts[table] = count if table == "trees" else counts.get(table, 0) + count
    return counts


class Evidence:
    """No order here hangs on a source's id, which differs from one warehouse to another."""

    def __init__(self, data: PeriodData, sources: Mapping[int, Source], campaigns: Collection[str]) -> None:
        self.data = data
        self.campaigns = [name for name in data.settings.campaigns_through(data.period) if name in campaigns]
        labels = {source_id: file_label(source) for source_id, source in sources.items()}
        self._file = pl.col("source_id").replace_strict(labels, default=None, return_dtype=pl.String)
        self._stems: dict[str, Stems] = {}
        self.plots = (
            data.tables["plots"]
            .filter(pl.col("campaign").is_in(self.campaigns))
            .with_columns(file=self._file)
            .sort(
                pl.col("campaign").cast(pl.Enum(self.campaigns)), "stratum", "soil_unit", "file", "source_row", "plot"
            )
            .with_row_index("position")
        )

    def records(self, table: str, plots: pl.DataFrame, depths: Sequence[Depths] = ()) -> pl.DataFrame:
        """The rows of some of `self.plots`, each with its `file`. Soil is counted over each of `depths`."""
        match table:
            case "trees":
                rows = self._trees(plots)
            case "quadrats":
                rows = self._quadrats(plots)
            case "soil":
                rows = self._soil(plots, depths)
            case _:
                rows = self._deadwood(plots)
        order = dict.fromkeys([*_GROUPS[table], "file", "source_row", *TABLES[table].key])
        return rows.with_columns(file=self._file).sort(list(order))

    def row_runs(self, table: str, plots: pl.DataFrame, pools: Collection[str]) -> pl.DataFrame:
        """Where the plots' records are: `campaign`, `plot`, `file`, and the `first` and `last` of each run of rows."""
        if table == "trees":
            batches = self._tree_batches(plots)
        else:
            rows = self.data.tables[table].join(plots, on=_PLOT, how="semi")
            batches = [rows.filter(pl.col("pool").is_in(list(pools))) if table == "quadrats" else rows]
        place = [*_PLOT, "source_id"]

        def merged(runs: pl.DataFrame) -> pl.DataFrame:
            is_apart = pl.col("first") > pl.col("last").shift() + 1
            is_new = pl.any_horizontal(is_apart, *(pl.col(name) != pl.col(name).shift() for name in place))
            numbered = runs.sort(*place, "first").with_columns(run=is_new.fill_null(True).cum_sum())
            return numbered.group_by("run").agg(pl.col(*place, "first").first(), pl.col("last").max()).drop("run")

        every = chain([TABLES[table].empty()], batches)
        runs = [merged(batch.select(*place, first="source_row", last="source_row")) for batch in every]
        return merged(pl.concat(runs)).with_columns(file=self._file).sort(*_PLOT, "file", "first")

    def tree_biomass(self) -> pl.DataFrame:
        """Each plot's `biomass_t_ha`, which the plot values lack if roots count and trees do not."""
        return pl.concat(self._stems_of(name).by_plot(self.plots.filter(campaign=name)) for name in self.campaigns)

    def _stems_of(self, campaign: str) -> Stems:
        if campaign not in self._stems:
            self._stems[campaign] = Stems(campaign, self.data.settings, self.data.tables, self.data.tree_batches)
        return self._stems[campaign]

    def _tree_batches(self, plots: pl.DataFrame) -> Iterator[pl.DataFrame]:
        for (campaign,), its in plots.group_by("campaign", maintain_order=True):
            for batch in self.data.tree_batches(campaign):
                yield batch.join(its, on="plot", how="semi")

    def _placed(self, rows: pl.DataFrame, plots: pl.DataFrame) -> pl.DataFrame:
        return rows.join(plots.select(*_PLOT, "stratum", "position", plot_m2="area_m2"), on=_PLOT)

    def _trees(self, plots: pl.DataFrame) -> pl.DataFrame:
        parts = []
        for batch in self._tree_batches(plots):
            if not batch.is_empty():
                parts += [
                    self._stems_of(batch["campaign"][0]).weighed(batch),
                    batch.filter(pl.col("status") != "alive"),
                ]
        derived = {"height_from": pl.String, "wood_density_from": pl.String, "equation": pl.Int32}
        blank = TABLES["trees"].empty().with_columns(pl.lit(None, kind).alias(name) for name, kind in derived.items())
        stems = pl.concat([blank.with_columns(biomass_kg=pl.lit(None, pl.Float64)), *parts], how="diagonal")
        stems = self._placed(stems, plots).with_columns(nested=pl.col("sampled_m2").is_not_null())
        if not stems["nested"].any():
            return stems
        area_m2 = pl.coalesce("sampled_m2", "plot_m2")
        return stems.with_columns(sampled_m2=area_m2, biomass_t_ha=pl.col("biomass_kg") / area_m2 * T_HA_PER_KG_M2)

    def _quadrats(self, plots: pl.DataFrame) -> pl.DataFrame:
        settings, tables = self.data.settings, self.data.tables
        rows = self._placed(tables["quadrats"].filter(pl.col("pool").is_in(list(settings.carbon.pools))), plots)
        return rows.with_columns(
            dry_kg=quadrat_dry_kg(pl.col("fresh_kg"), pl.col("sample_fresh_g"), pl.col("sample_dry_g")),
            carbon_fraction=(pl.col("carbon_pct") / 100).fill_null(quadrat_carbon_fraction(settings, tables["strata"])),
        ).with_columns(carbon_kg=pl.col("dry_kg") * pl.col("carbon_fraction"))

    def _soil(self, plots: pl.DataFrame, depths: Sequence[Depths]) -> pl.DataFrame:
        layers = self._placed(self.data.tables["soil"], plots)
        layers = soil_cores.completed(layers.with_columns(carbon_measured=pl.col("carbon_pct").is_not_null()))
        per_cm = (pl.col("carbon_pct") * pl.col("bulk_density_g_cm3")).fill_null(0)
        for position, each in enumerate(depths):
            counted_cm = soil_cores.counted_cm(each)
            layers = layers.with_columns(
                counted_cm.alias(at_depths("counted_cm", position)),
                (per_cm * counted_cm).alias(at_depths("carbon_tc_ha", position)),
            )
        return layers

    def _deadwood(self, plots: pl.DataFrame) -> pl.DataFrame:
        pieces, measures = self.data.tables["deadwood"], ("diameter_cm", "wood_density", "tally")
        # A tally takes the means of its whole campaign, so the plots are chosen afterwards.
        parts = [
            pieces.filter(campaign=campaign)
            .with_columns(pl.col(measures).name.prefix("given_"))
            .pipe(deadwood.completed)
            for campaign in self.campaigns
        ]
        rows = self._placed(pl.concat(parts), plots).sort(*_GROUPS["deadwood"], self._file, "source_row", "piece")
        tallied = rows["given_tally"].count() > 0
        of_class = [*_PLOT, "size_class"]
        is_first = pl.int_range(pl.len()) == 0
        crossing = pl.col("tally") * pl.col("diameter_cm") ** 2 * pl.col("wood_density")
        mass_t_ha = deadwood.line_intersect_t_ha(pl.col("crossing").sum(), pl.col("line_m").sum())
        return rows.with_columns(
            crossing=crossing.fill_null(0),
            line_m=pl.when(is_first).then(pl.col("length_m").max()).over(*of_class, "transect"),
            counted_diameter_cm=pl.when(tallied).then("diameter_cm"),
            counted_density=pl.when(tallied).then("wood_density"),
            tally=pl.when(tallied).then("tally"),
            diameter_cm="given_diameter_cm",
            wood_density="given_wood_density",
        ).with_columns(biomass_t_ha=pl.when(is_first).then(mass_t_ha).over(of_class))
