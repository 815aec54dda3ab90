"""Ruling Q1, and every way round it that a hurried or dishonest team might try."""

import hashlib
import json
import math
import shutil

import openpyxl
import polars as pl
import pytest
from checking import make_settings
from reviewing import Office, read_sheet, stems, write_sheet

from landmrv.expectations import sampling
from landmrv.schema.findings import Refusal, Source
from landmrv.schema.tables import TABLES
from landmrv.sql import reviews
from landmrv.tasks.review import review_files, review_state
from landmrv.tasks.review_demo import fill_made_up_review
from landmrv.tasks.review_draws import draw_records


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


def test_the_sheet_is_blind_and_holds_a_tenth_rounded_up(tmp_path):
    office = Office(tmp_path, stems(101))
    tags = office.sample()
    assert len(set(tags)) == 11
    assert tags == sorted(tags, key=int)
    assert {(row["species"], row["dbh_cm"]) for row in read_sheet(office.sheet())} == {("", "")}
    assert office.blocked()


def test_ids_and_ranks_never_change_between_releases(office):
    ids = reviews.population(office.connection, TABLES["trees"], ["C1"])["id"]
    assert int.from_bytes(hashlib.md5(b"C1\x1fP0\x1f1\x1f").digest()[8:], "little") in ids
    # The first output of the published SplitMix64 from a state of zero.
    assert sampling._splitmix64(pl.Series([0], dtype=pl.UInt64).to_numpy())[0] == 0xE220A8397B1DCDAF


def test_every_record_is_as_likely_to_be_drawn():
    none, times = pl.Series([], dtype=pl.UInt64), pl.Series([], dtype=pl.UInt64)
    for other in range(1000, 2000):
        times.append(sampling.draw("trees", "first", pl.Series([*range(19), other], dtype=pl.UInt64), 2, none)[1])
    counts = times.filter(times < 19).value_counts()["count"]
    assert len(counts) == 19
    assert counts.is_between(62, 138).all()  # Binomial(1000, 0.1), within four standard deviations.


@pytest.mark.parametrize(
    ("errors", "reviewed", "expected"), [(0, 10, (0, 30.85)), (1, 10, (0.25, 44.5)), (10, 10, (69.15, 100))]
)
def test_the_interval_is_that_of_the_binomial_tables(errors, reviewed, expected):
    assert sampling.exact_interval_pct(errors, reviewed) == expected


def test_the_draw_cannot_be_rolled_again(office, tmp_path):
    first = office.sample()
    office.edit({first[0], "1", "2"}, dbh_cm=77)
    assert office.sample() == first
    office.sheet().unlink()
    assert office.sample() == first
    shutil.rmtree(tmp_path / "reviews")
    assert office.sample() == first
    shutil.rmtree(tmp_path / "reviews")
    assert Office(tmp_path, office.trees[::-1]).sample() == first


def test_an_edited_seed_is_refused_with_or_without_the_warehouse(office, tmp_path):
    office.sample()
    log = tmp_path / "reviews/MP1/log/0001.json"
    entry = json.loads(log.read_text())
    entry["draws"][0]["draw"]["seed"] = "0" * 16
    log.write_text(json.dumps(entry))
    for attempt in (lambda: office, lambda: Office(tmp_path)):
        with pytest.raises(Refusal, match=r"0001\.json"):
            attempt().state()


def test_a_deleted_failure_comes_back(office, tmp_path):
    office.fill(misread=office.sample()[:2])
    office.submit()
    shutil.rmtree(tmp_path / "reviews")
    assert office.state().tables["trees"].full_review
    assert (tmp_path / "reviews/MP1/log/0002.json").exists()


def test_a_pass_is_the_same_from_the_files_alone(office, tmp_path):
    office.pass_review()
    period, before = office.settings.period("MP1"), office.state()
    files = review_files(tmp_path, office.connection, office.settings, period)
    assert not office.blocked()
    assert office.submit().state == before
    assert (
        review_state(Office(tmp_path / "elsewhere", office.trees[::-1]).connection, office.settings, period, files)
        == before
    )


def test_an_unfilled_or_deleted_row_is_no_pass(office):
    tags = office.sample()
    office.fill(skip=tags[:1])
    write_sheet(office.sheet(), read_sheet(office.sheet())[:-1])
    table = office.submit().state.tables["trees"]
    assert (table.passed, table.unfilled, table.errors) == (False, 2, 0)
    assert office.sample() == tags


def test_the_reviewer_may_write_as_the_field_team_does(office):
    office.sample()
    office.fill()
    rows = [
        {"Campaña": row["campaign"], "PARCELA": row["plot"], "Árbol": row["tree"], "Especie": " INGA  édulis"}
        | {"DAP (mm)": f"{float(row['dbh_cm']) * 10:.1f}".replace(".", ","), "Estado": "Vivo"}
        for row in read_sheet(office.sheet())
    ]
    write_sheet(office.sheet(), rows, delimiter=";")
    table = office.submit().state.tables["trees"]
    assert (table.passed, table.errors) == (True, 0)


