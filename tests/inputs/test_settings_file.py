import datetime as dt

import pytest
from reading import PROJECT

from landmrv.inputs.settings import read_settings, settings_language
from landmrv.schema.findings import Refusal


def refused(content):
    with pytest.raises(Refusal) as refusal:
        read_settings(content.encode() if isinstance(content, str) else content)
    return refusal.value.findings


def period(name, start, end):
    return f'[[periods]]\nid = "{name}"\nstart = {start}\nend = {end}\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    content = PROJECT.replace("[project]", "[project]\nlanguage='es'").replace("\n", line_end).encode(encoding)
    assert (read_settings(content).project.name, settings_language(content)) == ("Páramo", "es")


def test_the_language_is_known_even_if_the_settings_are_refused():
    assert settings_language(b'[project\nlanguage = "es"') == "es"
    assert settings_language(b'# language = "es"') == settings_language(b"\0\1\2") == "en"


@pytest.mark.parametrize(
    "written", ['"2021-12-31"', '"31/12/2021"', '"31 de diciembre de 2021"', "2021-12-31T00:00:00"]
)
def test_dates_in_other_forms(written):
    assert read_settings(PROJECT.replace("2021-12-31", written).encode()).periods[0].end == dt.date(2021, 12, 31)


def test_keywords_in_any_case_and_pools_in_spanish():
    settings = read_settings(PROJECT.replace("BCR", "bcr").replace('"trees"', '"Árboles", "SOIL"').encode())
    assert (settings.project.methodology, settings.carbon.pools) == ("BCR0007", ("trees", "soil"))


@pytest.mark.parametrize(
    ("old", "new", "line", "key", "english", "spanish"),
    [
        ("name =", "holder = 'x'\nnmae = 1\nname =", 4, "project.nmae", 'Did you mean "name"?', "¿Quiso decir"),
        ("name =", "gwp = 'AR5'\nname =", 3, "project.gwp", "belongs under [carbon]", "sección [carbon]"),
        ('name = "Páramo"\n', "", 1, "project.name", "is needed", "Falta"),
        ('"Páramo"', '" "', 3, "project.name", "cannot be blank", "en blanco"),
        ('"BCR0007"', '"BCR0002"', 4, "project.methodology", '"BCR0001", "BCR0003"', "Use uno de"),
        ('"trees"', '"trees", "rots"', 8, "carbon.pools[2]", 'Did you mean "roots"?', "No se admite"),
        ('"trees"', '"trees", "trees"', 8, "carbon.pools", "listed twice", "dos veces"),
        ("pools", "carbon_fraction = 47\npools", 8, "carbon.carbon_fraction", "0.7 or less", "o menos"),
        ("pools", "soil_depth_cm = true\npools", 8, "carbon.soil_depth_cm", "Give a number", "un número"),
        ("pools", "soil_depth_cm = nan\npools", 8, "carbon.soil_depth_cm", "Give a number", "un número"),
        ("2021-12-31", '"01/02/2022"', 13, "periods[1].end", "year first", "por el año"),
        ("2021-12-31", "9999-12-31", 13, "periods[1].end", "1700 and 2200", "1700 y 2200"),
        ("2021-12-31", "2019-12-31", 13, "periods[1].end", "not after its start", "no es posterior"),
        ("start = 2020-01-01", "start = 2020-02-01", 12, "periods[1].start", "project.start_date", "primer periodo"),
        ("[[periods]]", "[periods]", 10, "periods", "double brackets", "corchetes dobles"),
        ('"Páramo"', "“Páramo”", 3, None, "straight quotation marks", "comillas rectas"),
        ("pools", "carbon_fraction = 0,47\npools", 8, None, "decimal point", "punto decimal"),
        ("2021-12-31", "31/12/2021", 13, None, "year first", "por el año"),
        ('id = "p"', 'id = "p"\nid = "q"', 3, None, "given twice", "dos veces"),
    ],
)
def test_a_fault_has_its_line_key_and_fix(old, new, line, key, english, spanish):
    (finding,) = refused(PROJECT.replace(old, new))
    assert (finding.file, finding.row, finding.column) == ("project.toml", line, key)
    assert english in finding.describe("en")
    assert spanish in finding.describe("es")


@pytest.mark.parametrize(
    ("name", "start", "code", "line"),
    [("MP2", "2022-01-02", "period_gap", 16), ("MP2", "2021-12-31", "period_overlap", 16)]
    + [(name, "2022-01-01", "repeated_period", 15) for name in ("MP1", "mp1")],
)
def test_periods_follow_each_other(name, start, code, line):
    assert [(each.code, each.row) for each in refused(PROJECT + period(name, start, "2023-12-31"))] == [(code, line)]


def test_periods_may_be_listed_in_any_order():
    content = period("MP2", "2022-01-01", "2022-12-31") + PROJECT
    assert [each.id for each in read_settings(content.encode()).periods] == ["MP2", "MP1"]


def test_every_fault_is_reported_at_once():
    assert len(refused(PROJECT.replace("BCR0007", "x").replace("trees", "y") + "campain = 1")) == 3


@pytest.mark.parametrize(
    ("content", "code"),
    [("a = " + "[" * 5000, "invalid_toml"), ("#\n" * 1_100_000, "over_limit")],
    ids=["deep", "long"],
)
def test_absurd_files(content, code):
    assert [finding.code for finding in refused(content)] == [code]
