"""This project's reading of each unclear or misprinted passage, by its stable id."""

from collections.abc import Iterable

from ..schema.text import Text
from . import (
    rulings_common,
    rulings_conservation,
    rulings_inventory,
    rulings_maps,
    rulings_misprints,
    rulings_plan,
    rulings_restoration,
    rulings_review,
)

# The letter that begins an id, with its subject.
SUBJECTS = {
    "M": "Misprints",
    "T": "Time",
    "S": "Plots to stocks",
    "C": "Conservation",
    "W": "Water regimes and peat",
    "R": "Restoration",
    "V": "Credits",
    "Q": "Quality control",
    "G": "Maps",
    "F": "Gaps, Monte Carlo and planning",
    "P": "Compliance and the monitoring plan",
}


def in_order(ids: Iterable[str]) -> list[str]:
    return sorted(set(ids), key=lambda ruling: (list(SUBJECTS).index(ruling[0]), int(ruling[1:])))


_UNORDERED = {
    **rulings_misprints.RULINGS,
    **rulings_common.RULINGS,
    **rulings_conservation.RULINGS,
    **rulings_restoration.RULINGS,
    **rulings_review.RULINGS,
    **rulings_maps.RULINGS,
    **rulings_inventory.RULINGS,
    **rulings_plan.RULINGS,
}
RULINGS: dict[str, Text] = {ruling: _UNORDERED[ruling] for ruling in in_order(_UNORDERED)}
