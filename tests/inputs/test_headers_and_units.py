import math

import pytest

from landmrv.inputs.headers import vocabulary
from landmrv.inputs.layout import header_name
from landmrv.inputs.names import table_named
from landmrv.inputs.units import factor
from landmrv.schema.tables import TABLES

STARTS = {
    "trees": ("campaign,plot,tree", "C,P,1"),
    "soil": ("campaign,plot,core,top_cm,bottom_cm", "C,P,1,0,30"),
    "plots": ("campaign,plot,stratum", "C,P,S"),
    "strata": ("stratum,activity", "S,conservation"),
    "factors": ("stratum,pool,uncertainty_pct,source", "S,soil,5,x"),
    "quadrats": ("campaign,plot,quadrat,pool,area_m2", "C,P,1,litter,1"),
}


def table(read, name, headers, *rows, more=""):
    head, start = STARTS[name]
    return read(f"{name}.csv", "\n".join([f"{head},{headers}", *(f"{start},{row}" for row in rows)]), more)


@pytest.mark.parametrize("declared", TABLES.values(), ids=list(TABLES))
def test_every_declared_name_reads_back(declared):
    for name in (declared.name, declared.label.en, declared.label.es.upper(), *declared.aliases):
        assert table_named(name) is declared
    words = vocabulary(declared)
    for column in declared.columns:
        with_unit = [f"{column.label.en} ({column.unit})"] if column.unit else []
        for header in (column.name, column.label.es, header_name(column).es, *column.aliases, *with_unit):
            meaning = words.meaning(header)
            assert (meaning.column, meaning.measure) == (column, None), header
            assert all(factor(unit, column.unit) == 1 for unit in (meaning.unit, meaning.named_unit) if unit), header


@pytest.mark.parametrize(
    ("name", "header", "cell", "column", "expected"),
    [
        *(("trees", header, "123", "dbh_cm", 12.3) for header in ("DAP (mm)", "dbh_mm", "D.A.P. [MM]", "DAP en mm")),
        ("trees", "dbhMm", "123", "dbh_cm", 12.3),
        ("trees", "Diámetro（m）", "0.57", "dbh_cm", 57),
        ("trees", "DBH (in)", "10", "dbh_cm", 25.4),
        ("trees", "Altura Total (cm)", "1130", "height_m", 11.3),
        ("trees", "densidad de madera (kg/m³)", "570", "wood_density", 0.57),
        ("trees", "wood density (g cm-3)", "0.57", "wood_density", 0.57),
        ("plots", "Área (ha)", "0.07", "area_m2", 700),
        ("strata", "area_m2", "12345", "area_ha", 1.2345),
        ("strata", "superficie km2", "1.1", "area_ha", 110),
        ("quadrats", "peso fresco (g)", "350", "fresh_kg", 0.35),
        ("soil", "fraction_carbon", "0.0899", "carbon_pct", 8.99),
        ("soil", "Carbono (fracción)", "0.07", "carbon_pct", 7),
        ("soil", "% de carbono", "7.5%", "carbon_pct", 7.5),
        ("soil", "COS (g/kg)", "35", "carbon_pct", 3.5),
        ("factors", "carbon (Mg C ha⁻¹)", "12", "carbon_tc_ha", 12),
        ("factors", "carbon (t CO2e/ha)", "44", "carbon_tc_ha", 12),
    ],
)
def test_units_give_the_very_same_float(read, name, header, cell, column, expected):
    result = table(read, name, header, cell)
    assert (result[column], result.findings) == ([expected], [])


@pytest.mark.parametrize("header", ["DAP (varas)", "DAP (kg)", "dbh_ha", "dbh_cm (mm)", "DAP (1.3 m)"])
def test_an_unknown_unit_is_refused(read, header):
    result = table(read, "trees", header, "12")
    assert (result.tables, result.places) == ({}, [("unknown_unit", 1, "dbh_cm")])


def test_a_row_of_units_below_the_headers(read):
    result = read("trees.csv", "campaign,plot,tree,DAP,altura\n,,,(mm),m\nC,P,1,123,8\n")
    assert result.records.select("source_row", "dbh_cm", "height_m").rows() == [(3, 12.3, 8)]
    assert read("trees.csv", "campaign,plot,tree,dbh_cm\n,,,mm\nC,P,1,123\n").codes == ["unknown_unit"]


def test_girth_and_radius(read):
    assert table(read, "trees", "CAP (m)", "1")["dbh_cm"] == [pytest.approx(31.8309886)]
    assert table(read, "plots", "radio (m)", "10")["area_m2"] == [pytest.approx(314.159265)]


def test_girth_beside_diameter_fills_blanks_and_must_agree(read):
    result = table(read, "trees", "CAP,DAP", "100,31.8", "100,", ",20", "100,100")
    assert result["dbh_cm"][:3] == [31.8, pytest.approx(100 / math.pi), 20]
    assert result.places == [("girth_disagrees", 5, "dbh_cm")]


