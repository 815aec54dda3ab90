import math

import pytest
from plan_records import checklist, findings_of, plan_of

from landmrv.carbon.plan.diversity import rarefied_richness, shannon, simpson
from landmrv.carbon.plan.species_names import species_name

SEASONS = {"compliance": {"biodiversity": {"seasons": {"dry": [12, 1, 2, 3], "wet": [6, 7]}}}}
BIRDS = """
    occurrence,date,scientific_name,individuals,taxon_class,presence,threat,establishment
    1,2019-02-01,"Ardea alba Linnaeus, 1758",2,Aves,,,
    2,2019-02-01,Jabiru mycteria,2,Aves,,,
    3,2021-02-01,Ardea alba,3,aves,,,
    4,2021-02-02,ARDEA ALBA,,Aves,,,
    5,2021-02-01,Crax daubentoni,2,Aves,,vulnerable,
    6,2021-02-01,Bubulcus ibis,2,Aves,,,invasive
    7,2021-02-01,Jabiru mycteria,5,Aves,absent,,
    8,2021-02-01,Ardea sp.,9,Aves,,,
    9,2021-07-01,Ardea alba,1,Aves,,,
    10,2023-02-01,Mycteria americana,7,Aves,,,
"""


def test_indices_of_known_communities():
    assert shannon([5, 5, 5, 5]) == pytest.approx(math.log(4))
    assert shannon([4, 2, 2]) == pytest.approx(1.5 * math.log(2))
    assert simpson([4, 2, 2]) == pytest.approx(1 - (16 + 4 + 4) / 64)
    assert (shannon([7]), simpson([7])) == (0, 0)
    # 3 − C(4,4)/C(8,4) − 2 C(6,4)/C(8,4)
    assert rarefied_richness([4, 2, 2], 4) == pytest.approx(3 - 1 / 70 - 30 / 70)


def test_each_group_and_season_is_set_against_the_baseline():
    dry, wet = plan_of(settings=SEASONS, occurrences=BIRDS).communities
    assert (dry.group, dry.season, wet.season) == ("Aves", "dry", "wet")
    assert (dry.baseline.individuals, dry.baseline.richness, dry.baseline.simpson) == (4, 2, 0.5)
    assert (dry.period.individuals, dry.period.richness, dry.period.simpson) == (8, 3, 0.625)
    assert (dry.baseline.shannon, dry.period.shannon) == pytest.approx((0.693147, 1.039721))
    assert (dry.baseline.rarefied_richness, dry.period.rarefied_richness) == pytest.approx((2, 179 / 70))
    assert wet.baseline is None
    assert dry.sources[0].rows == [2, 3, 4, 5, 6, 7]


def test_relative_abundance_and_species_of_concern():
    status = "period,species,endemic,source\nMP1,Jabiru mycteria,yes,list\nMP2,Ardea alba,yes,list"
    plan = plan_of(settings=SEASONS, occurrences=BIRDS, species_status=status)
    assert {
        each.species: (each.baseline_pct, each.abundance_pct, each.threatened, each.endemic, each.invasive)
        for each in plan.species
        if each.season == "dry"
    } == {
        "Ardea alba": (50, 50, False, False, False),
        "Bubulcus ibis": (0, 25, False, False, True),
        "Crax daubentoni": (0, 25, True, False, False),
        "Jabiru mycteria": (50, 0, False, True, False),
    }


def test_a_later_period_counts_only_its_own_records():
    (dry,) = plan_of(period="MP2", settings=SEASONS, occurrences=BIRDS).communities
    assert (dry.baseline.individuals, dry.period.individuals) == (4, 7)


def test_the_checklist_wants_a_comparison_and_a_species_to_follow():
    assert checklist(occurrences=BIRDS)["biodiversity"].state == "met"
    assert checklist(occurrences=BIRDS.replace("vulnerable", ""))["biodiversity"].state == "open"
    assert checklist(occurrences=BIRDS.replace("2019", "2020"))["biodiversity"].state == "open"


def test_records_that_name_no_species_are_reported():
    assert findings_of(occurrences=BIRDS) == {"not_identified_to_species": ("warning", 9, "scientific_name")}
    nameless = findings_of(occurrences="occurrence,date\n1,2021-01-01")
    assert nameless == {"occurrence_without_name": ("error", 2, "scientific_name")}
    genus = findings_of(species_status="period,species,source\nMP1,Ardea,list")
    assert genus == {"status_not_of_a_species": ("error", 2, "species")}


def test_a_month_belongs_to_one_season():
    twice = {"compliance": {"biodiversity": {"seasons": {"dry": [1, 2], "wet": [2]}}}}
    assert findings_of(settings=twice)["month_in_two_seasons"][0] == "error"


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Inga cf. edulis Mart.", "Inga edulis"),
        ("Caiman crocodilus fuscus (Cope, 1868)", "Caiman crocodilus"),
        ("Trichomycterus (Pygidium) banneaui", "Trichomycterus banneaui"),
        ("Inga sp01", "Inga sp. 1"),
        ("Inga Edulis", "Inga edulis"),
        ("Ardea Linnaeus, 1758", None),
        ("Inga spp.", None),
        ("Ardeidae", None),
    ],
)
def test_one_name_for_each_species(written, name):
    assert species_name(written) == name
