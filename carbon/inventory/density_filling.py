"""Blank wood densities: the reference table first, then the mean of the plot, then of the campaign."""

from collections import Counter
from functools import cached_property
from typing import Any

import polars as pl

from ...schema.findings import Finding
from . import gap_checks
from .taxa import read_taxon
from .wood_density import DensityReference, Match

# Densities are summed as whole numbers of this many parts of a g/cm3, so that order cannot change a mean.
_PARTS = 10**10
_NAME = ["species", "family"]
_BLANK = pl.col("wood_density").is_null()
Name = tuple[str | None, str | None]


class DensityFiller:
    def __init__(self, table: pl.DataFrame, *, strict: bool) -> None:
        self._table, self._strict = table, strict
        self._reference = DensityReference(table)
        self._matches: dict[Name, Match | None] = {}
        self._blank_stems: Counter[Name] = Counter()
        self._first_record: dict[Name, dict[str, Any]] = {}
        self._plot_parts: Counter[str] = Counter()
        self._plot_stems: Counter[str] = Counter()

    def learn(self, stems: pl.DataFrame) -> None:
        """Takes a batch of the campaign's live stems. Every batch comes before the first `fill`."""
        place = ["source_id", "source_row"]
        blanks = stems.filter(_BLANK).group_by(_NAME).agg(pl.col("campaign", *place).sort_by(place).first(), pl.len())
        for record in blanks.iter_rows(named=True):
            name = (record["species"], record["family"])
            self._blank_stems[name] += record["len"]
            earliest = (self._first_record.get(name, record), record)
            self._first_record[name] = min(earliest, key=lambda each: (each["source_id"], each["source_row"]))
        known = stems.select("plot", parts=pl.coalesce("wood_density", self._from_reference(stems)["value"]) * _PARTS)
        totals = known.drop_nulls().group_by("plot").agg(pl.col("parts").round().cast(pl.Int64).sum(), pl.len())
        for plot, parts, count in totals.iter_rows():
            self._plot_parts[plot] += parts
            self._plot_stems[plot] += count

    def _from_reference(self, stems: pl.DataFrame) -> pl.DataFrame:
        """The reference's `value` and `rank` for each stem."""
        names: list[Name] = stems.filter(_BLANK).select(_NAME).unique().rows()
        for name in names:
            if name not in self._matches:
                self._matches[name] = self._reference.match(read_taxon(*name), strict=self._strict)
        matched = pl.DataFrame(
            [(*name, *match) for name in names if (match := self._matches[name])],
            schema={"species": pl.String, "family": pl.String, "value": pl.Float64, "rank": pl.String},
            orient="row",
        )
        return stems.select(_NAME).join(matched, on=_NAME, how="left", nulls_equal=True, maintain_order="left")

    @cached_property
    def _plot_means(self) -> pl.DataFrame:
        means = [(plot, parts / (self._plot_stems[plot] * _PARTS)) for plot, parts in self._plot_parts.items()]
        return pl.DataFrame(means, schema={"plot": pl.String, "mean": pl.Float64}, orient="row")

    @cached_property
    def _campaign_mean(self) -> float | None:
        return self._plot_parts.total() / (self._plot_stems.total() * _PARTS) if self._plot_stems else None

    def fill(self, batch: pl.DataFrame, wanted: pl.Expr) -> pl.DataFrame:
        matched = self._from_reference(batch)
        of_plot = batch.select("plot").join(self._plot_means, on="plot", how="left", maintain_order="left")["mean"]
        value = pl.coalesce(matched["value"], of_plot, pl.lit(self._campaign_mean, pl.Float64))
        wider = pl.when(pl.lit(of_plot).is_null()).then(pl.lit("campaign")).otherwise(pl.lit("plot"))
        filled = wanted & _BLANK & value.is_not_null()
        return batch.with_columns(
            wood_density=pl.when(filled).then(value).otherwise("wood_density"),
            wood_density_from=pl.when(filled).then(pl.coalesce(matched["rank"], wider)).otherwise("wood_density_from"),
        )

    def findings(self) -> list[Finding]:
        """One for each name that could have had a closer value, on its first row."""
        found = gap_checks.UNNAMED_REFERENCE.on_rows(
            self._table[self._reference.unnamed_rows], "wood_densities", "species"
        )
        for name in sorted(self._blank_stems, key=lambda name: (name[0] or "", name[1] or "")):
            taxon, used = read_taxon(*name), self._matches[name]
            closer = self._reference.match(taxon, strict=False)
            record = {**self._first_record[name], "stems": self._blank_stems[name]}
            if closer and (used is None or used.rank != closer.rank):
                found.append(gap_checks.CLOSER_MATCH.on_record(record, "trees", "species", closer=closer.wood_density))
            elif used is None and taxon.genus and not self._table.is_empty():
                found.append(gap_checks.UNMATCHED_NAME.on_record(record, "trees", "species"))
        return found
