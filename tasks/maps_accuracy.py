"""A project's maps against their reference samples (ruling G7)."""

import math

import numpy as np
import polars as pl

from ..carbon.accuracy import FEWEST_POINTS, assess, undersampled
from ..carbon.maps.legend import Meaning
from ..carbon.maps.loss import hectares
from ..inputs.maps.geodesy import WGS84, move_points
from ..schema.findings import Refusal
from ..schema.map_results import COVERS, LOSS, Accuracy
from ..schema.text import Text, fold
from . import maps_problems as problems
from .maps_cover import Census
from .maps_survey import Survey

TABLE = "accuracy_points"
UNASSESSED = -1
# A class this small cannot hold two points, and is left out of the weights.
_SPECK_PIXELS = 3
_SPANISH = {"transformado": "transformed", "otro": "other"}


def groups(survey: Survey, index: int) -> list[Text]:
    """The classes on which a map is assessed. The last is loss."""
    strata = [Text.verbatim(name) for name in sorted(survey.keys[index].strata)]
    return [
        *strata,
        *(words for words in (COVERS["natural"], COVERS["transformed"], COVERS["other"]) if words not in strata),
        LOSS,
    ]


def mapped_groups(survey: Survey, index: int, sequences: np.ndarray) -> np.ndarray:
    """Each pixel's place in `groups`, or `UNASSESSED`."""
    names = [each.en for each in groups(survey, index)]
    meanings, places = survey.meanings(index, sequences[index + 1])
    found = np.array([_group(each, names) for each in meanings], int)[places]
    if index > 0:
        meanings, places = survey.meanings(index - 1, sequences[index])
        was_natural = np.array([each.cover == "natural" for each in meanings], bool)[places]
        lost = was_natural & (found == names.index("transformed")) & survey.needs(index - 1, sequences[0])
        found[lost] = len(names) - 1
    return np.where(survey.needs(index, sequences[0]), found, UNASSESSED)


def _group(meaning: Meaning | None, names: list[str]) -> int:
    if meaning is None or meaning.cover == "no_information":
        return UNASSESSED
    return names.index(meaning.stratum or meaning.cover)


def assess_maps(census: Census, points: pl.DataFrame) -> list[Accuracy]:
    dates = list(census.survey.when.dates)
    if not (astray := points.filter(~pl.col("date").is_in(dates))).is_empty():
        raise Refusal(problems.POINT_WITHOUT_MAP.on_rows(astray, TABLE, "date", dates=dates))
    samples = {index: points.filter(pl.col("date") == date) for index, date in enumerate(dates)}
    return [_assess_map(census, index, sample) for index, sample in samples.items() if not sample.is_empty()]


def _assess_map(census: Census, index: int, points: pl.DataFrame) -> Accuracy:
    survey = census.survey
    known = groups(survey, index)
    names = [each.en for each in known]
    x, y = move_points(points["longitude"], points["latitude"], WGS84, survey.land.zones.crs)
    mapped = mapped_groups(survey, index, survey.sequences_at(x, y))
    words = {fold(word): place for place, each in enumerate(known) for word in (each.en, each.es)}
    words = {**{word: names.index(name) for word, name in _SPANISH.items()}, **words}
    labels = points["reference_class"]
    seen = np.array([words.get(fold(label), _group(survey.keys[index].meaning(label), names)) for label in labels])
    findings = problems.POINT_OFF_MAP.on_rows(points.filter(mapped == UNASSESSED), TABLE, "latitude")
    findings += problems.UNKNOWN_LABEL.on_rows(
        points.filter(seen == UNASSESSED), TABLE, "reference_class", groups=known
    )
    if findings:
        raise Refusal(findings)
    everywhere, loss = mapped_groups(survey, index, census.sequences), len(names) - 1
    if loss not in seen and np.count_nonzero(mapped == loss) < FEWEST_POINTS:
        # The sample was drawn and labelled for cover alone.
        mapped[mapped == loss] = everywhere[everywhere == loss] = names.index("transformed")
    present = sorted({*everywhere.tolist(), *mapped.tolist(), *seen.tolist()} - {UNASSESSED})
    mapped_ha = [hectares(census.areas_m2[everywhere == group]) for group in present]
    counts = [[int(np.count_nonzero((mapped == row) & (seen == column))) for column in present] for row in present]
    speck_ha = _SPECK_PIXELS * hectares(math.prod(survey.grid.sides_m(*survey.centre())))
    for speck in undersampled(mapped_ha, counts):
        mapped_ha[speck] *= mapped_ha[speck] > speck_ha or mapped_ha[speck] == max(mapped_ha)
    if thin := undersampled(mapped_ha, counts):
        values = ({"name": known[present[each]], "map": survey.sources[index].file} for each in thin)
        raise Refusal(problems.TOO_FEW_POINTS.finding(each, table=TABLE) for each in values)
    accuracy = assess([names[group] for group in present], mapped_ha, counts)
    return accuracy.model_copy(update={"date": survey.when.dates[index]})
