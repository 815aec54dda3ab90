import datetime as dt

import polars as pl
import pytest

from landmrv.inputs import decoding
from landmrv.inputs.cells import parse_texts
from landmrv.inputs.headers import Meaning
from landmrv.inputs.layout import Binding
from landmrv.schema.settings.reading import Reading
from landmrv.schema.tables import TABLES

COMMA, POINT = '[reading]\ndecimal = ","', '[reading]\ndecimal = "."'


def column(read, table, header, cells, more=""):
    """A file of one column of interest, beside the table's required ones."""
    fixed = {
        "strata": "stratum;activity",
        "trees": "campaign;plot;tree",
        "plots": "campaign;plot;stratum;area_m2",
        "land_cover": "zone;stratum;natural_ha",
    }[table]
    known = {"activity": "conservation", "zone": "project"}
    start = ";".join(known.get(name, "7") for name in fixed.split(";"))
    return read(f"{table}.csv", "\n".join([f"{fixed};{header}", *(f"{start};{cell}" for cell in cells)]), more)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.299,99", "1.200", "3"], [1299.99, 1200, 3]),
        (["1,299.99", "1,200", "3"], [1299.99, 1200, 3]),
        (["1.200", "12.5"], [1.2, 12.5]),
        (["1,200", "0,125"], [1.2, 0.125]),
        (["1.200", "2.000.000"], [1200, 2e6]),
        (["1 234,567", "1\u00a0200", "1'234.567,5"], [1234.567, 1200, 1234567.5]),
        (["1,234E+03", ",5", "+2"], [1234, 0.5, 2]),
        ([" 12.5 ", "１２", "3 ha", "5000 m2"], [12.5, 12, 3, 0.5]),
        (["NA", "N/A", "-", "", " ", "n.d.", "NaN", "4"], [None] * 7 + [4]),
    ],
)
def test_numbers(read, cells, expected):
    result = column(read, "strata", "area_ha", cells)
    assert (result["area_ha"], result.codes) == (expected, [])


@pytest.mark.parametrize(
    "cell", ["abc", "inf", "1e999", "1.2.3", "12,34,5", "<5", "12?", '12"', "1_000", "5 kg", "1 2"]
)
def test_what_is_no_number_is_an_error_and_null(read, cell):
    result = column(read, "strata", "Área (ha)", ["2.5", cell])
    assert (result["area_ha"], result.places) == ([2.5, None], [("not_a_number", 3, "area_ha")])
    assert result.text.startswith('inputs/strata.csv, row 3, column "Área (ha)": ')


@pytest.mark.parametrize(("cell", "as_point", "as_comma"), [("1.250", 1.25, 1250), ("1,250", 1250, 1.25)])
def test_a_mark_that_nothing_settles_is_refused_until_it_is_set(read, cell, as_point, as_comma):
    result = column(read, "strata", "area_ha", [cell, "40"])
    assert (result["area_ha"], result.places) == ([None, 40], [("ambiguous_number", 2, "area_ha")])
    assert "reading.decimal" in result.text
    assert column(read, "strata", "area_ha", [cell], POINT)["area_ha"] == [as_point]
    assert column(read, "strata", "area_ha", [cell], COMMA)["area_ha"] == [as_comma]


def test_the_mark_is_never_chosen_cell_by_cell(read):
    result = column(read, "trees", "DAP", ["12,5", "13.5", "14,5"])
    assert (result["dbh_cm"], result.places) == ([12.5, None, 14.5], [("mixed_decimal_marks", 3, "dbh_cm")])


def test_the_last_row_can_settle_the_first_batch(read, monkeypatch):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", 64)
    result = column(read, "strata", "area_ha", ["1.200", *["7"] * 20, "0,5"])
    assert (result["area_ha"][0], result.codes) == (1200, [])


def test_other_columns_settle_the_mark(read):
    assert column(read, "strata", "area_ha;sand_pct", ["1.200;35,5"])["area_ha"] == [1200]
    assert column(read, "strata", "area_ha;sand_pct", ["1.200;35.5"])["area_ha"] == [1.2]


def test_one_slip_does_not_outvote_the_rest_of_the_file(read):
    result = column(read, "strata", "area_ha;sand_pct", ["1.200;35,5", "7.5;20,1"])
    assert result.places == [("ambiguous_number", 2, "area_ha")]


def test_a_reading_beyond_the_columns_range_is_ruled_out(read):
    assert column(read, "trees", "DAP;densidad", ["12,5;1.050"])["wood_density"] == [1.05]


def test_pasted_coordinates_do_not_make_a_plot_one_square_metre(read):
    result = read("plots.csv", "campaign;plot;stratum;area_m2;lat;lon\nC;P;S;1.000;4.5123;-74.0812\n")
    assert result.places == [("ambiguous_number", 2, "area_m2")]


def test_commas_between_columns_suggest_a_point_but_not_for_round_figures(read):
    likely = read("strata.csv", "stratum,activity,area_ha\nS,conservation,153.938\n")
    assert (likely["area_ha"], likely.codes) == ([153.938], ["assumed_decimal_point"])
    assert read("strata.csv", "stratum,activity,area_ha\nS,conservation,2.500\n").codes == ["ambiguous_number"]


def test_whole_numbers(read):
    head = "lot;species;date;alive\n"
    assert read("survival.csv", head + "L;Inga;2021-01-01;1.200\n")["alive"] == [1200]
    result = read("survival.csv", head + "L;Inga;2021-01-01;12.0\nL;Inga;2021-01-02;12.5\n")
    assert (result["alive"], result.places) == ([12, None], [("not_a_whole_number", 3, "alive")])


