"""A period's removals from restoration."""

from dataclasses import dataclass

from ...schema.findings import Check
from ...schema.results import Restoration
from ...schema.text import Text
from ...schema.vocabulary import POOL_TABLES, POOLS, Pool
from ..figure import Figure, total
from ..ledger import Term
from ..water import water_emissions
from ..working import Working
from .burning import restoration_fires
from .change import PLANTED, is_measured_in_any, measured_change, was_credited
from .deductions import baseline_removals, displacement_leakage, wetland_loss
from .defaults import dead_matter_change, shrub_change
from .land import Land, restored_land
from .soil import default_soil_change

# fmt: off
_CHANGE = Term("restoration.change_tco2e", "restoration", "ΔC_P", "t CO2e",
               "Change in all pools", "Cambio en todos los depósitos")
_ACTUAL = Term("restoration.actual_tco2e", "restoration", "ΔC_ACTUAL", "t CO2e", "Actual removals", "Remociones reales")
_BASELINE = Term("restoration.baseline_tco2e", "restoration", "ΔC_BSL", "t CO2e",
                 "Baseline removals", "Remociones de línea base", "R8")
_LEAKAGE = Term("restoration.leakage_tco2e", "restoration", "LK", "t CO2e",
                "Leakage from displacement", "Fugas por desplazamiento", "R8")
_NET = Term("restoration.net_tco2e", "restoration", "ΔC_NET", "t CO2e", "Net removals", "Remociones netas")
# fmt: on

_SAMPLES_UNUSED = Check(
    "samples_not_used",
    "warning",
    Text(
        "Restoration under {name} does not count field samples of {pool} (ruling R9).",
        "La restauración bajo {name} no cuenta muestras de campo de {pool} (criterio R9).",
    ),
    Text(
        "Accept this warning if they are kept for another purpose.",
        "Acepte esta advertencia si se guardan con otro fin.",
    ),
)
_NO_TREES = Check(
    "default_needs_trees",
    "warning",
    Text(
        "Without field data, {pool} is a share of the trees, which are not counted. It is zero (ruling R3).",
        "Sin datos de campo, {pool} es una parte de los árboles, que no se cuentan. Vale cero (criterio R3).",
    ),
    Text("Add trees to carbon.pools, or measure the pool.", "Agregue los árboles a carbon.pools, o mida el depósito."),
)


@dataclass(frozen=True)
class Restored:
    results: Restoration
    net: Figure


def restore(work: Working) -> Restored | None:
    """None if the project restores nothing. Refusals are kept in `work`."""
    if not work.rows("strata", activity="restoration"):
        return None
    changes: list[Figure] = []
    emitted: list[Figure] = []
    baseline: list[Figure] = []
    leakage: list[Figure] = []
    land = None
    with work.going_on():
        land = restored_land(work)
    if land:
        changes = _pool_changes(work, land)
        emitted = restoration_fires(work, land)
        for stratum in land.strata:
            with work.going_on():
                emitted += wetland_loss(work, land, stratum)
                baseline += baseline_removals(work, stratum)
                leakage += displacement_leakage(work, stratum)
                without_project, with_project = water_emissions(work, stratum, work.joined_on(stratum))
                baseline += [-emission for emission in without_project]
                emitted += with_project
    change = work.summed(_CHANGE, changes)
    actual = work.ledger.step(_ACTUAL, change - total(emitted) if emitted else change)
    removals, displaced = work.summed(_BASELINE, baseline), work.summed(_LEAKAGE, leakage)
    net = work.ledger.step(_NET, actual - removals - displaced)
    results = Restoration(
        actual_tco2e=actual.value, baseline_tco2e=removals.value, leakage_tco2e=displaced.value, net_tco2e=net.value
    )
    return Restored(results, net)


def _pool_changes(work: Working, land: Land) -> list[Figure]:
    changes: list[Figure] = []
    pools: list[Pool] = [pool for pool in POOLS if work.counts(pool)]
    trees = None
    if work.rules.restoration.discount == "share_of_half_width":
        planted = tuple(pool for pool in pools if pool in PLANTED)
        pools = [pool for pool in pools if pool not in PLANTED]
        with work.going_on():
            trees = measured_change(work, land, planted) if planted else None
            changes += [] if trees is None else [trees]
    for pool in pools:
        with work.going_on():
            changes += _other_pool(work, land, pool, trees)
    return changes


def _other_pool(work: Working, land: Land, pool: Pool, trees: Figure | None) -> list[Figure]:
    rules = work.rules.restoration
    is_sampled = is_measured_in_any(work, land, [land.closing], pool)
    by_samples = is_sampled or any(was_credited(work, stratum, pool) for stratum in land.strata)
    if pool not in rules.pools or (pool == "soil" and rules.default_soil == "stock_change"):
        if is_sampled:
            values = {"name": work.rules.name, "pool": POOLS[pool]}
            work.findings.append(_SAMPLES_UNUSED.finding(values, table=POOL_TABLES[pool], campaign=land.closing))
        if pool not in rules.pools:
            return []
        by_samples = False
    if not by_samples and pool == "soil" and rules.default_soil:
        changes: list[Figure] = []
        for stratum in land.strata:
            with work.going_on():
                changes += default_soil_change(work, stratum)
        return changes
    if not by_samples and rules.discount == "share_of_half_width":
        if pool == "shrubs" and (from_cover := shrub_change(work, land)) is not None:
            return [from_cover]
        if pool in ("deadwood", "litter"):
            if not work.counts("trees"):
                work.findings.append(_NO_TREES.in_settings("carbon.pools", pool=POOLS[pool]))
            return [] if trees is None or not work.counts("trees") else [dead_matter_change(work, pool, trees)]
    change = measured_change(work, land, (pool,))
    return [] if change is None else [change]
