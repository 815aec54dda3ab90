"""A made-up BCR0007 project with both activities and two periods."""

import csv
from pathlib import Path

from ..schema.findings import SETTINGS_FILE
from ..schema.text import Language, Text
from .demo_data import demo_tables
from .scaffold import require_empty

REVIEWED_PERIOD = "MP1"

_MARK = "# The landmrv demo. The place, its records and its reviews are all made up.\n"
_SETTINGS = """
[project]
id = "demo"
name = "{name}"
methodology = "BCR0007"
start_date = 2021-01-01
language = "{language}"

[carbon]
pools = ["trees", "roots", "herbs", "litter", "soil"]
baseline_campaign = "C2020"
change_method = "remeasured"

[site]
biome = "tropical"
elevation_m = 25
precipitation_mm = 2100

[declarations]
baseline_removals_zero = "{baseline}"
displacement_zero = "{displacement}"
map_accuracy_pct = 91

[forecast]
loss_reduction_pct = 80

[[periods]]
id = "MP1"
start = 2021-01-01
end = 2022-12-31
campaign = "C2022"

[[periods]]
id = "MP2"
start = 2023-01-01
end = 2024-12-31
campaign = "C2024"
"""
_WORDS = {
    "name": Text("Ciénaga Imaginaria (made-up demo)", "Ciénaga Imaginaria (demostración ficticia)"),
    "baseline": Text(
        "The levee was treeless pasture, and nothing that grew there is cleared.",
        "El dique era un potrero sin árboles, y no se elimina nada de lo que crecía allí.",
    ),
    "displacement": Text(
        "The cattle moved to existing pasture, within its carrying capacity.",
        "El ganado pasó a potreros existentes, sin superar su capacidad de carga.",
    ),
}


def is_demo(folder: Path) -> bool:
    settings = folder / SETTINGS_FILE
    return settings.is_file() and settings.read_bytes().startswith(_MARK.encode().rstrip())


def write_demo(folder: Path, language: Language = "en") -> None:
    require_empty(folder)
    (folder / "inputs").mkdir(parents=True)
    for table, rows in demo_tables(language).items():
        with (folder / "inputs" / f"{table}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    words = {key: text.of(language) for key, text in _WORDS.items()}
    (folder / SETTINGS_FILE).write_text(_MARK + _SETTINGS.format(language=language, **words), encoding="utf-8")


def review_demo(folder: Path) -> None:
    """The first period's record review, with answers that are labelled as made up."""
    from .project import open_project
    from .review_demo import fill_made_up_review

    with open_project(folder) as project:
        fill_made_up_review(folder, project.connection, project.settings, project.settings.period(REVIEWED_PERIOD))
