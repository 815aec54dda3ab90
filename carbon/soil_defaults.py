"""Default soil carbon: BCR0001 Tables 7 to 10, BCR0003 Table 3 and BCR0007 Table 9."""

from .ledger import Record

_SOILS = ("hac", "lac", "sandy", "spodic", "volcanic", "wetland")
# t C/ha to 30 cm. The wetland column is BCR0003's alone, and the montane row BCR0001's.
_REFERENCE_ROWS: dict[str, tuple[int | None, ...]] = {
    "boreal": (68, None, 10, 117, 20, 146),
    "cold_temperate_dry": (50, 33, 34, None, 20, 87),
    "cold_temperate_moist": (95, 85, 71, 115, 130, 87),
    "warm_temperate_dry": (38, 24, 19, None, 70, 88),
    "warm_temperate_moist": (88, 63, 34, None, 80, 88),
    "tropical_dry": (38, 35, 31, None, 50, 86),
    "tropical_moist": (65, 47, 39, None, 70, 86),
    "tropical_wet": (44, 60, 66, None, 130, 86),
    "tropical_montane": (88, 63, 34, None, 80, None),
}
REFERENCE_TC_HA = {
    (climate, soil): stock
    for climate, row in _REFERENCE_ROWS.items()
    for soil, stock in zip(_SOILS, row, strict=True)
    if stock is not None
}
REFERENCE_DEPTH_CM = 30
REFERENCE_UNCERTAINTY_PCT = 95

# Columns: temperate or boreal dry, temperate or boreal moist, tropical dry, tropical moist or wet, tropical montane.
_REGIMES = {
    "boreal": (0, 1),
    "cold_temperate_dry": (0,),
    "cold_temperate_moist": (1,),
    "warm_temperate_dry": (0,),
    "warm_temperate_moist": (1,),
    "tropical_dry": (2,),
    "tropical_moist": (3,),
    "tropical_wet": (3,),
    "tropical_montane": (4,),
}
_NEUTRAL = (1.0,) * 5
_CROPLAND = {
    "management": {"full_tillage": _NEUTRAL, "reduced_tillage": (1.02, 1.08, 1.09, 1.15, 1.09)},
    "input": {"low": (0.95, 0.92, 0.95, 0.92, 0.94), "medium": _NEUTRAL, "high": (1.04, 1.11, 1.04, 1.11, 1.08)},
}
_STOCK_CHANGE_FACTORS: dict[str, dict[str, dict[str, tuple[float, ...]]]] = {
    "cropland_long_term": {"prior_use": {"cropland_long_term": (0.80, 0.69, 0.58, 0.48, 0.64)}, **_CROPLAND},
    "cropland_short_term": {"prior_use": {"cropland_short_term": (0.93, 0.82, 0.93, 0.82, 0.88)}, **_CROPLAND},
    "grassland": {
        "prior_use": {"grassland": _NEUTRAL},
        "management": {
            "non_degraded": _NEUTRAL,
            "moderately_degraded": (0.95, 0.95, 0.97, 0.97, 0.96),
            "severely_degraded": (0.70,) * 5,
        },
        "input": {"low": _NEUTRAL, "medium": _NEUTRAL, "high": (1.11,) * 5},
    },
}

_USDA_ORDERS = {
    "histosol": "organic",
    "andisol": "volcanic",
    "spodosol": "spodic",
    **dict.fromkeys(("mollisol", "vertisol", "alfisol", "aridisol"), "hac"),
    **dict.fromkeys(("ultisol", "oxisol"), "lac"),
}
_SANDY_ABOVE_PCT = 70


def stock_change_factor(stratum: Record, column: str) -> float | None:
    """fLU, fMG or fIN, by the `strata` column that picks it. None if the level does not go with the prior use."""
    row = _STOCK_CHANGE_FACTORS[stratum["prior_use"]][column].get(stratum[column])
    # `boreal` does not say dry or moist; the higher factor leaves less to gain (ruling R12).
    return row and max(row[regime] for regime in _REGIMES[stratum["climate"]])  # pyright: ignore[reportReturnType]


def levels_for(prior_use: str, column: str) -> list[str]:
    return list(_STOCK_CHANGE_FACTORS[prior_use][column])


def soil_type_of(stratum: Record) -> str | None:
    """The IPCC class as given, or from the USDA order by BCR0007 Table 9."""
    if stratum["soil_type"] is not None:
        return stratum["soil_type"]
    if stratum["usda_order"] not in ("entisol", "inceptisol"):
        return _USDA_ORDERS.get(stratum["usda_order"])
    if stratum["saturated"]:
        return "wetland"
    if stratum["sand_pct"] is None:
        return None
    return "sandy" if stratum["sand_pct"] > _SANDY_ABOVE_PCT else "other_mineral"


def reference_rulings(stratum: Record) -> str:
    soil_type = soil_type_of(stratum)
    if soil_type == "wetland":
        return "M12"
    return "M7" if (stratum["climate"], soil_type) == ("warm_temperate_moist", "sandy") else ""
