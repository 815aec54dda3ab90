"""The demo's records: a made-up floodplain wetland, drawn from a fixed seed."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from ..schema.text import Language

Row = dict[str, object]

_SEED = 2021
_MADE_UP = "Made up for the demo"
_FIELD_DAYS = {"C2020": dt.date(2020, 11, 9), "C2022": dt.date(2022, 11, 14), "C2024": dt.date(2024, 11, 11)}
_PLANTED = dt.date(2021, 4, 15)
_FOREST, _MARSH, _LEVEE = "Flooded forest", "Marsh", "Replanted levee"
_SPANISH = {
    _FOREST: "Bosque inundable",
    _MARSH: "Pantano",
    _LEVEE: "Dique replantado",
    _MADE_UP: "Inventado para la demostración",
}
_WOOD_DENSITIES = {
    "Symmeria paniculata": 0.62,
    "Erythrina fusca": 0.30,
    "Pachira aquatica": 0.38,
    "Triplaris americana": 0.49,
    "Inga vera": 0.56,
    "Tabebuia rosea": 0.53,
    "Albizia saman": 0.49,
}
_NATURAL_HA = {
    ("reference", _FOREST): {"2016-01-20": 14820.0, "2018-02-02": 14391.6, "2021-01-12": 13760.4},
    ("reference", _MARSH): {"2016-01-20": 21640.0, "2018-02-02": 20878.3, "2021-01-12": 19702.8},
    ("project", _FOREST): {"2021-01-12": 1840.0, "2023-01-18": 1830.7, "2025-01-07": 1824.2},
    ("project", _MARSH): {"2021-01-12": 2615.0, "2023-01-18": 2596.4, "2025-01-07": 2583.9},
    ("leakage", _FOREST): {"2016-01-20": 1265.0, "2021-01-12": 1198.2, "2023-01-18": 1168.9, "2025-01-07": 1141.6},
    ("leakage", _MARSH): {"2016-01-20": 1930.0, "2021-01-12": 1796.5, "2023-01-18": 1741.0, "2025-01-07": 1685.3},
}


@dataclass(frozen=True)
class _Ground:
    """What a stratum's plots hold, on average."""

    herbs_kg: float
    litter_kg: float
    carbon_pct: float
    bulk_density_g_cm3: float


def demo_tables(language: Language) -> dict[str, list[Row]]:
    survey = _Survey()
    for number in range(1, 25):
        survey.forest_plot(f"BOS-{number:02d}")
    for number in range(1, 15):
        survey.plot("C2020", f"PAN-{number:02d}", _MARSH, 400, _Ground(3.4, 0.35, 6.8, 0.62), survey.place(0.05))
    for number in range(1, 13):
        survey.planted_plot(f"DIQ-{number:02d}")
    words: dict[object, str] = {**_SPANISH} if language == "es" else {}
    return {
        table: [{column: words.get(cell, cell) for column, cell in row.items()} for row in rows]
        for table, rows in {**_described(), **survey.tables}.items()
    }


