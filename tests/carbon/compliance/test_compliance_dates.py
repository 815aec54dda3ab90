import datetime as dt

import pytest
from plan_records import checklist, declaring

from landmrv.carbon.compliance.dates import years_after


def test_a_leap_day_falls_back():
    assert years_after(dt.date(2020, 2, 29), 2) == dt.date(2022, 2, 28)


@pytest.mark.parametrize(("validation", "state"), [("2025-01-01", "met"), ("2025-01-02", "failed"), (None, "open")])
def test_start_is_within_five_years_of_validation(validation, state):
    assert checklist(project={"validation_date": validation})["start_date"].state == state


def added(start, joined):
    return f"""
        stratum,activity,area_ha,start_date,added_date
        old,restoration,9,2020-06-01,
        new,restoration,9,{start},{joined}
    """


@pytest.mark.parametrize(
    ("methodology", "registered", "start", "joined", "state"),
    [
        ("BCR0001", "2020-09-01", "2022-05-01", "2022-09-01", "met"),
        ("BCR0001", "2020-09-01", "2022-05-01", "2022-09-02", "failed"),
        ("BCR0001", None, "2022-05-01", "2022-09-01", "open"),
        ("BCR0004", "2020-09-01", "2022-05-01", "2023-09-02", "met"),
        ("BCR0004", None, "2020-06-01", "2022-09-01", "failed"),
        ("BCR0007", None, "2020-01-01", "2022-09-01", "failed"),
        ("BCR0003", None, "", "2022-09-01", "open"),
    ],
)
def test_dates_of_added_areas(methodology, registered, start, joined, state):
    conditions = checklist(methodology, "MP2", project={"registration_date": registered}, strata=added(start, joined))
    assert (conditions["added_area_dates"].state, conditions["added_area_criteria"].state) == (state, "open")


@pytest.mark.parametrize(("start", "state"), [("2020-03-01", "met"), ("2020-01-01", "failed")])
def test_only_a_start_after_the_project_can_be_explained(start, state):
    conditions = checklist(strata=added(start, "2021-01-01"), settings=declaring(added_area_dates=True))
    assert conditions["added_area_dates"].state == state


def test_an_area_added_later_is_no_part_of_an_earlier_period():
    assert "added_area_dates" not in checklist(strata=added("2022-05-01", "2022-09-01"))


@pytest.mark.parametrize(
    ("end", "until", "state", "due"),
    [
        ("2039-12-31", "2041-12-31", "met", "2041-12-31"),
        ("2039-12-31", "2041-12-30", "failed", "2041-12-31"),
        ("2039-12-31", None, "open", "2041-12-31"),
        (None, "2050-01-01", "open", "2023-12-31"),
        (None, "2023-01-01", "failed", "2023-12-31"),
    ],
)
def test_records_outlast_the_project_by_two_years(end, until, state, due):
    condition = checklist(project={"end_date": end}, settings={"compliance": {"archive_until": until}})["retention"]
    assert condition.state == state
    assert f"until {due}" in condition.detail.en
