"""A package's report and workbook against those that its inputs give. The holder's templates are never run."""

import io
import re
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from ..reports.document import Number
from ..reports.formats import write_number
from ..reports.render import render_report
from ..reports.sections.first_page import STATUS
from ..schema.manifest import Manifest
from ..schema.package import PackageInfo
from ..schema.results import Results
from ..schema.settings import Settings
from ..schema.text import Language, Text, spell
from . import package_layout as layout
from . import verify_words as words
from .calculate import Draft
from .digests import bytes_sha256
from .package_texts import readme, results_schema
from .package_zip import DAMAGE
from .project import Project
from .publish import report_subject
from .software import software
from .verify_compare import is_close
from .verify_contents import Audit, Contents
from .verify_results import is_same_code
from .workbook import WORKBOOK, write_workbook

HTML, PDF = "report.html", "report.pdf"

# These decide how numbers, dates and the holder's text are written, and which draws the Monte Carlo makes.
_WRITING = ("babel", "jinja2", "markdown-it-py", "numpy", "xlsxwriter")
_DRAWING = ("matplotlib", "pillow", "platform", "typst")
_UNCHECKED: dict[str, Text] = {HTML: words.BEYOND_FIRST_PAGE, WORKBOOK: words.BEYOND_CREDITS}
_FIRST_SHEET, _MOST_SHEET_BYTES = "xl/worksheets/sheet1.xml", 10**7
_PICTURE = re.compile(r"data:image/[a-z+]+;base64,[A-Za-z0-9+/=]*")
_NUMBER = re.compile(rb"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")
_CONTEXT_CHARACTERS = 40
_HEADER_CHARACTERS = 20_000


def rewritten(project: Project, draft: Draft, results: Results) -> dict[str, bytes]:
    """The report, in landmrv's own templates, and the workbook."""
    subject = report_subject(project, draft, results)
    report = subject.settings.report.model_copy(update={"html_template": None, "pdf_template": None})
    files = render_report(replace(subject, settings=subject.settings.model_copy(update={"report": report})))
    write_workbook(project.folder / WORKBOOK, draft.data, results, draft.trace)
    return {**files, WORKBOOK: (project.folder / WORKBOOK).read_bytes()}


def check_documents(
    contents: Contents,
    manifest: Manifest,
    settings: Settings,
    results: Results,
    ours: Mapping[str, bytes],
    audit: Audit,
) -> None:
    """As closely as this software's likeness to the package's allows."""

    def is_alike(parts: tuple[str, ...]) -> bool:
        return is_same_code(manifest.software) and all(manifest.software.get(p) == software()[p] for p in parts)

    writes_alike, draws_alike = is_alike(_WRITING), is_alike((*_WRITING, *_DRAWING))
    templates = {HTML: settings.report.html_template, PDF: settings.report.pdf_template}
    compared: list[str] = []
    unchecked: list[Text | str] = []
    for name, expected in ours.items():
        file = f"{layout.REPORT}/{name}"
        if contents.files[file] == bytes_sha256(expected):
            compared.append(name)
        elif templates.get(name):
            continue
        elif name == HTML and writes_alike:
            compared.append(name)
            only_pictures_differ = _same_text(file, contents.read(file), expected, audit)
            if only_pictures_differ and draws_alike:
                audit.differs(words.NOT_AS_WRITTEN, file)
            elif only_pictures_differ:
                unchecked.append(words.PICTURES)
        elif name == WORKBOOK and writes_alike:
            compared.append(name)
            if not _same_workbook(contents.path(file), io.BytesIO(expected)):
                audit.differs(words.NOT_AS_WRITTEN, file)
        elif draws_alike:
            compared.append(name)
            audit.differs(words.NOT_AS_WRITTEN, file)
        else:
            unchecked.append(_UNCHECKED.get(name, name))
    if compared:
        audit.checked.append(words.CHECKED_FILES.format(files=compared))
    if unchecked:
        audit.not_checked.append(words.OTHER_SOFTWARE.format(files=unchecked))
    if templated := [name for name, template in templates.items() if template and name not in compared]:
        audit.not_checked.append(words.TEMPLATED.format(files=templated))
    if HTML not in compared:
        _check_first_page(contents, settings, results, audit)
    if WORKBOOK not in compared:
        _check_first_sheet(contents, results, audit)
    audit.report_compared = not unchecked and not templated