def test_ten_percent_passes_but_the_discrepancy_must_be_corrected(office):
    wrong = office.sample()[0]
    office.fill(misread=[wrong])
    table = office.submit().state.tables["trees"]
    assert (table.passed, table.errors, table.error_pct, table.full_review) == (True, 1, 10, False)
    assert office.blocked()
    office.edit({wrong}, dbh_cm=int(wrong) / 2 + 0.1)
    assert not office.blocked()
    assert (office.state().tables["trees"].errors, office.state().discrepancies[0].status) == (1, "corrected")


def test_a_copied_answer_settles_nothing_and_an_explanation_holds_for_one_value(office, tmp_path):
    wrong = office.sample()[0]
    office.fill(misread=[wrong])
    office.submit()
    office.fill()
    assert office.submit().state.tables["trees"].open_discrepancies == 1
    office.explain("=The 1 is a smudge.")
    assert office.submit().state.discrepancies[0].explanation == "=The 1 is a smudge."
    assert not office.blocked()
    office.edit({wrong}, dbh_cm=99)
    assert office.blocked()
    assert [each.code for each in office.submit().findings] == ["explanation_unmatched"]
    assert "smudge" in (tmp_path / "reviews/MP1/follow-up/earlier-discrepancies.csv").read_text()


def test_over_ten_percent_every_record_is_read(office):
    first = office.sample()
    office.fill(misread=first[:2])
    assert not office.submit().state.tables["trees"].passed
    office.fill()
    table = office.submit().state.tables["trees"]
    assert (table.passed, table.errors, table.to_draw) == (False, 2, 90)
    filled = office.sheet().read_bytes()
    assert len(set(office.sample())) == 100
    assert office.sheet().read_bytes().startswith(filled)
    office.fill()
    table = office.submit().state.tables["trees"]
    assert (table.passed, table.full_review, table.sampled, table.error_pct) == (True, True, 100, 2)
    assert office.blocked()


def test_adding_records_does_not_dilute_a_failure(office):
    office.fill(misread=office.sample()[:2])
    office.submit()
    office.add(stems(200, start=101))
    assert len(office.sample()) == 300


def test_added_records_get_their_own_tenth(office):
    first = office.pass_review()
    office.add(stems(11, start=101))
    assert office.blocked()
    tags = office.sample()
    assert tags[:10] == first
    assert [int(tag) > 100 for tag in tags[10:]] == [True, True]
    office.pass_review()
    assert not office.blocked()


def test_mending_the_sample_before_it_is_read_still_counts(office):
    tags = office.sample()
    office.edit(tags[:2], dbh_cm=7)
    office.forms |= {("C1", tag): {"species": "Inga edulis", "dbh_cm": 7} for tag in tags[:2]}
    office.fill()
    table = office.submit().state.tables["trees"]
    assert (table.errors, table.full_review) == (2, True)


def test_a_column_added_to_every_record_after_the_draw_is_no_error(office):
    first = office.sample()
    office.type([{**row, "wood_density": 0.6} for row in office.trees])
    assert office.sample() == first
    office.fill()
    done = office.submit()
    assert ([each.code for each in done.findings], done.state.reviewers) == (["review_column_blank"], [])
    office.settings = make_settings(checks={"not_on_forms": ["trees.wood_density"]})
    state = office.submit().state
    assert (state.tables["trees"].passed, state.not_on_forms) == (True, ["trees.wood_density"])


def test_girths_under_a_header_for_diameters_fail_no_review(office):
    office.sample()
    office.fill()
    girths = [{**row, "dbh_cm": float(row["dbh_cm"]) * math.pi} for row in read_sheet(office.sheet())]
    write_sheet(office.sheet(), girths)
    done = office.submit()
    assert ([each.code for each in done.findings], done.state.reviewers) == (["review_other_unit"], [])
    write_sheet(office.sheet(), [{"CAP" if name == "dbh_cm" else name: row[name] for name in row} for row in girths])
    assert office.submit().state.tables["trees"].passed


def test_renaming_a_sampled_record_counts_against_the_table(office):
    tag = office.sample()[0]
    office.fill()
    office.edit({tag}, tree="999")
    office.forms["C1", "999"] = {**office.forms["C1", tag], "tree": "999"}
    assert office.sample()[-1] == "999"
    office.fill()
    state = office.submit().state
    assert [(each.kind, each.status) for each in state.discrepancies] == [("withdrawn", "open")]
    office.note_correction(state.discrepancies[0].record, "tree")
    assert (office.state().tables["trees"].errors, office.blocked()) == (1, False)


