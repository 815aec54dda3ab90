import datetime as dt

import pytest
from reading import workbook

from landmrv.schema.findings import Refusal


def source(table, columns, more="", file="own.*"):
    return f'[[reading.sources]]\nfile = "{file}"\ntable = "{table}"\n{more}\n[reading.sources.columns]\n{columns}\n'


KEYS = 'campaign = { constant = 2021 }\nplot = { template = "{Sitio} {t}-{p}" }\ntree = { template = "{@row}" }\n'


def test_rename_unit_constant_join_and_codes(read):
    columns = KEYS + (
        'dbh_cm = { header = "LC", unit = "mm", measure = "girth" }\nheight_m = "H (cm)"\n'
        'status = { header = "E", values = { V = "alive", M = "dead" } }\nwood_density = { constant = 1.125 }'
    )
    content = "sitio;t;p;LC;H (cm);E;especie\nNorte ;1;02;314,159265358979;850;m;Inga\nSur;;1;628;;;\n;;;;;;\n"
    result = read("own.csv", content, source("trees", columns))
    assert result.records.select(
        "campaign", "plot", "tree", "height_m", "status", "wood_density", "species"
    ).rows() == [
        ("2021", "Norte 1-02", "2", 8.5, "dead", 1.125, "Inga"),
        ("2021", None, "3", None, "alive", 1.125, None),
    ]
    assert (result["dbh_cm"][0], result.findings) == (pytest.approx(10), [])


@pytest.mark.parametrize(("header", "expected"), [("CAP (m)", 31.830989), ("d_mm", 0.1), ("d", 1)])
def test_a_renamed_column_keeps_what_its_header_says(read, header, expected):
    result = read("own.csv", f"sitio,t,p,{header}\nN,1,1,1\n", source("trees", KEYS + f'dbh_cm = "{header}"'))
    assert result["dbh_cm"] == [pytest.approx(expected)]


def test_a_mapped_header_is_not_also_read_by_its_name(read):
    result = read("own.csv", "sitio,t,p,altura\nN,1,1,9\n", source("trees", KEYS + 'commercial_height_m = "altura"'))
    assert (result["commercial_height_m"], result["height_m"]) == ([9], [None])


def test_an_unlisted_code_is_no_measurement(read):
    columns = KEYS + 'sampled_m2 = { header = "r", values = { 2 = 12.566, 7 = "" } }'
    result = read("own.csv", "sitio;t;p;r\nN;1;1;2\nN;1;1;7\nN;1;1;5\n", source("trees", columns, 'decimal = ","'))
    assert (result["sampled_m2"], result.places) == ([12.566, None, None], [("unlisted_code", 4, "sampled_m2")])


def test_one_sheet_for_each_plot_gives_trees_and_plots(read):
    sheet = [["Formato 3"], ["No", "DAP", "área"], [1, 10, 400], [2, 20, 400], ["Total", 30]]
    keys = 'campaign = { constant = "C1" }\nplot = { template = "{@sheet}" }\n'
    quiet = 'sheet = "P*"\nignore_columns = ["*"]\n'
    plots = keys + 'stratum = { constant = "S" }\ndate = { constant = 2021-03-04 }'
    more = source("trees", keys + 'tree = "No"', quiet) + source("plots", plots, quiet + "distinct = true")
    result = read("own.xlsx", workbook({"P1": sheet, "P2": sheet}), more)
    assert result.tables["trees"].select("plot", "tree").rows() == [("P1", "1"), ("P1", "2"), ("P2", "1"), ("P2", "2")]
    day = dt.date(2021, 3, 4)
    assert result.tables["plots"].select("plot", "area_m2", "date").rows() == [("P1", 400, day), ("P2", 400, day)]
    assert result.codes == []


def test_a_column_for_each_campaign(read):
    more = "".join(
        source("trees", f'campaign = {{ constant = "C{year}" }}\ndbh_cm = "DAP {year}"', 'ignore_columns = ["DAP *"]')
        for year in (21, 24)
    )
    result = read("own.csv", "parcela,árbol,DAP 21,DAP 24\nP,1,10,12\n", more)
    assert (result.records.select("campaign", "dbh_cm").rows(), result.findings) == ([("C21", 10), ("C24", 12)], [])


def test_a_header_or_sheet_that_is_not_there(read):
    result = read("own.csv", "sitio,t,p\nN,1,1\n", source("trees", KEYS + 'dbh_cm = "LC"'))
    assert (result.tables, result.places) == ({}, [("missing_mapped_column", 1, "dbh_cm")])
    more = source("trees", KEYS, 'sheet = "datos"', "own.xlsx")
    assert "missing_source" in read("own.xlsx", workbook({"Hoja1": [["x"]]}), more).codes


def test_a_spreadsheet_error_in_a_joined_identifier(read):
    assert read("own.csv", "sitio,t,p\n#REF!,1,1\n", source("trees", KEYS)).places == [("formula_error", 2, "plot")]


@pytest.mark.parametrize(
    ("table", "columns", "said"),
    [
        ("tres", "", 'no table "tres"'),
        ("trees", 'dpa = "x"', 'no column "dpa"'),
        ("trees", 'plot = { header = "a", constant = "b" }', "one of header, template and constant"),
        ("trees", 'height_m = { header = "a", measure = "girth" }', "only fits dbh_cm"),
        ("trees", 'plot = { heder = "a" }', 'Did you mean "header"?'),
    ],
)
def test_a_wrong_mapping_is_refused_in_the_settings(read, table, columns, said):
    with pytest.raises(Refusal) as refusal:
        read("own.csv", "", source(table, columns))
    (finding,) = refusal.value.findings
    assert said in finding.message.en


def test_a_mapping_may_name_its_table_and_columns_in_spanish(read):
    rule = '[[reading.sources]]\nfile = "inputs/lab.csv"\ntable = "suelos"\ncolumns = { "núcleo" = "hoyo" }'
    found = read("lab.csv", "campaña,parcela,hoyo,profundidad,CO (%),DA\nC1,P,h1,0-30,2.5,1.1\n", rule)
    assert (found["core"], found["carbon_pct"], found.codes) == (["h1"], [2.5], [])