def _check_first_page(contents: Contents, settings: Settings, results: Results, audit: Audit) -> None:
    """The status and the credits, where every release puts them. A holder's template may have moved them."""
    file, language = f"{layout.REPORT}/{HTML}", settings.project.language
    page = _PICTURE.sub("", contents.read(file).decode(errors="replace"))
    header = page.partition("<header")[2].partition("</header>")[0][:_HEADER_CHARACTERS]

    def cells(opening: str, closing: str, tag: str) -> list[str]:
        part = header.partition(opening)[2].partition(closing)[0]
        return re.findall(rf"<{tag}\b[^<>]*>([^<>]*)</{tag}>", part)

    counts = [(each.credits, each.reserve, each.tradable) for each in results.vintages]
    credits, reserve, tradable = (sum(column) for column in zip((0, 0, 0), *counts, strict=True))
    rows = cells("<tbody>", "</tbody>", "td")
    status = STATUS[results.status].words
    parts = {
        "status": (cells('<p class="kind">', "</p>", "span"), [spell(status, language)]),
        "credits": (
            cells('<dl class="headline">', "</dl>", "dd")[:3],
            _written([credits, tradable, reserve], language),
        ),
        "vintages": (
            [cell for index, cell in enumerate(rows) if index % 5 > 1],
            _written([count for row in counts for count in row], language),
        ),
    }
    for name, (shown, due) in parts.items():
        if shown != due and (shown or not settings.report.html_template):
            audit.values_differ(words.PAGE_DIFFERS, file, name, shown, due)


def _check_first_sheet(contents: Contents, results: Results, audit: Audit) -> None:
    file, sheet = f"{layout.REPORT}/{WORKBOOK}", b""
    with suppress(*DAMAGE, OSError, KeyError), zipfile.ZipFile(contents.path(file)) as book:
        sheet = _part(book, _FIRST_SHEET, _MOST_SHEET_BYTES)
    shown = set(re.findall(rb"<v>(\d+)(?:\.0)?</v>", sheet))
    counts = [results.credits, *(count for v in results.vintages for count in (v.credits, v.reserve, v.tradable))]
    if absent := [count for count in dict.fromkeys(counts) if str(count).encode() not in shown]:
        audit.differs(words.CREDITS_ABSENT, file, credits=absent)


def _part(book: zipfile.ZipFile, name: str, most_bytes: int) -> bytes:
    """Other methods of compression cannot be stopped part of the way."""
    if book.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return b""
    with book.open(name) as part:
        return part.read(most_bytes)


def _written(counts: list[int], language: Language) -> list[str]:
    return [write_number(Number(count, 0), language) for count in counts]


def check_texts(contents: Contents, info: PackageInfo, results: Results, language: Language, audit: Audit) -> None:
    """The README and the schema, which are written when the zip is."""
    expected = {layout.README: readme(results, language), layout.SCHEMA: results_schema()}
    other = [name for name, content in expected.items() if contents.read(name) != content]
    if is_same_code(info.software) and info.software.get("pydantic") == software()["pydantic"]:
        for name in other:
            audit.differs(words.NOT_AS_WRITTEN, name)
    elif other:
        audit.not_checked.append(words.OTHER_TEXTS.format(files=other))


def _same_text(file: str, packaged: bytes, expected: bytes, audit: Audit) -> bool:
    pages = [_PICTURE.sub("", each.decode(errors="replace")) for each in (packaged, expected)]
    if pages[0] != pages[1]:
        at = next(index for index, (one, other) in enumerate(zip_longest(*pages)) if one != other)
        shown, due = (page[max(at - _CONTEXT_CHARACTERS, 0) : at + _CONTEXT_CHARACTERS] for page in pages)
        audit.values_differ(words.PAGE_DIFFERS, file, f"[{pages[0].count(chr(10), 0, at) + 1}]", shown, due)
    return pages[0] == pages[1]


def _same_workbook(packaged: Path, expected: io.BytesIO) -> bool:
    """Part by part, allowing for the last digits of its numbers. No more is unpacked than ours holds."""
    try:
        with zipfile.ZipFile(packaged) as theirs, zipfile.ZipFile(expected) as ours:
            return theirs.namelist() == ours.namelist() and all(
                _same_numbers(_part(theirs, entry.filename, 2 * entry.file_size), ours.read(entry))
                for entry in ours.infolist()
            )
    except (*DAMAGE, OSError):
        return False


def _same_numbers(packaged: bytes, expected: bytes) -> bool:
    return packaged == expected or all(
        first == second or (index % 2 and first and second and is_close(float(first), float(second)))
        for index, (first, second) in enumerate(zip_longest(_NUMBER.split(packaged), _NUMBER.split(expected)))
    )
