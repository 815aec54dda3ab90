"""Line transects to each plot's fallen dead wood (ruling S5, BCR0004 16.2.3)."""

import math

import polars as pl

from ..schema.findings import Check, Finding
from ..schema.text import Text
from .exact_sums import exact_sum

_INCOMPLETE = Check(
    "deadwood_piece_incomplete",
    "error",
    Text("This piece of dead wood has no {needed}.", "Esta pieza de madera muerta no tiene {needed}."),
    Text(
        "Enter it. An empty transect has both diameter and density blank; a tally needs measured pieces of its class.",
        "Escríbalo. Un transecto vacío lleva el diámetro y la densidad en blanco; un conteo necesita piezas medidas de "
        "su clase.",
    ),
)


def completed(pieces: pl.DataFrame) -> pl.DataFrame:
    """One campaign's rows with `tally` filled, and tallied pieces given their class's diameter and density."""
    diameter, density, tally = pl.col("diameter_cm"), pl.col("wood_density"), pl.col("tally")
    is_tallied = (tally > 0) & pl.col("size_class").is_not_null()
    quadratic_mean_cm = (exact_sum(diameter**2) / diameter.count()).sqrt().over("size_class")  # Ruling M6.
    mean_density = (exact_sum(density) / density.count()).over("size_class")
    return pieces.with_columns(
        diameter.fill_null(pl.when(is_tallied).then(quadratic_mean_cm.fill_nan(None))),
        density.fill_null(pl.when(is_tallied).then(mean_density.fill_nan(None))),
        tally.fill_null((diameter.is_not_null() | density.is_not_null()).cast(pl.Int64)),
    )


def line_intersect_t_ha(squared_diameters_by_density: pl.Expr, length_m: pl.Expr) -> pl.Expr:
    """Dry mass from Σ(d² × density), in cm and g/cm3, along a line."""
    return math.pi**2 * squared_diameters_by_density / (8 * length_m)


def deadwood_by_plot(pieces: pl.DataFrame) -> pl.DataFrame:
    crossing = pl.col("tally") * pl.col("diameter_cm") ** 2 * pl.col("wood_density")
    return (
        completed(pieces)
        .group_by("plot", "size_class", "transect")
        .agg(pl.col("length_m").max(), crossing=exact_sum(crossing), records=pl.len())
        .group_by("plot", "size_class")
        .agg(
            pl.col("records").sum(),
            biomass_t_ha=line_intersect_t_ha(exact_sum(pl.col("crossing")), exact_sum(pl.col("length_m"))),
        )
        .group_by("plot")
        .agg(pl.col("records").sum(), biomass_t_ha=exact_sum(pl.col("biomass_t_ha")))
    )


def check_pieces(pieces: pl.DataFrame) -> list[Finding]:
    present = completed(pieces).filter(pl.col("tally") > 0)
    return [
        finding
        for column in ("diameter_cm", "wood_density")
        for finding in _INCOMPLETE.on_rows(present.filter(pl.col(column).is_null()), "deadwood", column, needed=column)
    ]
