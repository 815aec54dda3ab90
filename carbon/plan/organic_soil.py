"""The organic-soil test, as defined in BCR0001 7, BCR0003 6 and BCR0004 7."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import polars as pl

from ...schema.period_data import PeriodData
from ...schema.plan_results import OrganicSoil, SourceRows
from ..soil_cores import carbon_from_organic_matter

LEAST_ORGANIC_CARBON_PCT = 12
DRAINED_ORGANIC_CARBON_PCT = 20
CLAY_CAP_PCT = 60
LEAST_HORIZON_CM = 10
MIXING_DEPTH_CM = 20
# Keeps a value that is exactly at a limit from falling short of it in floating point.
_DIGITS = 9
_CORE = ("campaign", "plot", "core")

SoilClass = Literal["organic", "mineral", "undetermined"]


@dataclass(frozen=True)
class Layer:
    top_cm: float
    bottom_cm: float
    carbon_pct: float
    clay_pct: float | None = None
    bulk_density_g_cm3: float | None = None


def is_organic_material(carbon_pct: float, clay_pct: float, saturated: bool) -> bool:
    """Criteria 2 and 3: over 20% carbon if never waterlogged, else from 12% without clay to 18% at 60% clay."""
    if not saturated:
        return round(carbon_pct, _DIGITS) > DRAINED_ORGANIC_CARBON_PCT
    return round(carbon_pct - min(clay_pct, CLAY_CAP_PCT) / 10, _DIGITS) >= LEAST_ORGANIC_CARBON_PCT


def classify_core(layers: Sequence[Layer], saturated: bool | None) -> SoilClass:
    """Organic or mineral only if it is so whatever the values that were not recorded (ruling P3)."""
    ordered = sorted(layers, key=lambda layer: layer.top_cm)
    if _has_organic_horizon(ordered, saturated is True, unknown_is_organic=False):
        return "organic"
    return "undetermined" if _has_organic_horizon(ordered, saturated is not False, True) else "mineral"


def organic_soil(data: PeriodData) -> list[OrganicSoil]:
    carbon_pct = pl.coalesce("carbon_pct", carbon_from_organic_matter(pl.col("organic_matter_pct")))
    layers = (
        data.tables["soil"]
        .with_columns(carbon_pct=carbon_pct)
        .drop_nulls("carbon_pct")
        .join(data.tables["plots"].select("campaign", "plot", "stratum"), on=["campaign", "plot"])
    )
    saturation = dict(data.tables["strata"].select("stratum", "saturated").iter_rows())
    results = []
    for (stratum,), rows in sorted(layers.partition_by("stratum", as_dict=True).items()):
        rich = rows.filter(pl.col("carbon_pct").max().over(_CORE).round(_DIGITS) >= LEAST_ORGANIC_CARBON_PCT)
        cores = rich.group_by(_CORE).agg(layers=pl.struct(*Layer.__dataclass_fields__))["layers"].to_list()
        classes = Counter(classify_core([Layer(**layer) for layer in core], saturation.get(stratum)) for core in cores)
        by_source = rich.group_by("source_id").agg(rows=pl.col("source_row").sort()).sort("source_id")
        results.append(
            OrganicSoil(
                stratum=stratum,
                cores=rows.select(_CORE).n_unique(),
                organic=classes["organic"],
                undetermined=classes["undetermined"],
                sources=[SourceRows(table="soil", **source) for source in by_source.to_dicts()],
            )
        )
    return results


def _has_organic_horizon(layers: list[Layer], saturated: bool, unknown_is_organic: bool) -> bool:
    """Criterion 1. Unrecorded clay, and soil below the core, lean the way that `unknown_is_organic` says."""
    unknown_clay_pct = 0 if unknown_is_organic else CLAY_CAP_PCT
    horizons: list[tuple[float, float]] = []
    for layer in layers:
        clay_pct = unknown_clay_pct if layer.clay_pct is None else layer.clay_pct
        if not is_organic_material(layer.carbon_pct, clay_pct, saturated):
            continue
        adjoins = horizons and horizons[-1][1] == layer.top_cm
        horizons.append((horizons.pop()[0] if adjoins else layer.top_cm, layer.bottom_cm))

    tops = {layer.top_cm for layer in layers}
    for top_cm, bottom_cm in horizons:
        thickness_cm = round(bottom_cm - top_cm, _DIGITS)
        if thickness_cm >= MIXING_DEPTH_CM or (unknown_is_organic and bottom_cm not in tops):
            return True
        if thickness_cm >= LEAST_HORIZON_CM:
            mixed_pct = _mixed_carbon_pct(layers, top_cm)
            if unknown_is_organic if mixed_pct is None else mixed_pct >= LEAST_ORGANIC_CARBON_PCT:
                return True
    return False


def _mixed_carbon_pct(layers: list[Layer], top_cm: float) -> float | None:
    """Of the 20 cm from `top_cm`: by mass, or by depth if a density is blank. None if they were not all sampled."""
    spans = [(min(layer.bottom_cm, top_cm + MIXING_DEPTH_CM) - max(layer.top_cm, top_cm), layer) for layer in layers]
    spans = [(depth_cm, layer) for depth_cm, layer in spans if depth_cm > 0]
    if round(sum(depth_cm for depth_cm, _ in spans), _DIGITS) < MIXING_DEPTH_CM:
        return None
    masses = [depth_cm * (layer.bulk_density_g_cm3 or 0) for depth_cm, layer in spans]
    weights = masses if all(masses) else [depth_cm for depth_cm, _ in spans]
    carbon = sum(weight * layer.carbon_pct for weight, (_, layer) in zip(weights, spans, strict=True))
    return round(carbon / sum(weights), _DIGITS)
