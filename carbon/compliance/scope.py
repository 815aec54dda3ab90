"""What the project covers: its land, dates and pools."""

from ...schema.text import Text
from ...schema.vocabulary import POOLS
from . import dates, land
from .item import Facts, Item, cited, conserves, restores, restores_by_bcr0001
from .verdict import Verdict, naming, sentences

_ABOVE_GROUND = Text("above-ground biomass", "biomasa aérea"), {"trees", "shrubs", "herbs", "aquatic"}
_BELOW_GROUND = Text("below-ground biomass", "biomasa subterránea"), {"roots", "aquatic_roots"}
_SOIL = POOLS["soil"], {"soil"}
_COUNTED = Text("Counted: {pools}.", "Se cuentan: {pools}.")
_LEFT_OUT = Text("Required, and left out: {names}.", "Exigidos y omitidos: {names}.")


def required_pools(facts: Facts) -> Verdict:
    """All but BCR0007 let a holder leave out a pool by showing that this earns no more credits."""
    chosen = facts.data.settings.carbon.pools
    required = [_ABOVE_GROUND, _BELOW_GROUND, *([] if facts.methodology == "BCR0001" else [_SOIL])]
    counted = _COUNTED.format(pools=[label for pool, label in POOLS.items() if pool in chosen])
    if left_out := naming(_LEFT_OUT, [name for name, pools in required if pools.isdisjoint(chosen)]):
        return Verdict("failed" if facts.methodology == "BCR0007" else "doubted", sentences(counted, left_out))
    return Verdict("met", counted)


def _has_added_areas(facts: Facts) -> bool:
    return bool(dates.added_strata(facts))


def _counts_restored_soil(facts: Facts) -> bool:
    return restores(facts) and "soil" in facts.data.settings.carbon.pools


_ADDING = cited(BCR0001="10", BCR0004="10.1.3")
_ADDING |= dict.fromkeys(("BCR0003", "BCR0007"), _ADDING["BCR0004"])

# fmt: off
SCOPE = (
    Item("eligibility", cited(BCR0001="5(a), 9", BCR0003="7.1.1", BCR0004="10.1.2", BCR0007="8.1.1, 8.1.2"),
         Text("The land had eligible cover at the start and five years before",
              "La tierra tenía cobertura elegible al inicio y cinco años antes"),
         land.eligibility),
    Item("start_date", cited(BCR0001="11.1", BCR0003="8", BCR0004="11.1", BCR0007="8.3"),
         Text("The project started at most five years before validation",
              "El proyecto inició como máximo cinco años antes de la validación"),
         dates.start_date),
    Item("added_area_dates", _ADDING,
         Text("Added areas joined and started on permitted dates",
              "Las áreas adicionadas ingresaron e iniciaron en fechas permitidas"),
         dates.added_area_dates, _has_added_areas),
    Item("added_area_criteria", _ADDING,
         Text("Added areas are eligible, lie in the validated expansion area, match its activities, tenure, baseline "
              "and additionality, and overlap no leakage zone",
              "Las áreas adicionadas son elegibles, están en el área de expansión validada, coinciden en actividades, "
              "tenencia, línea base y adicionalidad, y no se cruzan con un área de fugas"),
         needed=_has_added_areas),
    Item("reference_region", cited(BCR0003="7.1.2", BCR0004="10.2", BCR0007="8.1.2"),
         Text("The reference region is like the project area in drivers, environment and tenure",
              "La región de referencia se parece al área del proyecto en motores, ambiente y tenencia"),
         needed=conserves),
    Item("leakage_area", cited(BCR0003="7.1.3", BCR0004="10.3", BCR0007="8.1.2"),
         Text("The leakage zone holds all natural cover that the agents can reach",
              "El área de fugas abarca toda la cobertura natural al alcance de los agentes"),
         needed=conserves),
    Item("carbon_rights", cited(BCR0004="8"),
         Text("The holder owns the carbon rights", "El titular posee los derechos sobre el carbono")),
    Item("required_pools", cited(BCR0001="8.1", BCR0003="7.2.1", BCR0004="9.1", BCR0007="8.2.1"),
         Text("Every required pool is counted", "Se cuentan todos los depósitos exigidos"),
         required_pools),
    Item("litter_left", restores_by_bcr0001("15.2.3"),
         Text("Litter stays on planted land, and its soil is disturbed only before planting",
              "La hojarasca permanece en las áreas sembradas, y su suelo solo se perturba antes de sembrar"),
         needed=_counts_restored_soil),
)
# fmt: on
