"""The holder's own text, logo and templates. Every path is relative to the project folder."""

from typing import Annotated, Literal

from pydantic import Field

from ..model import Model

FileName = Annotated[str, Field(min_length=1, max_length=300)]


class ReportText(Model):
    summary: FileName | None = None
    """A Markdown file that opens the summary."""
    boundaries: FileName | None = None
    """A Markdown file that opens the section on boundaries."""
    activities: FileName | None = None
    """A Markdown file on what was done in the period."""
    methods: FileName | None = None
    """A Markdown file on field and laboratory methods, which opens the section on data and parameters."""
    quality: FileName | None = None
    """A Markdown file that opens the section on QA/QC."""
    annex: FileName | None = None
    """A Markdown file that closes the report."""


class Report(Model):
    logo: FileName | None = None
    """A PNG or JPEG for the first page."""
    text: ReportText = Field(default_factory=ReportText)
    """The holder's own text. `{period}` in a path stands for the period's id."""
    pictures: tuple[FileName, ...] = ()
    """The PNG and JPEG files that the holder's text shows."""
    paper: Literal["a4", "letter"] = "a4"
    """The PDF's page size."""
    html_template: FileName | None = None
    """A Jinja file whose blocks replace those of report.html."""
    pdf_template: FileName | None = None
    """A Jinja file whose blocks replace those of report.pdf, written in typst."""
