"""Which land each methodology admits (ruling G6)."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from ...schema.conditions import Condition
from ...schema.map_results import Eligibility, Verdict
from ...schema.settings import Settings
from ...schema.text import Text
from .loss import NATURAL, NO_INFORMATION, NO_STRATUM, OTHER, TRANSFORMED, Seen
from .timeline import Timeline, days_short, eligibility_map, nearest

VERDICT_ORDER: tuple[Verdict, ...] = get_args(Verdict)
Stratum = Mapping[str, Any]

# Allows for an area typed with one decimal, and for the same land measured in another system.
_SLACK_HA, _SLACK_SHARE = 0.05, 0.001
_REFERENCES = {
    "BCR0001": "BCR0001 9",
    "BCR0003": "BCR0003 7.1.1",
    "BCR0004": "BCR0004 10.1.2",
    "BCR0007": "BCR0007 8.1.1, 8.1.2",
}
_TITLE = Text("The land is eligible", "El terreno es elegible")
_MET = Text(
    "The maps show {eligible_ha} ha of eligible land, and no stratum claims more than its share.",
    "Los mapas muestran {eligible_ha} ha de terreno elegible, y ningún estrato declara más que su parte.",
)
_TOO_LARGE = Text(
    'Stratum "{stratum}" has {area_ha} ha in `strata`, but only {eligible_ha} ha are eligible: enter that area.',
    'El estrato "{stratum}" tiene {area_ha} ha en `strata`, pero solo {eligible_ha} ha son elegibles: anote esa área.',
)
_UNPLACED = Text(
    'Stratum "{stratum}" has no polygon in `maps.strata`, or no map near its start: add what is missing.',
    'El estrato "{stratum}" no tiene polígono en `maps.strata` o mapa cercano a su inicio: añada lo que falte.',
)
_OFF_DATE = Text(
    "The map of {date} does not show the land five years before the start: add one that does.",
    "El mapa del {date} no muestra el terreno cinco años antes del inicio: añada uno que lo haga.",
)
_EXEMPT = Text(
    "Land with natural cover is admitted as ecological restoration: {reason}",
    "Se admite terreno con cobertura natural como restauración ecológica: {reason}",
)


@dataclass(frozen=True)
class Judged:
    """For each pixel of the project, an index in the strata and one in `VERDICT_ORDER`."""

    stratum: np.ndarray
    verdict: np.ndarray


def judged_on(stratum: Stratum, settings: Settings) -> dt.date:
    """Land that joined later is judged on its own start (BCR0001 9). Planting in a later year is not joining."""
    start = settings.project.start_date
    if stratum["activity"] == "restoration" and not stratum["added_date"]:
        return start
    return max(start, stratum["start_date"] or stratum["added_date"] or start)


def map_pair(stratum: Stratum, settings: Settings, when: Timeline) -> tuple[int, int] | None:
    """The maps of five years before the stratum's start and of that start."""
    began, tolerance_days = judged_on(stratum, settings), settings.carbon.map_tolerance_days
    start = nearest(when.dates, began, tolerance_days)
    if start is None or start < when.start:
        return None
    return max(eligibility_map(when.dates[: start + 1], began, tolerance_days), when.eligibility), start


def _is_exempt(settings: Settings) -> bool:
    return bool(settings.maps and settings.maps.ecological_restoration) and settings.project.methodology != "BCR0007"


def _exclusions(seen: Seen, maps: slice, activity: str, settings: Settings) -> dict[Verdict, Any]:
    """The first that applies is a pixel's reason."""
    cover, forest, methodology = seen.cover[maps], seen.forest[maps].any(axis=0), settings.project.methodology
    unseen: dict[Verdict, Any] = {"no_information": (cover[[0, -1]] == NO_INFORMATION).any(axis=0)}
    if activity == "conservation":
        broken = ((cover == TRANSFORMED) | (cover == OTHER)).any(axis=0)
        return {"not_natural": broken, "forest": forest & (methodology == "BCR0004"), **unseen}
    if _is_exempt(settings):
        return unseen
    natural = (cover == NATURAL).any(axis=0)
    if methodology == "BCR0007":
        return {"natural": natural, **unseen, "not_transformed": cover[-1] != TRANSFORMED}
    return {"forest": forest, "natural": natural, **unseen}


def judge(seen: Seen, strata: Sequence[Stratum], settings: Settings, when: Timeline) -> Judged:
    stratum = seen.stratum[when.eligibility]
    for later in seen.stratum[when.eligibility + 1 : when.start + 1]:
        stratum = np.where(later == NO_STRATUM, stratum, later)
    # Natural cover of no stratum at the start is not watched for loss, so it may not count as eligible.
    unwatched = (seen.stratum[when.start] == NO_STRATUM) & (seen.cover[when.start] == NATURAL)
    stratum = np.where(unwatched, NO_STRATUM, stratum)
    verdict = np.where(stratum == NO_STRATUM, VERDICT_ORDER.index("no_stratum"), VERDICT_ORDER.index("no_information"))
    for index, row in enumerate(strata):
        if pair := map_pair(row, settings, when):
            reasons = _exclusions(seen, slice(pair[0], pair[1] + 1), row["activity"], settings)
            found = np.select(list(reasons.values()), [VERDICT_ORDER.index(each) for each in reasons], default=0)
            verdict = np.where(stratum == index, found, verdict)
    return Judged(stratum, verdict)


def claims_more(stratum: Stratum, mapped_ha: float) -> bool:
    return stratum["area_ha"] > mapped_ha * (1 + _SLACK_SHARE) + _SLACK_HA


def eligibility_condition(found: Sequence[Eligibility], strata: Sequence[Stratum], settings: Settings) -> Condition:
    by_stratum = {each.stratum: each for each in found}
    failures: list[Text] = []
    doubts: list[Text] = []
    for row in strata:
        if (areas := by_stratum.get(row["stratum"])) is None:
            doubts.append(_UNPLACED.format(stratum=row["stratum"]))
            continue
        eligible_ha = areas.areas_ha.get("eligible", 0.0)
        if claims_more(row, eligible_ha):
            failures.append(_TOO_LARGE.format(**row, eligible_ha=round(eligible_ha, 2)))
        short = days_short(areas.earlier_date, judged_on(row, settings))
        # BCR0003 asks for natural cover "at least" five years before, so an older map serves.
        older_serves = settings.project.methodology == "BCR0003" and row["activity"] == "conservation"
        if (short if older_serves else abs(short)) > settings.carbon.map_tolerance_days:
            doubts.append(_OFF_DATE.format(date=areas.earlier_date))
    total_ha = round(sum((each.areas_ha.get("eligible", 0.0) for each in found), 0.0), 1)
    details = list(dict.fromkeys([*failures, *doubts])) or [_MET.format(eligible_ha=total_ha)]
    if settings.maps and _is_exempt(settings):
        details.append(_EXEMPT.format(reason=settings.maps.ecological_restoration))
    return Condition(
        id="eligibility",
        title=_TITLE,
        reference=_REFERENCES[settings.project.methodology],
        state="failed" if failures else "open" if doubts else "met",
        basis="computed",
        detail=Text(" ".join(each.en for each in details), " ".join(each.es for each in details)),
        blocks_final=bool(failures),
    )