def test_a_withdrawn_sampled_record_is_replaced(office):
    tag = office.pass_review()[0]
    office.type([row for row in office.trees if row["tree"] != tag])
    assert office.state().tables["trees"].to_draw == 1
    assert len(office.sample()) == 11


def test_records_changed_after_the_review(office):
    tags = office.pass_review()
    office.edit(tags[:1], dbh_cm=99)
    assert [each.kind for each in office.state().discrepancies] == ["edited_after_review"]
    assert office.blocked()
    office.edit(tags[:1], dbh_cm=int(tags[0]) / 2)
    unsampled = [row["tree"] for row in office.trees if row["tree"] not in tags]
    office.edit(unsampled[:9], dbh_cm=99)
    assert (office.state().tables["trees"].edited, office.blocked()) == (9, False)
    office.edit(unsampled[:30], dbh_cm=99)
    assert office.blocked()
    assert len(set(office.sample()) & set(unsampled[:30])) == 3


def test_a_later_period_reviews_only_its_own_records(office):
    office.add(stems(50, "C2"))
    first = office.sample()
    assert len(first) == 10
    assert len(office.pass_review("MP2")) == 5
    assert (office.state("MP2").earlier_reviews, office.blocked("MP2")) == ({"MP1": False}, True)
    office.pass_review()
    assert not office.blocked("MP2")


def test_a_later_period_covers_an_earlier_one_that_was_never_reviewed(office):
    before = office.state()
    office.add(stems(50, "C2"))
    assert len(office.pass_review("MP2")) == 15
    assert office.state() == before
    office.sample()
    assert not office.blocked("MP2")


def test_a_period_without_field_records_needs_no_review(tmp_path):
    office = Office(tmp_path, [])
    assert draw_records(tmp_path, office.review(), {}, "csv") == {}
    assert (office.submit().state.tables, office.blocked()) == ({}, False)
    assert list(tmp_path.iterdir()) == []


def test_keys_that_look_like_formulas_stay_text(tmp_path):
    office = Office(tmp_path, [{**stems(1)[0], "plot": "=1+1", "tree": "-1"}])
    office.sample()
    [row] = read_sheet(office.sheet())
    assert (row["plot"], row["tree"]) == ("'=1+1", "-1")
    write_sheet(office.sheet(), [{**row, "species": "Inga edulis", "dbh_cm": 0.5}])
    assert office.submit().state.tables["trees"].passed


def test_workbooks_keep_the_forms_unit_and_are_never_rewritten(tmp_path):
    office = Office(tmp_path, [{**stems(1)[0], "plot": "=1+1", "tree": "01", "dbh_cm": 100 / 3.141592653589793}])
    sources = {1: Source(1, "trees", "inputs/trees.csv", None, "", 1, {"dbh_cm": "CAP (cm)"})}
    draw_records(tmp_path, office.review(), sources, "xlsx")
    path = tmp_path / "reviews/MP1/trees.xlsx"
    book = openpyxl.load_workbook(path)
    assert list(book.active.values) == [
        ("campaign", "plot", "tree", "species", "CAP (cm)"),
        ("C1", "=1+1", "01", None, None),
    ]
    assert book.active["B2"].data_type == "s"
    book.active["D2"], book.active["E2"] = "Inga edulis", 100
    book.save(path)
    filled = path.read_bytes()
    assert office.submit().state.tables["trees"].passed
    office.add(stems(1, start=2))
    names = draw_records(tmp_path, office.review(), sources, "xlsx")["trees"].sheets
    assert (sorted(names), path.read_bytes()) == (["reviews/MP1/trees-2.xlsx", "reviews/MP1/trees.xlsx"], filled)


def test_faulty_sheets_record_nothing(office):
    office.sample()
    office.fill()
    rows = read_sheet(office.sheet())
    for faulty in ([*rows, {**rows[0], "dbh_cm": "99"}], [{**rows[0], "dbh_cm": "twelve"}, *rows[1:]]):
        write_sheet(office.sheet(), faulty)
        with pytest.raises(Refusal, match=r"trees\.csv, row"):
            office.submit()
    assert office.state().reviewers == []
    write_sheet(office.sheet(), [*rows, {**rows[0], "tree": "777"}])
    assert [(each.code, each.row) for each in office.submit().findings] == [("review_row_not_sampled", 12)]


def test_the_demo_s_answers_are_labelled_as_made_up(office, tmp_path):
    fill_made_up_review(tmp_path, office.connection, office.settings, office.settings.period("MP1"))
    assert not office.blocked()
    assert "made up" in office.state().conditions[0].detail.en
    assert office.state("MP2").made_up
