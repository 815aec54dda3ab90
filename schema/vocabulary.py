"""Names shared by settings, tables and results."""

from typing import Literal

from .text import Text

Methodology = Literal["BCR0001", "BCR0003", "BCR0004", "BCR0007"]
Pool = Literal["trees", "roots", "shrubs", "herbs", "aquatic", "aquatic_roots", "litter", "deadwood", "soil"]
Status = Literal["draft", "final"]

POOLS: dict[Pool, Text] = {
    "trees": Text("trees", "árboles"),
    "roots": Text("roots", "raíces"),
    "shrubs": Text("shrubs", "arbustos"),
    "herbs": Text("herbs", "herbáceas"),
    "aquatic": Text("aquatic plants", "plantas acuáticas"),
    "aquatic_roots": Text("aquatic roots", "raíces acuáticas"),
    "litter": Text("litter", "hojarasca"),
    "deadwood": Text("dead wood", "madera muerta"),
    "soil": Text("soil", "suelo"),
}

# The input table that measures each pool.
POOL_TABLES: dict[Pool, str] = {
    "trees": "trees",
    "roots": "trees",
    "shrubs": "quadrats",
    "herbs": "quadrats",
    "aquatic": "quadrats",
    "aquatic_roots": "quadrats",
    "litter": "quadrats",
    "deadwood": "deadwood",
    "soil": "soil",
}

ZONES = {
    "reference": Text("reference region", "región de referencia"),
    "project": Text("project area", "área del proyecto"),
    "leakage": Text("leakage zone", "área de fugas"),
}

SCENARIOS = {"baseline": Text("baseline", "línea base"), "project": Text("project", "proyecto")}
