"""Blank heights, from a model of the campaign's measured ones."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import polars as pl

from ...schema.findings import Finding
from ...schema.inventory_results import HeightModels
from ...schema.settings.inventory import Gaps
from ...schema.tables.field import TREES
from ...schema.text import fold
from . import gap_checks
from .heights import MIN_HEIGHTS, fit_heights, predict_height_m

_PAIR = ["stratum", "dbh_cm", "height_m"]
# The height of these does not follow their diameter as a tree's does (ruling F2).
_OTHER_HABITS = ("palm", "liana", "bejuco", "helecho", "fern", "tree_fern", "bambu", "bamboo", "guadua")


def _is_tree(stems: pl.DataFrame) -> pl.Expr:
    others = [habit for habit in stems["habit"].drop_nulls().unique() if fold(habit).startswith(_OTHER_HABITS)]
    return ~pl.col("habit").is_in(others).fill_null(False)


class HeightFiller:
    def __init__(self, campaign: str, gaps: Gaps, plots: pl.DataFrame, samples: pl.DataFrame) -> None:
        self._campaign, self._gaps = campaign, gaps
        self._plots = plots.select("plot", "stratum")
        self._pairs = samples.select(*_PAIR, trees=pl.lit(1, pl.Int64)).clear()
        self._count(samples)

    def _count(self, stems: pl.DataFrame) -> None:
        """Only a count of each distinct pair is kept: it is small, and the same in any order."""
        measured = stems.filter(pl.col("height_m") > 0, pl.col("dbh_cm") > 0)
        pairs = pl.concat([self._pairs, measured.select(*_PAIR, trees=pl.lit(1, pl.Int64))])
        self._pairs = pairs.group_by(_PAIR).sum()

    def _strata(self, stems: pl.DataFrame) -> pl.Series:
        return stems.select("plot").join(self._plots, on="plot", how="left", maintain_order="left")["stratum"]

    def learn(self, stems: pl.DataFrame) -> None:
        """Takes a batch of the campaign's live stems. Every batch comes before the first `fill`."""
        self._count(stems.with_columns(self._strata(stems)).filter(_is_tree(stems)))

    @cached_property
    def models(self) -> list[HeightModels]:
        """The campaign's, then those of the strata that have their own."""
        fitted = [fit_heights(self._pairs, self._gaps)]
        if self._gaps.height_by == "stratum":
            for stratum in self._pairs["stratum"].drop_nulls().unique().sort():
                fitted.append(fit_heights(self._pairs.filter(stratum=stratum), self._gaps, stratum))
        return [models for models in fitted if models]

    def assigned(self, stems: pl.DataFrame) -> Iterator[tuple[HeightModels, pl.Series]]:
        """Each model, with a mask of the stems whose heights it would give."""
        strata = self._strata(stems).fill_null("")
        own = [models.stratum for models in self.models if models.stratum is not None]
        for models in self.models:
            yield models, ~strata.is_in(own) if models.stratum is None else strata == models.stratum

    def fill(self, batch: pl.DataFrame, wanted: pl.Expr) -> pl.DataFrame:
        dbh_cm = batch["dbh_cm"].to_numpy()
        blank = wanted & pl.col("height_m").is_null() & (pl.col("dbh_cm") > 0) & _is_tree(batch)
        for models, its_stems in self.assigned(batch):
            with np.errstate(all="ignore"):
                # To the micrometre: vector and scalar logarithms may differ in the last digit.
                predicted_m = pl.Series(predict_height_m(models.fit, dbh_cm).round(6))
            origin = models.chosen if models.stratum is None else f"{models.chosen}_stratum"
            batch = batch.with_columns(
                height_m=pl.when(blank & its_stems).then(predicted_m).otherwise("height_m"),
                height_from=pl.when(blank & its_stems).then(pl.lit(origin)).otherwise("height_from"),
            )
        return batch

    def doubtful(self, filled: pl.DataFrame) -> pl.DataFrame:
        """Modelled stems that are impossibly tall, thicker than any in the fit, or under half its thinnest."""
        low_cm = high_cm = pl.lit(None, pl.Float64)
        for models, its_stems in self.assigned(filled):
            low_cm = pl.when(its_stems).then(models.min_dbh_cm).otherwise(low_cm)
            high_cm = pl.when(its_stems).then(models.max_dbh_cm).otherwise(high_cm)
        impossible = pl.col("height_m") > TREES["height_m"].maximum
        outside = ~pl.col("dbh_cm").is_between(pl.col("low_cm") / 2, "high_cm")
        return (
            filled.select("source_id", "source_row", "campaign", "dbh_cm", "height_m", "height_from")
            .with_columns(pl.col("height_m").round(1), low_cm=low_cm, high_cm=high_cm, impossible=impossible)
            .filter(pl.col("height_from") != "measured", pl.col("impossible") | outside)
        )

    def findings(self, doubtful: pl.DataFrame, blank: int) -> list[Finding]:
        doubtful = doubtful.sort("source_id", "source_row")
        found = gap_checks.IMPOSSIBLE_HEIGHT.on_rows(doubtful.filter("impossible"), "trees", "height_m")
        found += gap_checks.EXTRAPOLATED_HEIGHT.on_rows(doubtful.filter(impossible=False), "trees", "height_m")
        if blank and not any(models.stratum is None for models in self.models):
            values = {"campaign": self._campaign, "trees": self._pairs["trees"].sum(), "needed": MIN_HEIGHTS}
            found.append(
                gap_checks.NO_HEIGHT_MODEL.finding(values, table="trees", column="height_m", campaign=self._campaign)
            )
        return found
