"""A period's reductions from conservation."""

from dataclasses import dataclass

from ...schema.results import Conservation, Reading
from ..figure import Figure, total
from ..fires import fires_in_conservation
from ..ledger import Term
from ..water import water_emissions
from ..working import Working
from .cover import losses
from .emissions import Clearing
from .factors import emission_factors

# fmt: off
_BASELINE_CLEARING = Term("baseline.emissions_tco2e", "baseline", "E_BL,i", "t CO2e",
                          "Emissions from clearing without the project", "Emisiones por transformación sin el proyecto")
_PROJECT_CLEARING = Term("project.emissions_tco2e", "project", "E_P,i", "t CO2e",
                         "Emissions from clearing in the project area",
                         "Emisiones por transformación en el área del proyecto")
_LEAKAGE_CLEARING = Term("leakage.emissions_tco2e", "leakage", "E_LK,i", "t CO2e",
                         "Leakage of the stratum", "Fugas del estrato", "C6 M13")
_BASELINE = Term("conservation.baseline_tco2e", "conservation", "E_BL", "t CO2e",
                 "Baseline emissions", "Emisiones de línea base")
_PROJECT = Term("conservation.project_tco2e", "conservation", "E_P", "t CO2e",
                "Project emissions", "Emisiones del proyecto")
_LEAKAGE = Term("conservation.leakage_tco2e", "conservation", "E_LK", "t CO2e", "Leakage", "Fugas")
_NET = Term("conservation.net_tco2e", "conservation", "ER", "t CO2e", "Net reductions", "Reducciones netas")
_OTHER_EFFECT = Term("readings.effect_tco2e", "readings", "δ", "t CO2e",
                     "What the other reading would add", "Lo que sumaría la otra lectura")
_OTHER_NET = Term("other_readings.net_tco2e", "readings", "N′", "t CO2e",
                  "The period's net under the other reading", "Neto del periodo con la otra lectura")
# fmt: on


@dataclass(frozen=True)
class Conserved:
    results: Conservation
    net: Figure
    clearings: list[Clearing]


def conserve(work: Working) -> Conserved | None:
    """None if the project conserves nothing. Refusals are kept in `work`."""
    strata = work.rows("strata", activity="conservation")
    if not strata:
        return None
    carbon, step = work.settings.carbon, work.ledger.step
    baseline: list[Figure] = []
    project: list[Figure] = []
    leakage: list[Figure] = []
    clearings: list[Clearing] = []
    for stratum in strata:
        joined, scope = work.joined_on(stratum), {"stratum": stratum["stratum"]}
        if joined > work.period.end:
            continue
        with work.going_on():
            factors = emission_factors(work, stratum)
            clearings.append(Clearing(work, stratum, losses(work, stratum), factors))
            emitted = clearings[-1].emissions(carbon.soil_release, carbon.leakage_reading)
            baseline.append(step(_BASELINE_CLEARING, emitted.baseline, **scope))
            project.append(step(_PROJECT_CLEARING, emitted.project, **scope))
            leakage.append(step(_LEAKAGE_CLEARING, emitted.leakage, **scope))
            if joined > work.period.start:
                work.timing.runs_from(joined, baseline[-1] - project[-1] - leakage[-1])
        for source in (fires_in_conservation, water_emissions):
            with work.going_on():
                without_project, with_project = source(work, stratum, joined)
                baseline += without_project
                project += with_project
    totals = [
        work.summed(term, parts) for term, parts in ((_BASELINE, baseline), (_PROJECT, project), (_LEAKAGE, leakage))
    ]
    net = step(_NET, totals[0] - totals[1] - totals[2])
    results = Conservation(
        baseline_tco2e=totals[0].value,
        project_tco2e=totals[1].value,
        leakage_tco2e=totals[2].value,
        net_tco2e=net.value,
    )
    return Conserved(results, net, clearings)


def other_readings(work: Working, conserved: Conserved, period_net: Figure) -> list[Reading]:
    """The period's net with ruling C2, then M13, read the other way."""
    release, leakage = work.settings.carbon.soil_release, work.settings.carbon.leakage_reading
    other_release = "twenty_years" if release == "once" else "once"
    other_leakage = "whole" if leakage == "increase" else "increase"
    choices = [("M13", other_leakage, (release, other_leakage))]
    if any(clearing.releases_soil_over_years for clearing in conserved.clearings):
        choices.insert(0, ("C2", other_release, (other_release, leakage)))
    readings: list[Reading] = []
    with work.ledger.aside():
        for ruling, name, choice in choices:
            effects = [
                work.ledger.step(
                    _OTHER_EFFECT,
                    clearing.emissions(*choice).net - clearing.emissions(release, leakage).net,
                    ruling=ruling,
                    stratum=clearing.stratum["stratum"],
                )
                for clearing in conserved.clearings
            ]
            net = work.ledger.step(_OTHER_NET, period_net + total(effects), ruling, ruling=ruling)
            readings.append(Reading(ruling=ruling, reading=name, net_tco2e=net.value))
    return readings
