"""One campaign's records to a carbon stock for each plot and pool."""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from ..schema.findings import Check, Finding, Refusal
from ..schema.inventory_results import GapResults
from ..schema.period_data import PLOT_VALUES, TreeBatches
from ..schema.settings import Settings
from ..schema.text import Text
from ..schema.trace import Formula
from ..schema.vocabulary import POOLS
from .allometry import in_polars
from .deadwood import check_pieces, deadwood_by_plot
from .exact_sums import exact_sum
from .methodologies import METHODOLOGIES
from .soil_cores import check_layers, soil_by_plot
from .trees import T_HA_PER_KG_M2, Stems

_POOL_NOT_CHOSEN = Check(
    "pool_not_chosen",
    "note",
    Text(
        "Campaign {campaign} has records of {pool}, which is not a chosen pool. They do not count.",
        "La campaña {campaign} tiene registros de {pool}, que no es un depósito elegido. No cuentan.",
    ),
    Text("To count them, add the pool to carbon.pools.", "Para contarlos, agregue el depósito a carbon.pools."),
)


@dataclass(frozen=True)
class Measured:
    plot_values: pl.DataFrame
    """Laid out as `PLOT_VALUES`. Unusable if any finding is an error."""
    findings: list[Finding]
    gaps: GapResults | None


def roots_formula(settings: Settings) -> Formula:
    """Root biomass from a plot's above-ground tree biomass, where that is above zero (ruling S2)."""
    ratio = settings.allometry.root_shoot_ratio
    if ratio is None:
        return METHODOLOGIES[settings.project.methodology].roots
    return ["*", ratio, ["column", "biomass_t_ha"]]


def quadrat_dry_kg(fresh_kg: pl.Expr, sample_fresh_g: pl.Expr, sample_dry_g: pl.Expr) -> pl.Expr:
    """BCR0007 Eq. 3 to 5."""
    return pl.when(fresh_kg > 0).then(fresh_kg * sample_dry_g / sample_fresh_g).otherwise(0.0)


def quadrat_carbon_fraction(settings: Settings, strata: pl.DataFrame) -> pl.Expr:
    """For a quadrat, with its `stratum`, that has no measured carbon (ruling S3)."""
    general = settings.carbon.carbon_fraction
    litter = METHODOLOGIES[settings.project.methodology].restoration.litter_carbon_fraction or general
    restored = strata.filter(pl.col("activity") == "restoration")["stratum"].to_list()
    return pl.when(pl.col("pool") == "litter", pl.col("stratum").is_in(restored)).then(litter).otherwise(general)


def measure_campaign(
    campaign: str, settings: Settings, tables: Mapping[str, pl.DataFrame], tree_batches: TreeBatches
) -> Measured:
    pools = settings.carbon.pools
    plots, quadrats, layers, pieces = (
        tables[name].filter(pl.col("campaign") == campaign) for name in ("plots", "quadrats", "soil", "deadwood")
    )
    plots = plots.select("campaign", "stratum", "plot", "area_m2")
    places = plots.drop("area_m2")
    in_carbon = {"carbon_tc_ha": pl.col("biomass_t_ha") * settings.carbon.carbon_fraction}
    parts = [pl.DataFrame(schema=PLOT_VALUES)]
    findings: list[Finding] = []
    gaps = None

    if "trees" in pools or "roots" in pools:
        try:
            stems = Stems(campaign, settings, tables, tree_batches)
        except Refusal as refusal:
            findings += refusal.findings
        else:
            trees = stems.by_plot(plots).drop("area_m2")
            roots_t_ha = pl.when(pl.col("biomass_t_ha") > 0).then(in_polars(roots_formula(settings))).otherwise(0.0)
            roots = trees.with_columns(biomass_t_ha=roots_t_ha).drop("basal_area_m2_ha")
            parts += [
                frame.with_columns(pool=pl.lit(pool), **in_carbon)
                for pool, frame in (("trees", trees), ("roots", roots))
            ]
            findings += stems.findings()
            gaps = stems.filler.results if stems.filler else None
    if not quadrats.is_empty():
        parts.append(_harvested(quadrats.join(places, on=["campaign", "plot"]), settings, tables["strata"]))
    if "deadwood" in pools and not pieces.is_empty():
        findings += check_pieces(pieces)
        parts.append(
            places.join(deadwood_by_plot(pieces), on="plot").with_columns(pool=pl.lit("deadwood"), **in_carbon)
        )
    if "soil" in pools and not layers.is_empty():
        findings += check_layers(layers, settings.carbon.soil_depth_cm)
        stocks = soil_by_plot(layers, ((0, settings.carbon.soil_depth_cm),))
        parts.append(places.join(stocks, on="plot").with_columns(pool=pl.lit("soil")))

    recorded = dict.fromkeys(quadrats["pool"].unique(), "quadrats")
    recorded |= {name: name for name, rows in (("deadwood", pieces), ("soil", layers)) if not rows.is_empty()}
    findings += [
        _POOL_NOT_CHOSEN.finding({"campaign": campaign, "pool": label}, table=recorded[pool], campaign=campaign)
        for pool, label in POOLS.items()
        if pool in recorded and pool not in pools
    ]
    values = pl.concat(parts, how="diagonal_relaxed").filter(pl.col("pool").is_in(list(pools)))
    return Measured(values.cast(pl.Schema(PLOT_VALUES)).sort("stratum", "plot", "pool"), findings, gaps)


def _harvested(quadrats: pl.DataFrame, settings: Settings, strata: pl.DataFrame) -> pl.DataFrame:
    dry_kg = quadrat_dry_kg(pl.col("fresh_kg"), pl.col("sample_fresh_g"), pl.col("sample_dry_g"))
    fraction = (pl.col("carbon_pct") / 100).fill_null(quadrat_carbon_fraction(settings, strata))
    t_ha_per_kg = T_HA_PER_KG_M2 / exact_sum(pl.col("area_m2"))
    return quadrats.group_by("campaign", "stratum", "plot", "pool").agg(
        carbon_tc_ha=exact_sum(dry_kg * fraction) * t_ha_per_kg,
        biomass_t_ha=exact_sum(dry_kg) * t_ha_per_kg,
        records=pl.len(),
    )
