"""Filling one campaign's blank wood densities and heights, from that campaign's records and the reference table."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property

import polars as pl

from ...schema.findings import Finding
from ...schema.inventory_results import CampaignGaps, GapResults
from ...schema.period_data import TreeBatches
from ...schema.settings import Settings
from .density_filling import DensityFiller
from .height_filling import HeightFiller

_ALIVE = pl.col("status").fill_null("alive") == "alive"


class GapFiller:
    def __init__(
        self, campaign: str, tree_batches: TreeBatches, densities: DensityFiller | None, heights: HeightFiller | None
    ) -> None:
        self._campaign, self._tree_batches = campaign, tree_batches
        self.densities, self.heights = densities, heights

    def fill(self, batch: pl.DataFrame) -> pl.DataFrame:
        """Rows of `trees`, in the same order, with live stems' blanks filled, `wood_density_from` and `height_from`.

        What cannot be filled stays blank, and so does its origin.
        """
        batch = with_measured_origins(batch)
        for filler in (self.densities, self.heights):
            batch = filler.fill(batch, _ALIVE) if filler else batch
        return batch

    @property
    def results(self) -> GapResults:
        return self._review[0]

    @property
    def findings(self) -> list[Finding]:
        return self._review[1]

    @cached_property
    def _review(self) -> tuple[GapResults, list[Finding]]:
        origins: dict[str, Counter[str]] = {"wood_density_from": Counter(), "height_from": Counter()}
        stems, doubtful = 0, []
        for batch in _live_stems(self._campaign, self._tree_batches):
            filled = self.fill(batch)
            stems += filled.height
            for column, counts in origins.items():
                counts.update(dict(filled[column].drop_nulls().value_counts().iter_rows()))
            if self.heights:
                doubtful.append(self.heights.doubtful(filled))
        findings = self.densities.findings() if self.densities else []
        if self.heights and doubtful:
            findings += self.heights.findings(pl.concat(doubtful), blank=stems - origins["height_from"].total())
        summary = CampaignGaps(
            campaign=self._campaign,
            live_stems=stems,
            wood_density_from=dict(sorted(origins["wood_density_from"].items())),
            height_from=dict(sorted(origins["height_from"].items())),
            height_models=self.heights.models if self.heights else [],
        )
        return GapResults(campaigns=[summary] if stems else []), findings


def with_measured_origins(batch: pl.DataFrame) -> pl.DataFrame:
    """Marks the values that the records give. A height of zero is a blank."""
    has_height = pl.col("height_m") > 0
    return batch.with_columns(
        height_m=pl.when(has_height).then("height_m"),
        wood_density_from=pl.when(pl.col("wood_density").is_not_null()).then(pl.lit("measured")),
        height_from=pl.when(has_height).then(pl.lit("measured")),
    )


def _live_stems(campaign: str, tree_batches: TreeBatches) -> Iterator[pl.DataFrame]:
    return (batch.filter(_ALIVE) for batch in tree_batches(campaign))


def fit_gap_filler(
    campaign: str, settings: Settings, tables: Mapping[str, pl.DataFrame], tree_batches: TreeBatches
) -> GapFiller | None:
    """None, without reading a tree, unless the project asks for gaps to be filled."""
    gaps, of_campaign = settings.gaps, pl.col("campaign") == campaign
    reference, samples = tables["wood_densities"], tables["height_samples"].filter(of_campaign)
    fills_density = not reference.is_empty() if gaps.fill_wood_density is None else gaps.fill_wood_density
    fills_height = gaps.height_model is not None or not samples.is_empty()
    if not (fills_density or fills_height):
        return None
    densities = DensityFiller(reference, strict=gaps.name_matching == "strict") if fills_density else None
    heights = HeightFiller(campaign, gaps, tables["plots"].filter(of_campaign), samples) if fills_height else None
    for batch in _live_stems(campaign, tree_batches):
        for filler in filter(None, (densities, heights)):
            filler.learn(batch)
    return GapFiller(campaign, tree_batches, densities, heights)