class _Survey:
    def __init__(self) -> None:
        self.tables: dict[str, list[Row]] = defaultdict(list)
        self._random = Random(_SEED)

    def place(self, east_degrees: float) -> tuple[float, float]:
        return 8.9 + self._random.uniform(0, 0.04), -74.6 + east_degrees + self._random.uniform(0, 0.04)

    def plot(
        self, campaign: str, plot: str, stratum: str, area_m2: int, ground: _Ground, place: tuple[float, float]
    ) -> None:
        key, draw = {"campaign": campaign, "plot": plot}, self._random
        day = _FIELD_DAYS[campaign] + dt.timedelta(days=int(plot[-2:]) // 2)
        located = {"latitude": round(place[0], 5), "longitude": round(place[1], 5)}
        self.tables["plots"].append({**key, "stratum": stratum, "area_m2": area_m2, "date": day, **located})
        for pool, fresh_kg, dry_share in (("herbs", ground.herbs_kg, 0.27), ("litter", ground.litter_kg, 0.6)):
            for number in (1, 2):
                harvest_kg = round(fresh_kg * self._spread(0.18), 2)
                sample_g = min(300, round(harvest_kg * 1000))
                masses = {"fresh_kg": harvest_kg, "sample_fresh_g": sample_g}
                masses["sample_dry_g"] = round(sample_g * dry_share * self._spread(0.05), 1)
                self.tables["quadrats"].append(
                    {**key, "quadrat": f"{pool[0].upper()}{number}", "pool": pool, "area_m2": 1, **masses}
                )
        richness = Random(plot).uniform(0.88, 1.12)
        for core in ("A", "B", "C"):
            for top_cm, fading in ((0, 1.2), (15, 0.8)):
                layer = {"core": core, "top_cm": top_cm, "bottom_cm": top_cm + 15}
                carbon_pct = round(ground.carbon_pct * richness * fading * self._spread(0.04), 2)
                density = round(ground.bulk_density_g_cm3 / fading**0.4 * draw.uniform(0.96, 1.04), 2)
                self.tables["soil"].append({**key, **layer, "carbon_pct": carbon_pct, "bulk_density_g_cm3": density})

    def forest_plot(self, plot: str) -> None:
        self.plot("C2020", plot, _FOREST, 1000, _Ground(0.3, 0.9, 4.1, 0.84), self.place(0))
        for tree in range(1, self._random.randint(36, 50)):
            dbh_cm = 10 + min(self._random.expovariate(1 / 12), 65)
            is_dead = self._random.random() < 0.03
            self._tree("C2020", plot, tree, self._random.choice(list(_WOOD_DENSITIES)[:5]), dbh_cm, is_dead)

    def planted_plot(self, plot: str) -> None:
        place, vigour = self.place(0.1), self._spread(0.07)
        for step, campaign in enumerate(_FIELD_DAYS):
            ground = _Ground(1.1 - 0.2 * step, 0.12 + 0.16 * step, 1.7 + 0.04 * step, 1.16)
            self.plot(campaign, plot, _LEVEE, 400, ground, place)
        for tree in range(1, self._random.randint(33, 40)):
            species = self._random.choice(list(_WOOD_DENSITIES)[-3:])
            first_cm = max(5.0, 6.1 * vigour * self._spread(0.1))
            dies = self._random.random() < 0.05
            self._tree("C2022", plot, tree, species, first_cm, False)
            self._tree(
                "C2024", plot, tree, species, first_cm + (0 if dies else 4.2 * vigour * self._spread(0.12)), dies
            )

    def _tree(self, campaign: str, plot: str, tree: int, species: str, dbh_cm: float, is_dead: bool) -> None:
        height_m = 1.3 + 29 * dbh_cm / (dbh_cm + 26) * self._spread(0.06)
        self.tables["trees"].append(
            {
                "campaign": campaign,
                "plot": plot,
                "tree": tree,
                "species": species,
                "dbh_cm": round(dbh_cm, 1),
                "height_m": None if is_dead else round(height_m, 1),
                "wood_density": _WOOD_DENSITIES[species],
                "status": "dead" if is_dead else "alive",
            }
        )

    def _spread(self, relative_sd: float) -> float:
        return math.exp(self._random.gauss(0, relative_sd))


def _described() -> dict[str, list[Row]]:
    return {
        "strata": [
            {"stratum": _FOREST, "activity": "conservation", "area_ha": 1840, "start_date": None, "disturbed_pct": 0},
            {"stratum": _MARSH, "activity": "conservation", "area_ha": 2615, "start_date": None, "disturbed_pct": 0},
            {"stratum": _LEVEE, "activity": "restoration", "area_ha": 310, "start_date": _PLANTED, "disturbed_pct": 4},
        ],
        "land_cover": list(_land_cover()),
        "fires": [
            {"date": "2024-02-19", "stratum": _MARSH, "area_ha": 86.5, "vegetation": "savanna_grassland_late"},
        ],
        "growth": [
            {"stratum": _LEVEE, "age_years": age_years, "biomass_t_ha": biomass_t_ha, "source": _MADE_UP}
            for age_years, biomass_t_ha in ((0, 0), (2, 8), (5, 38), (10, 88), (20, 150))
        ],
    }


def _land_cover() -> Iterator[Row]:
    for (zone, stratum), observed in _NATURAL_HA.items():
        for date, natural_ha in observed.items():
            yield {"zone": zone, "stratum": stratum, "date": date, "natural_ha": natural_ha}
