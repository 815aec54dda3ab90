"""Subjects for reports, and what a reader finds in the files."""

import datetime as dt
import io
import re
from html.parser import HTMLParser

import polars as pl
from PIL import Image
from pypdf import PdfReader

from landmrv.reports.document import Subject
from landmrv.schema.results import Results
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


def pdf_pages(files):
    return [_spaced(page.extract_text()) for page in PdfReader(io.BytesIO(files["report.pdf"])).pages]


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
