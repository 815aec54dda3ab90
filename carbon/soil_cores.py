"""Soil layers to each plot's carbon stock (ruling S4)."""

import math
from itertools import pairwise

import polars as pl

from ..schema.findings import Check, Finding
from ..schema.text import Text
from .exact_sums import exact_sum

Depths = tuple[tuple[float, float], ...]

ORGANIC_MATTER_PER_CARBON = 1.724
MAX_CARBON_FOR_ESTIMATE_PCT = 12
_SAME_DEPTH_CM = 1e-6

_NO_CARBON = Check(
    "soil_carbon_missing",
    "error",
    Text("This layer has no carbon content.", "Esta capa no tiene contenido de carbono."),
    Text("Give carbon_pct or organic_matter_pct.", "Indique el carbono o la materia orgánica."),
)
_NO_DENSITY = Check(
    "bulk_density_missing",
    "error",
    Text("This layer has no bulk density.", "Esta capa no tiene densidad aparente."),
    Text(
        "Give it, or the cylinder's dry mass, radius and height. Below 12% carbon, sand_pct will do (ruling S4).",
        "Indíquela, o el peso seco, el radio y la altura del cilindro. Con menos de 12 % de carbono basta la arena "
        "(criterio S4).",
    ),
)
_IMPOSSIBLE_DENSITY = Check(
    "cylinder_density",
    "error",
    Text(
        "The cylinder gives a bulk density of {bulk_density_g_cm3} g/cm3, outside 0.01 to 2.65.",
        "El cilindro da una densidad aparente de {bulk_density_g_cm3} g/cm3, fuera de 0,01 a 2,65.",
    ),
    Text(
        "Check the dry mass (g), the height and the radius (cm, not the diameter).",
        "Revise el peso seco (g), la altura y el radio (cm, no el diámetro).",
    ),
)
_ESTIMATED_DENSITY = Check(
    "bulk_density_estimated",
    "note",
    Text(
        "Bulk density is estimated from sand and carbon, as {bulk_density_g_cm3} g/cm3 (BCR0007 Eq. 10).",
        "La densidad aparente se estima con la arena y el carbono: {bulk_density_g_cm3} g/cm3 (BCR0007 Ec. 10).",
    ),
    Text("Measure it where the soil allows.", "Mídala donde el suelo lo permita."),
)
_SHALLOW = Check(
    "depth_not_sampled",
    "warning",
    Text(
        'Core "{core}" of plot "{plot}" covers {covered_cm} of the {depth_cm} cm that count. The rest counts as zero.',
        'El núcleo "{core}" de la parcela "{plot}" cubre {covered_cm} de los {depth_cm} cm que cuentan. El resto '
        "cuenta como cero.",
    ),
    Text(
        "Add the missing layers, or accept this warning if the soil ends there.",
        "Agregue las capas que faltan, o acepte esta advertencia si el suelo termina allí.",
    ),
)


def carbon_from_organic_matter(organic_matter_pct: pl.Expr) -> pl.Expr:
    """BCR0007 Eq. 7, in percent."""
    return organic_matter_pct / ORGANIC_MATTER_PER_CARBON


def cylinder_bulk_density(dry_mass_g: pl.Expr, radius_cm: pl.Expr, height_cm: pl.Expr) -> pl.Expr:
    """BCR0007 Eq. 8 and 9, in g/cm3."""
    return dry_mass_g / (math.pi * radius_cm**2 * height_cm)


def estimated_bulk_density(sand_pct: pl.Expr, carbon_pct: pl.Expr) -> pl.Expr:
    """BCR0007 Eq. 10, in g/cm3. Blank where the model does not hold."""
    return pl.when(carbon_pct < MAX_CARBON_FOR_ESTIMATE_PCT).then(1.331 + 0.0001 * sand_pct - 0.070 * carbon_pct)


def completed(layers: pl.DataFrame) -> pl.DataFrame:
    """Layers with blank carbon and bulk density derived, and `density_from` saying how."""
    given = pl.col("bulk_density_g_cm3")
    cylinder = cylinder_bulk_density(pl.col("dry_mass_g"), pl.col("cylinder_radius_cm"), pl.col("cylinder_height_cm"))
    estimate = estimated_bulk_density(pl.col("sand_pct"), pl.col("carbon_pct"))
    ways = {"measured": given, "cylinder": cylinder, "estimate": estimate}
    return layers.with_columns(
        pl.col("carbon_pct").fill_null(carbon_from_organic_matter(pl.col("organic_matter_pct")))
    ).with_columns(
        bulk_density_g_cm3=pl.coalesce(ways.values()),
        density_from=pl.coalesce(pl.when(value.is_not_null()).then(pl.lit(way)) for way, value in ways.items()),
    )


def counted_cm(depths_cm: Depths) -> pl.Expr:
    """The thickness of a layer that lies within the depths."""
    return pl.sum_horizontal(
        (pl.col("bottom_cm").clip(upper_bound=bottom) - pl.col("top_cm").clip(lower_bound=top)).clip(lower_bound=0)
        for top, bottom in depths_cm
    )


def soil_by_plot(layers: pl.DataFrame, depths_cm: Depths) -> pl.DataFrame:
    """The mean of each plot's cores. Carbon % × g/cm3 × cm is t C/ha (BCR0007 Eq. 11, ruling M11)."""
    stock = pl.col("carbon_pct") * pl.col("bulk_density_g_cm3") * counted_cm(depths_cm)
    return (
        completed(layers)
        .group_by("plot")
        .agg(carbon_tc_ha=exact_sum(stock.clip(0, 1e9)) / pl.col("core").n_unique(), records=pl.len())
    )


def check_layers(layers: pl.DataFrame, depth_cm: float) -> list[Finding]:
    counted = completed(layers).filter(pl.col("top_cm") < depth_cm)
    density = pl.col("bulk_density_g_cm3")
    cores = layers.group_by("campaign", "plot", "core", maintain_order=True).agg(
        pl.col("source_id", "source_row").last(), covered_cm=exact_sum(counted_cm(((0, depth_cm),)))
    )
    shallow = cores.filter(pl.col("covered_cm") < depth_cm - _SAME_DEPTH_CM)
    estimated = counted.filter(pl.col("density_from") == "estimate")
    return [
        *_NO_CARBON.on_rows(counted.filter(pl.col("carbon_pct").is_null()), "soil", "carbon_pct"),
        *_NO_DENSITY.on_rows(counted.filter(density.is_null()), "soil", "bulk_density_g_cm3"),
        *_IMPOSSIBLE_DENSITY.on_rows(counted.filter(~density.is_between(0.01, 2.65)), "soil", "dry_mass_g"),
        *_ESTIMATED_DENSITY.on_rows(estimated, "soil", "bulk_density_g_cm3"),
        *_SHALLOW.on_rows(shallow, "soil", "bottom_cm", depth_cm=depth_cm),
    ]


def common_depths(layers: pl.DataFrame, depth_cm: float) -> Depths:
    """The depths, down to `depth_cm`, that every core among the layers sampled."""
    cores = layers.select("campaign", "plot", "core").n_unique()
    recorded_cm = pl.concat([layers["top_cm"], layers["bottom_cm"]]).clip(upper_bound=depth_cm).unique().sort()
    spans: list[tuple[float, float]] = []
    for top, bottom in pairwise(recorded_cm):
        if ((layers["top_cm"] <= top) & (layers["bottom_cm"] >= bottom)).sum() >= cores:
            spans.append((spans.pop()[0] if spans and spans[-1][1] == top else top, bottom))
    return tuple(spans)
