"""Ruling Q3, on 20 plots of 10 stems: two plots are 10%, and one of their 20 diameters is 5%."""

import pytest
from checking import make_settings, put
from reviewing import Office, read_sheet, stems

from landmrv.tasks.review_draws import draw_plots

PLOTS = [{"campaign": "C1", "plot": f"P{n}", "stratum": "s", "area_m2": 500} for n in range(20)]


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path, stems(200), make_settings("BCR0001"), plots=PLOTS)


def remeasure(office, rows):
    put(office.connection, "remeasurements", rows)
    state = office.state()
    return state.remeasurements[0], state.conditions[1]


def off_by(share, count):
    return [{**row, "dbh_cm": row["dbh_cm"] * (1 + share * (index < count))} for index, row in enumerate(stems(20))]


@pytest.mark.parametrize(
    ("rows", "errors", "state"),
    [
        ([], 0, "open"),
        (stems(10), 0, "open"),
        (off_by(0.05, 20), 0, "met"),
        (off_by(-0.05, 20), 0, "met"),
        (off_by(0.051, 1), 1, "met"),
        (off_by(-0.051, 2), 2, "failed"),
        (stems(18), 2, "failed"),
        ([{**row, "status": "dead" if row["tree"] in "12" else "alive"} for row in stems(20)], 3, "failed"),
        ([*stems(20), {**stems(1)[0], "tree": "missed"}], 1, "met"),
    ],
)
def test_the_decision(office, rows, errors, state):
    campaign, condition = remeasure(office, rows)
    assert (campaign.errors, condition.state, condition.blocks_final) == (errors, state, state != "met")


def test_heights_count_where_both_crews_measured_them(office):
    office.edit({"1", "2", "3"}, height_m=10)
    heights = {"1": 10.6, "2": 10, "4": 10}
    campaign, _ = remeasure(office, [{**row, "height_m": heights.get(row["tree"])} for row in stems(20)])
    assert campaign.measurements == 22
    assert [dict(each) for each in campaign.deviations] == [
        {"record": "C1/P0/1", "column": "height_m", "first": "10", "control": "10.6"}
    ]


def test_correcting_the_errors_does_not_undo_the_failure(office):
    office.note_correction("C1/P0/1", "dbh_cm", "9")
    office.note_correction("C1/P0/2", "dbh_cm", "9")
    assert remeasure(office, stems(20))[0].repeat_sampling


def test_drawn_plots_stay_drawn_and_cannot_be_swapped(office, tmp_path):
    drawn = draw_plots(tmp_path, office.review(), {}, 10, "csv").campaigns["C1"]
    assert len(drawn) == 2
    assert draw_plots(tmp_path, office.review(), {}, 10, "csv").campaigns["C1"] == drawn
    sheet = read_sheet(tmp_path / "reviews/MP1/field/remeasurements.csv")
    assert (len(sheet), {row["plot"] for row in sheet}, {row["dbh_cm"] for row in sheet}) == (20, set(drawn), {""})
    assert remeasure(office, [row for row in stems(200) if row["plot"] != drawn[0]])[0].missing_plots == drawn[:1]
    assert remeasure(office, [row for row in stems(200) if row["plot"] in drawn])[1].state == "met"
    assert set(draw_plots(tmp_path, office.review(), {}, 20, "csv").campaigns["C1"]) > set(drawn)


def test_other_methodologies_report_it_without_requiring_it(office):
    office.settings = make_settings("BCR0007")
    assert [condition.id for condition in office.state().conditions] == ["record_review"]
    condition = remeasure(office, off_by(0.2, 20))[1]
    assert (condition.state, condition.blocks_final) == ("failed", False)
