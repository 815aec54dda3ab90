"""Subjects for reports, and what a reader finds in the files."""

import datetime as dt
import io
import re
from functools import cache
from html.parser import HTMLParser

import polars as pl
from calculating import period_data, settings_for
from PIL import Image
from pypdf import PdfReader

from landmrv.carbon.period import calculate_period
from landmrv.carbon.rulings import RULINGS
from landmrv.reports.document import Subject
from landmrv.schema.findings import Source, grouped, located
from landmrv.schema.period_data import CarriedIn
from landmrv.schema.results import EarlierPeriod, Results, Ruling
from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES
from landmrv.schema.trace import Trace


def small_subject(*, name="Made-up project", language="en", report=None, attachments=None, **results):
    """One stratum and one vintage, with no working: quick to render."""
    days = {"start": dt.date(2021, 1, 1), "end": dt.date(2021, 12, 31)}
    period = results.pop("period", "MP1")
    project = {"id": "made-up", "name": name, "methodology": "BCR0001", "start_date": days["start"]}
    settings = Settings.model_validate(
        {
            "project": {**project, "language": language},
            "periods": [{"id": period, **days}],
            "carbon": {"pools": ["trees"]},
            "report": report or {},
        }
    )
    figures = {
        "status": "draft",
        "conservation": None,
        "restoration": {"actual_tco2e": 1300.5, "baseline_tco2e": 50, "leakage_tco2e": 16, "net_tco2e": 1234.5},
        "net_tco2e": 1234.5,
        "vintages": [{"year": 2021, "net_tco2e": 1234.5, "credits": 1234, "reserve": 247, "tradable": 987}],
        "deficit_in_tco2e": 0,
        "deficit_tco2e": 0,
        "stocks": [],
    }
    heading = {"project": "made-up", "period": period, "version": 1, "name": name, "methodology": "BCR0001", **days}
    tables = {table.name: table.empty() for table in TABLES.values()}
    stratum = pl.DataFrame({"stratum": ["hill"], "activity": ["restoration"], "area_ha": [100.0]})
    tables["strata"] = pl.concat([tables["strata"], stratum], how="diagonal")
    stored = Results.model_validate(heading | figures | results)
    return Subject(settings, stored, Trace(quantities={}, steps=[]), tables, attachments or {})


def picture(kind="PNG", size=(60, 30)):
    saved = io.BytesIO()
    Image.linear_gradient("L").resize(size).convert("RGB").save(saved, kind)
    return saved.getvalue()


def _spaced(text):
    return re.sub(r"\s+", " ", text.replace("\u200b", ""))


@cache
def _pages(pdf):
    return [_spaced(page.extract_text()) for page in PdfReader(io.BytesIO(pdf)).pages]


def pdf_pages(files):
    return _pages(files["report.pdf"])


def pdf_text(files):
    return " ".join(pdf_pages(files))


class Page(HTMLParser):
    """report.html's visible `text`, and its `tags` as (name, attributes)."""

    def __init__(self, files):
        super().__init__()
        self.tags, self._parts = [], []
        self.feed(files["report.html"].decode())
        self.text = _spaced("".join(self._parts))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag in ("td", "th", "dd", "dt", "li"):
            self._parts.append(" ")

    def handle_data(self, data):
        if self.lasttag != "style":
            self._parts.append(data)

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.tags if attribute in attributes]


def calculated_subjects(settings, rows, language="en"):
    """Each period's subject, from the calculation alone."""
    project = settings.project.model_copy(update={"language": language})
    settings = settings.model_copy(update={"project": project})
    sources = {
        number: Source(number, name, f"inputs/{name}.csv", None, f"{number:064x}", 0)
        for number, name in enumerate(TABLES)
        if name in rows
    }
    history, previous = [], None
    for period in settings.periods:
        data, findings = period_data(settings, period.id, **rows)
        calculation = calculate_period(data, previous, None)
        figures = calculation.figures
        heading = {"period": period.id, "version": 1, "status": "draft", "start": period.start, "end": period.end}
        results = Results(
            **dict(figures),
            **heading,
            project=project.id,
            name=project.name,
            methodology=project.methodology,
            conditions=calculation.conditions,
            findings=grouped(located([*findings, *calculation.findings], sources)),
            rulings=[Ruling(id=ruling, text=RULINGS[ruling]) for ruling in calculation.rulings],
            history=history,
        )
        yield Subject(settings, results, calculation.trace.model_copy(update={"sources": sources}), data.tables)
        earned = {name: getattr(figures, name) for name in ("net_tco2e", "vintages", "deficit_tco2e")}
        history, previous = [*history, EarlierPeriod(**heading, **earned)], CarriedIn(period.id, figures.deficit_tco2e)


def conserved(strata, periods, methodology="BCR0007"):
    """Settings and rows of a made-up project that conserves the named strata over yearly periods."""
    years = range(1995, 1995 + periods)
    spans = [(f"{year}-01-01", f"{year}-12-31", None) for year in years]
    settings = settings_for(methodology, ["trees", "litter", "soil"], spans, {"baseline_campaign": "C0"})
    rows = {name: [] for name in ("strata", "factors", "land_cover", "plots", "trees")}
    for number, stratum in enumerate(strata):
        area_ha = 1000 + 37 * number
        rows["strata"].append({"stratum": stratum, "activity": "conservation", "area_ha": area_ha})
        for pool, stock in (("litter", 3), ("soil", 90)):
            published = {"carbon_tc_ha": stock + number / 7, "uncertainty_pct": 5 + number % 9, "source": "made up"}
            rows["factors"].append({"stratum": stratum, "pool": pool, **published})
        for zone, size, rate in (("reference", 9, 0.02), ("project", 1, 0.002), ("leakage", 2, 0.01)):
            for year in (1980, 1985, 1990, *years, years.stop):
                natural_ha = size * area_ha * (1 - rate) ** (year - 1995) - (year * 7 + number) % 5
                rows["land_cover"].append(
                    {"zone": zone, "stratum": stratum, "date": f"{year}-01-01", "natural_ha": natural_ha}
                )
        for plot in range(3):
            place = {"campaign": "C0", "plot": f"{number}-{plot}"}
            rows["plots"].append({**place, "stratum": stratum, "area_m2": 100})
            stem = {"dbh_cm": 40 + plot + number % 11, "height_m": 22, "wood_density": 0.6}
            rows["trees"].append({**place, "tree": "1", **stem})
    return settings, rows
