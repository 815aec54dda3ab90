"""Gross loss of natural cover, and the `land_cover` rows that carry it (rulings G1 to G3).

Arrays have a row for each map and a column for each pixel, or for each group of pixels with the same history.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from ...schema.map_results import M2_PER_HA, Cover, CoverRow, Zone
from .timeline import Timeline

COVER_ORDER: tuple[Cover, ...] = get_args(Cover)
NATURAL, TRANSFORMED, OTHER, NO_INFORMATION = range(4)
NO_STRATUM = -1
# Areas are kept to the square metre.
DECIMALS = 4


@dataclass(frozen=True)
class Seen:
    """What the maps show in one zone."""

    cover: np.ndarray
    stratum: np.ndarray
    """An index in the project's strata, or `NO_STRATUM`."""
    forest: np.ndarray


@dataclass(frozen=True)
class Step:
    """The pixels charged on one map's date."""

    index: int
    stratum: np.ndarray
    lost: np.ndarray
    hidden: np.ndarray
    left_out: np.ndarray


def hectares(areas_m2: np.ndarray | float) -> float:
    """Their sum."""
    return round(float(np.sum(areas_m2)) / M2_PER_HA, DECIMALS)


def standing_at_start(seen: Seen, zone: Zone, when: Timeline) -> tuple[np.ndarray, np.ndarray]:
    """Which pixels were natural when last seen by the start, and in which stratum."""
    standing, stratum = np.zeros(seen.cover.shape[1], bool), np.full(seen.cover.shape[1], NO_STRATUM)
    for index in range(when.needed(zone).start, when.start + 1):
        clear = seen.cover[index] != NO_INFORMATION
        standing = np.where(clear, seen.cover[index] == NATURAL, standing)
        stratum = np.where(clear, seen.stratum[index], stratum)
    return standing, stratum


def monitored_steps(seen: Seen, zone: Zone, when: Timeline) -> Iterator[Step]:
    """Each step reads only its own map and earlier ones."""
    standing, stratum = standing_at_start(seen, zone, when)
    paid = np.zeros_like(standing)
    for index in range(when.start + 1, len(when.dates)):
        cover = seen.cover[index]
        owing = standing & ~paid
        hidden = owing & (cover == NO_INFORMATION) & (index in when.closings)
        yield Step(index, stratum, owing & (cover == TRANSFORMED), hidden, np.zeros_like(standing))
        placed = (cover == NATURAL) & (~standing | (seen.stratum[index] != NO_STRATUM))
        stratum = np.where(placed, seen.stratum[index], stratum)
        standing = (standing | (cover == NATURAL)) & (cover != TRANSFORMED)
        paid = (paid | hidden) & standing


def history_steps(seen: Seen, when: Timeline) -> Iterator[Step]:
    """Loss between the history's two ends, dated by the map that first shows it after the last natural one."""
    gone = (seen.cover[when.history] == NATURAL) & (seen.cover[when.start] == TRANSFORMED)
    first_seen, unseen = np.zeros(len(gone), int), np.zeros_like(gone)
    for index in range(when.history + 1, when.start + 1):
        cover = seen.cover[index]
        unseen = (unseen | (cover == NO_INFORMATION) & (first_seen == 0)) & (cover != NATURAL)
        first_seen = np.where((cover == TRANSFORMED) & (first_seen == 0), index, first_seen * (cover != NATURAL))
    for index in range(when.history + 1, when.start + 1):
        now = gone & (first_seen == index)
        yield Step(index, seen.stratum[when.history], now & ~unseen, np.zeros_like(gone), now & unseen)


def cover_rows(
    seen: Seen, areas_m2: np.ndarray, zone: Zone, stratum: tuple[int, str], when: Timeline, files: Sequence[str]
) -> list[CoverRow]:
    """One stratum's rows in one zone, not yet numbered. A row is negative if more was lost than stood at the start."""

    def own_ha(pixels: np.ndarray, strata: np.ndarray) -> float:
        return hectares(areas_m2[pixels & (strata == stratum[0])])

    steps = [] if zone == "project" else list(history_steps(seen, when))
    if zone == "reference":
        natural_ha = own_ha(seen.cover[when.history] == NATURAL, seen.stratum[when.history])
    else:
        natural_ha = own_ha(*standing_at_start(seen, zone, when))
        natural_ha += sum(own_ha(step.lost, step.stratum) for step in steps)
        steps += monitored_steps(seen, zone, when)
    nothing = np.zeros(len(areas_m2), bool)
    opening = Step(when.start if zone == "project" else when.history, seen.stratum[0], nothing, nothing, nothing)
    rows: list[CoverRow] = []
    for step in (opening, *steps):
        lost_ha, hidden_ha = own_ha(step.lost, step.stratum), own_ha(step.hidden, step.stratum)
        natural_ha = round(natural_ha - lost_ha - hidden_ha, DECIMALS)
        # Rounding each step can leave a stratum that was wholly lost a few square metres below zero.
        natural_ha = 0.0 if -len(steps) * 10**-DECIMALS <= natural_ha <= 0 else natural_ha
        rows.append(
            CoverRow(
                row=0,
                zone=zone,
                stratum=stratum[1],
                date=when.dates[step.index],
                natural_ha=natural_ha,
                loss_ha=lost_ha,
                hidden_ha=hidden_ha,
                left_out_ha=own_ha(step.left_out, step.stratum),
                maps=list(files[when.needed(zone).start : max(step.index, when.start) + 1]),
            )
        )
    return rows