def test_depth_ranges(read):
    depths = ["0-30", "30 – 50 cm", "7,5 a 15", "0.5-1 m", "30", "5-oct"]
    result = read(
        "suelos.csv", "campaña;parcela;núcleo;Profundidad (cm)\n" + "".join(f"C;P;1;{d}\n" for d in depths[:3])
    )
    assert (result["top_cm"], result["bottom_cm"], result.codes) == ([0, 30, 7.5], [30, 50, 15], [])
    result = read("suelos.csv", "campaña;parcela;núcleo;Profundidad\n" + "".join(f"C;P;1;{d}\n" for d in depths[3:]))
    assert (result["top_cm"], result["bottom_cm"]) == ([50, None, None], [100, None, None])
    assert {place[:2] for place in result.places} == {("not_a_depth_range", 3), ("turned_into_date", 4)}


def stems(result):
    return result.records.select("source_row", "stem", "dbh_cm", "height_m").rows()


def test_stems_in_one_cell(read):
    result = table(read, "trees", "DAP,altura", "12.5+8+3,9", "20,7", "1e+1,5", "4; 5,3")
    assert stems(result) == [
        *((2, "1", 12.5, 9), (2, "2", 8, 9), (2, "3", 3, 9)),
        *((3, None, 20, 7), (4, None, 10, 5), (5, "1", 4, 3), (5, "2", 5, 3)),
    ]
    assert result.findings == []


def test_a_semicolon_typed_for_a_comma_makes_no_second_stem(read):
    assert table(read, "trees", "DAP", "1", "12;5").places == [("not_a_number", 3, "dbh_cm")]


def test_stems_in_numbered_columns(read):
    result = table(read, "trees", "DAP1,DAP 2,DAP_3 (mm),altura", "12,8,55,9", "20,0,,7", ",,,5")
    assert stems(result) == [(2, "1", 12, 9), (2, "2", 8, 9), (2, "3", 5.5, 9), (3, "1", 20, 7), (4, "1", None, 5)]
    assert result.codes == ["stem_columns"]


def test_two_diameters_for_every_tree_need_a_setting(read):
    def diameters(headers, more=""):
        result = table(read, "trees", headers, "12,13", "20,21", more=more)
        return result.codes or result["dbh_cm"]

    assert diameters("DAP 1,DAP 2") == ["ambiguous_stems"]
    assert diameters("DAP 1,DAP 2", '[reading]\nnumbered_diameters = "mean"') == [12.5, 20.5]
    assert diameters("DAP 1,DAP 2", '[reading]\nnumbered_diameters = "stems"') == [12, 13, 20, 21]
    assert diameters("DAP fuste 1,DAP fuste 2") == [12, 13, 20, 21]


def test_numbers_in_headers_that_are_not_stems(read):
    assert table(read, "trees", "DAP 21,DAP 24", "12,13", ",5", "9,").codes == ["ambiguous_stems"]
    assert table(read, "trees", "DAP 1.3", "12").codes == ["unknown_column"]


def test_a_missing_column_is_named_with_the_headers_found(read):
    result = read("trees.csv", "parcela,árbol,DAP\nP,1,5\n")
    assert (result.tables, result.places) == ({}, [("missing_column", 1, "campaign")])
    assert "parcela, árbol, DAP" in result.text


@pytest.mark.parametrize("headers", ["DAP,DAP", "dbh_cm,Diámetro (mm)"])
def test_a_doubled_column_is_refused(read, headers):
    assert table(read, "trees", headers, "1,2").places == [("doubled_column", 1, "dbh_cm")]


def test_unknown_columns_are_reported_until_they_are_listed(read):
    assert table(read, "trees", "Observaciones,estrato,,", "a,S,,b").codes == ["unknown_column"] * 2 + [
        "unnamed_column"
    ]
    quiet = table(read, "trees", "Notas,DAP,altura", "a,5,6", more='[reading]\nignore_columns = ["*", "altura"]')
    assert (quiet["dbh_cm"], quiet["height_m"], quiet.findings) == ([5], [None], [])


@pytest.mark.parametrize(("header", "meant"), [("estdo", "estado"), ("altrua (m)", "altura"), ("hieght", "height")])
def test_a_misspelt_column_stops_the_run(read, header, meant):
    result = table(read, "trees", header, "1")
    assert [(each.code, each.severity) for each in result.findings] == [("misspelt_column", "error")]
    assert f'Did you mean "{meant}"?' in result.text


def test_an_unread_column_that_names_dead_trees_stops_the_run(read):
    assert [each.code for each in table(read, "trees", "condición", "Muerto").findings] == [
        "unknown_column",
        "unread_status",
    ]
    assert [each.code for each in table(read, "trees", "condición", "sano").findings] == ["unknown_column"]


def test_a_loose_name_yields_to_an_exact_one(read):
    result = read("trees.csv", "Censo,No. Parcela,N° de árbol,Especie (común),Especie\nC,P,1,guamo,Inga\n")
    assert result.records.select("plot", "tree", "species").rows() == [("P", "1", "Inga")]
    assert [each.header for each in result.findings] == ["Especie (común)"]