def test_codes_for_no_data_can_be_declared(read):
    result = column(read, "trees", "DAP", ["-9999", "-9999.0", "s/m", "3"], '[reading]\nblanks = ["-9999", "S/M"]')
    assert (result["dbh_cm"], result.codes) == ([None, None, None, 3], [])


@pytest.mark.parametrize("cell", ["12-may", "5.Ene", "12/05/2024", "2024-05-12", "45424", "12-may-24"])
def test_a_number_that_became_a_date(read, cell):
    result = column(read, "trees", "DAP", [cell, "9"])
    assert (result["dbh_cm"], result.places) == ([None, 9], [("turned_into_date", 2, "dbh_cm")])


@pytest.mark.parametrize("cell", ["#N/A", "#N/D", "#DIV/0!", "#¡VALOR!", "#¿NOMBRE?", "#REF!", "#####"])
def test_spreadsheet_errors_are_never_blanks_or_names(read, cell):
    result = column(read, "trees", "DAP;especie", [f"{cell};{cell}"])
    assert sorted(result.places) == [("formula_error", 2, "dbh_cm"), ("formula_error", 2, "species")]


def test_angles(read):
    result = column(read, "plots", "lat;lon", ["4°30'36\"N;74°15'W", "0,5° S;-70°30'", "4°30'W;4°61'"])
    assert (result["latitude"], result["longitude"]) == ([4.51, -0.5, None], [-74.25, -70.5, None])


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-03-15", "2024/3/15", "20240315", "2024-03-15T23:59:00-05:00", "2024-03-15 00:00:00", "45366"),
        *("15/03/2024", "15-3-24", "15.03.2024", "03/15/2024", "15/03/2024 12:00:00 a. m.", "45366,5"),
        *("15 de marzo de 2024", "15-MAR-24", "viernes, 15 de marzo del 2024", "March 15th, 2024", "15mar2024"),
    ],
)
def test_dates(read, cell):
    result = column(read, "land_cover", "fecha", [cell])
    assert (result["date"], result.codes) == ([dt.date(2024, 3, 15)], [])


@pytest.mark.parametrize(("name", "month"), [("ene", 1), ("Abr.", 4), ("ago", 8), ("sept.", 9), ("setiembre", 9)])
def test_spanish_months(read, name, month):
    assert column(read, "land_cover", "fecha", [f"2 {name} 2024"])["date"] == [dt.date(2024, month, 2)]


@pytest.mark.parametrize("cell", ["2024", "marzo 2024", "15-mar", "31/02/2024", "2024-13-01", "1/2/202", "pronto"])
def test_what_is_no_date(read, cell):
    assert column(read, "land_cover", "fecha", [cell]).places == [("not_a_date", 2, "date")]


def test_the_order_of_dates_is_decided_for_the_column(read):
    def first(header, cells, more=""):
        return column(read, "land_cover", header, cells, more)["date"][0]

    april, march = dt.date(2024, 4, 3), dt.date(2024, 3, 4)
    assert first("fecha", ["03/04/2024", "25/04/2024"]) == april
    assert first("fecha", ["03/04/2024", "04/25/2024"]) == march
    assert first("fecha (dd/mm/aaaa)", ["03/04/2024"]) == april
    assert first("fecha", ["03/04/2024"], '[reading]\ndate_order = "day_first"') == april
    unsettled = column(read, "land_cover", "fecha", ["03/04/2024", "01/01/2024"])
    assert unsettled.places == [("ambiguous_date", 2, "date")]
    assert "reading.date_order" in unsettled.text
    mixed = column(read, "land_cover", "fecha", ["25/04/2024", "26/04/2024", "04/27/2024"])
    assert mixed.places == [("mixed_date_orders", 4, "date")]


def test_categories_take_their_default_only_when_blank(read):
    result = column(read, "trees", "estado", ["VIVO", " Muerta ", "dead.", "", "NA", "moribundo"])
    assert result["status"] == ["alive", "dead", "dead", "alive", "alive", None]
    assert result.places == [("unknown_choice", 7, "status")]
    assert "vivo, muerto" in result.findings[0].message.es


def test_booleans(read):
    result = column(read, "strata", "area_ha;saturado", ["1;Sí", "1;FALSO", "1;true", "1;0", "1;quizá"])
    assert (result["saturated"], result.codes) == ([True, False, True, False, None], ["unknown_choice"])


def test_identifiers_stay_text_but_lose_stray_spaces(read):
    plots = ["01", "1", "1.10", "1e3", "NA", " P\u00a0 1 ", "N\u0303u", "-"]
    result = read("trees.csv", "campaign,plot,tree,stem\n" + "".join(f"C,{plot},1,NA\n" for plot in plots))
    assert result["plot"] == ["01", "1", "1.10", "1e3", "NA", "P 1", "Ñu", None]
    assert set(result["stem"]) == {None}


def test_parse_texts_reads_as_a_file_would():
    dbh, status = (Binding(Meaning(TABLES["trees"][name]), name) for name in ("dbh_cm", "status"))
    values, unreadable = parse_texts(pl.Series(["12,5", None, "x", "NA"]), dbh, Reading())
    assert (values.to_list(), unreadable.to_list()) == ([12.5, None, None, None], [False, False, True, False])
    values, unreadable = parse_texts(pl.Series([None, "Muerto"]), status, Reading())
    assert (values.to_list(), unreadable.to_list()) == (["alive", "dead"], [False, False])
