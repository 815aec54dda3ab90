"""A table written any way reads back the same, and damaged bytes never give a traceback."""

import contextlib
import csv
import datetime as dt
import io
import random
import zipfile
from decimal import Decimal

import polars as pl
import pytest
from reading import PROJECT, parquet, workbook

from landmrv.inputs import decoding
from landmrv.inputs.settings import read_settings, settings_language
from landmrv.schema.findings import Refusal

MONTHS = ["enero", "feb", "marzo", "ABR", "mayo", "jun", "julio", "ago", "sept", "octubre", "nov", "dic"]
PLOT_NAMES = ["01", "1", "1.10", "Ñ-3", "El Roble, alto", 'la "Ceiba"', "a;b", "dos\nlíneas", "x|y", "=1+1"]
HEADERS = {
    "campaign": ["campaign", "CAMPAÑA", " Censo "],
    "plot": ["plot", "Código\nParcela", "No. parcela"],
    "stratum": ["stratum", "Estrato"],
    "date": ["date", "FECHA"],
    "latitude": ["latitude", "Latitud (°)"],
}
AREA_HEADERS = {"area_m2": 1, "Área (m²)": 1, "superficie [ha]": 10_000, "area km2": 1_000_000}
SEEDS = range(60)


def made_up_plots(rng):
    rows = [
        {
            "campaign": rng.choice(["C2021", "2024"]),
            "plot": rng.choice(PLOT_NAMES),
            "stratum": rng.choice(["Páramo", "Bosque húmedo"]),
            "area_m2": Decimal(rng.randrange(1, 10**8)).scaleb(-rng.randrange(5)),
            "date": rng.choice([None, dt.date(2020, 1, 1) + dt.timedelta(rng.randrange(2000))]),
            "latitude": rng.choice([None, Decimal(rng.randrange(-(10**7), 10**7)).scaleb(-6)]),
        }
        for _ in range(rng.randrange(1, 12))
    ]
    # One record settles the decimal mark and the order of dates, wherever it is.
    rng.choice(rows).update(area_m2=Decimal("0.25"), date=dt.date(2021, 3, 25))
    return rows


def as_text(rng):
    decimal, thousands = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0")])
    blank = rng.choice(["", "NA", "N/A", "-", " "])
    spell_date = rng.choice(
        [
            *(lambda day, form=form: day.strftime(form) for form in ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y")),
            lambda day: f"{day.day} de {MONTHS[day.month - 1]} de {day.year}",
            lambda day: str((day - dt.date(1899, 12, 30)).days),
        ]
    )

    def spell(value):
        if isinstance(value, Decimal):
            return f"{value:,f}".translate({ord(","): thousands, ord("."): decimal})
        return spell_date(value) if isinstance(value, dt.date) else blank if value is None else value

    return spell


def as_stored(value):
    return float(value) if isinstance(value, Decimal) else value


def laid_out(rng, plots, spell, plain=False):
    """The rows of a sheet, and the row number of each record."""
    area_header, size = rng.choice(list(AREA_HEADERS.items()))
    headers = {"area_m2": area_header} | {name: rng.choice(forms) for name, forms in HEADERS.items()}
    order = rng.sample(list(headers), len(headers))
    margin = [] if plain else [None] * rng.randrange(3)
    rows = [] if plain else rng.choice([[], [[]], [["Inventario; 2021, brigada 2"], []]])
    rows.append(margin + [headers[name] for name in order])
    numbers = []
    for plot in plots:
        if not plain and rng.random() < 0.2:
            rows.append(rng.choice([[], [None] * len(rows[-1])]))
        rows.append(margin + [spell(plot[name] / size if name == "area_m2" else plot[name]) for name in order])
        numbers.append(len(rows))
    if not plain and rng.random() < 0.3:
        rows.append(["Total"] + [None] * (len(margin) + len(order) - 1))
    return rows, numbers


def written(rng, plots, form):
    if form == "xlsx":
        rows, numbers = laid_out(rng, plots, rng.choice([as_stored, as_text(rng)]))
        return workbook({"Hoja1": rows}, strings_to_formulas=False), numbers
    if form == "parquet":
        rows, numbers = laid_out(rng, plots, rng.choice([as_stored, as_text(rng)]), plain=True)
        return parquet(pl.DataFrame(rows[1:], rows[0], orient="row", infer_schema_length=None)), numbers
    rows, numbers = laid_out(rng, plots, as_text(rng))
    text, line_end = io.StringIO(), rng.choice(["\n", "\r\n", "\r"])
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=rng.choice(",;\t|"), quoting=quoting, lineterminator="\n").writerows(rows)
    content = text.getvalue().removesuffix(rng.choice(["", "\n"])).replace("\n", line_end)
    return content.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])), numbers


@pytest.mark.parametrize(("form", "count"), [("csv", 40), ("xlsx", 12), ("parquet", 12)])
def test_any_dialect_reads_back_the_same_values(read, monkeypatch, form, count):
    for seed in SEEDS[:count]:
        rng = random.Random(seed)
        monkeypatch.setattr(decoding, "CHUNK_BYTES", rng.choice([151, 2**20, 2**20]))
        plots = made_up_plots(rng)
        content, numbers = written(rng, plots, form)
        result = read(f"parcelas.{form}", content)
        assert result.codes == [], (seed, result.text)
        assert result["source_row"] == numbers, seed
        assert result.records.select(*plots[0]).rows() == [tuple(map(as_stored, plot.values())) for plot in plots], seed


def damaged(rng, content):
    content = bytearray(content)
    for _ in range(rng.randrange(1, 4)):
        at = rng.randrange(len(content) + 1)
        match rng.randrange(5):
            case 0:
                del content[at:]
            case 1:
                del content[at : at + rng.randrange(1, 30)]
            case 2:
                content[at : at + 1] = rng.randbytes(1)
            case 3:
                content[at:at] = rng.choice([b'"', b"\n", b"\r", b",", b";", b"9" * 400, b"<", b"=", b"["])
            case 4:
                content[at:at] = content[rng.randrange(at + 1) : at]
    return bytes(content)


@pytest.mark.parametrize(("form", "count"), [("csv", 60), ("xlsx", 30), ("parquet", 40)])
def test_damaged_bytes_give_findings_and_no_traceback(read, form, count):
    refused = 0
    for seed in SEEDS[:count]:
        rng = random.Random(seed)
        result = read(f"parcelas.{form}", damaged(rng, written(rng, made_up_plots(rng), form)[0]))
        assert result.tables or result.codes, seed
        assert all(finding.file == f"inputs/parcelas.{form}" and finding.fix.es for finding in result.findings), seed
        refused += any(finding.severity == "error" for finding in result.findings)
    assert refused > count / 3


def test_damage_inside_a_sound_archive_gives_no_traceback(read):
    for seed in SEEDS[:30]:
        rng, stream = random.Random(seed), io.BytesIO()
        content, _ = written(rng, made_up_plots(rng), "xlsx")
        victim = rng.choice(["sheet1.xml", "sheet1.xml", "styles.xml", "workbook.xml", "sharedStrings.xml"])
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream, "w") as new:
            for name in old.namelist():
                new.writestr(name, damaged(rng, old.read(name)) if name.endswith(victim) else old.read(name))
        result = read("parcelas.xlsx", stream.getvalue())
        assert result.tables or result.codes, seed


def test_damaged_settings_are_read_or_refused():
    for seed in range(300):
        content = damaged(random.Random(seed), PROJECT.encode())
        assert settings_language(content) == "en"
        with contextlib.suppress(Refusal):
            assert read_settings(content).periods
