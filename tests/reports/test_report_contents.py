"""What a verifier finds in the report of a whole calculation."""

import html
import json
import math
import re
from dataclasses import replace
from functools import cache

import pytest
from calculating import CASES, case
from reporting import Page, calculated_subjects, conserved, pdf_pages, pdf_text, small_subject
from scipy.special import stdtrit

from landmrv.reports.contents import assemble
from landmrv.reports.document import Equation
from landmrv.reports.layout import with_content
from landmrv.reports.lines import line_of
from landmrv.reports.render import render_report
from landmrv.schema.conditions import Condition
from landmrv.schema.results import Correction
from landmrv.schema.text import Text

CASE_NAMES = sorted(folder.name for folder in CASES.iterdir())
CALCULATOR = {
    "max": max,
    "min": min,
    "abs": abs,
    "ln": math.log,
    "sqrt": math.sqrt,
    "down": math.floor,
    "up": math.ceil,
    "student": lambda confidence, freedom: stdtrit(freedom, (1 + confidence) / 2),
}


@cache
def subjects(name, language="en"):
    return list(calculated_subjects(*case(name), language))


@cache
def wetland(language):
    return render_report(subjects("wetland-bcr0007", language)[-1])


def sections_of(subject):
    def walk(sections):
        for section in sections:
            yield section
            yield from walk(section.subsections)

    return list(walk(with_content(assemble(subject, {}).sections)))


def keyed_in(printed):
    """Works a printed line out, as a verifier would on a calculator."""
    typed = re.sub(r"\|([^|]+)\|", r"abs(\1)", printed.replace(",", ""))
    signs = {"×": "*", "−": "-", ";": ",", "√": "sqrt", "round ": "", "Student’s t": "student", "≤": "<="}
    for sign, keys in signs.items():
        typed = typed.replace(sign, keys)
    return eval(typed, {"__builtins__": {}}, CALCULATOR)


@pytest.mark.parametrize("name", CASE_NAMES)
def test_every_printed_line_of_working_gives_its_printed_result(name):
    for subject in subjects(name):
        blocks = [block for section in sections_of(subject) for block in section.blocks]
        equations = [block for block in blocks if isinstance(block, Equation)]
        workings = [working for equation in equations for form in equation.forms for working in form.workings]
        assert len(workings) >= sum(isinstance(step.formula, list) for step in subject.trace.steps) > 20
        for working in workings:
            runs = line_of(working.values, "en").runs
            line = "".join(f"**{run.text}" if "superscript" in run.styles else run.text for run in runs)
            arithmetic, _, reason = line.partition("\N{EN SPACE}[since ")
            largest = max(float(digits) for digits in re.findall(r"[\d.]+", arithmetic.replace(",", "")))
            printed = keyed_in(str(line_of(working.result, "en")))
            assert keyed_in(arithmetic) == pytest.approx(printed, rel=1e-4, abs=min(2e-5 * largest, 0.5)), line
            assert not reason or keyed_in(reason.removesuffix("]")), line


@pytest.mark.parametrize(
    ("language", "period", "mark", "comma"),
    [
        ("en", "Period MP2: 1 January 2023 to 30 June 2024", "DRAFT: NOT FOR ISSUANCE", ","),
        ("es", "Periodo MP2: del 1 de enero de 2023 al 30 de junio de 2024", "BORRADOR: NO APTO PARA EMISIÓN", "."),
    ],
)
def test_the_first_page_gives_the_independent_calculations_credits(language, period, mark, comma):
    expected = json.loads((CASES / "wetland-bcr0007" / "expected.json").read_text())
    pages = pdf_pages(wetland(language))
    assert all(mark in page for page in pages)
    assert re.search("not BioCarbon's official template|no es el formato oficial de BioCarbon", pages[0])
    for text in (pages[0], Page(wetland(language)).text[:2000]):
        assert period in text
        for vintage in expected["MP2"]["vintages"]:
            row = " ".join(f"{vintage[part]:,}".replace(",", comma) for part in ("credits", "reserve", "tradable"))
            assert re.search(rf"{vintage['year']} \S+ {re.escape(row)}", text)


def test_every_cell_and_result_on_the_screen_is_in_the_pdf():
    files = wetland("es")
    cells = re.findall(r"<td[^>]*>(.*?)</td>|<b>(= .*?)</b>", files["report.html"].decode())
    shown = {re.sub(r"\s", "", html.unescape(re.sub("<[^>]+>", "", "".join(cell)))) for cell in cells}
    printed = re.sub(r"\s", "", pdf_text(files))
    numbers = {cell for cell in shown if re.fullmatch(r"=?−?[\d.,]+", cell)}
    assert len(numbers) > 250
    assert [number for number in numbers if number not in printed] == []


def test_the_spanish_report_has_no_english_and_neither_has_a_raw_key():
    spanish, english = Page(wetland("es")).text, Page(wetland("en")).text
    spanish = spanish.replace(subjects("wetland-bcr0007")[-1].settings.declarations.baseline_removals_zero, "")
    assert not re.findall(r"\b(?:the|and|of|with|from|Table|Eq|yr|row|baseline|leakage zone|Draft)\b(?![._])", spanish)
    for text in (spanish, english):
        assert not re.findall(r"\w+_tco2e|\w+_tc_ha|Text\(|\bNone\b|[{}`]", text)


def test_every_value_leads_to_the_row_that_it_was_read_from():
    page = Page(wetland("en"))
    anchors = page.values("id")
    assert len(anchors) == len(set(anchors))
    assert {link.removeprefix("#") for link in page.values("href")} <= set(anchors)
    source = wetland("en")["report.html"].decode()
    # The forest's area, as the baseline's loss uses it: row 2 of strata.csv holds 2047.5.
    anchor = re.search(r'<a href="#([\w-]+)" title="Area of the stratum · ha · forest">2,047.5</a>', source)[1]
    assert "inputs/strata.csv, row 2" in re.search(rf'id="{anchor}".*?</tr>', source)[0]


def test_sections_that_do_not_apply_are_left_out():
    def titles(name):
        return {section.title.en for section in sections_of(subjects(name)[-1])}

    only_conservation = {"Land cover", "Baseline emissions", "Leakage", "Working of the other readings"}
    only_plots = {"Carbon stocks", "From records to plots", "Change in restored stocks"}
    assert titles("paramo-bcr0003") & (only_conservation | only_plots) == only_conservation
    assert titles("planting-bcr0001-remeasured") & (only_conservation | only_plots) == only_plots


def test_the_same_subject_gives_the_same_bytes():
    first = wetland("en")
    render_report(small_subject())
    assert render_report(subjects("wetland-bcr0007", "en")[-1]) == first


def test_a_final_report_has_no_draft_mark_and_a_draft_names_what_stops_it():
    final = render_report(small_subject(status="final"))
    assert "draft" not in (pdf_text(final) + Page(final).text).lower()
    blocker = {"reference": "BCR0001 16.5", "state": "open", "basis": "computed", "blocks_final": True}
    conditions = [Condition(id=f"c{n}", title=Text(f"Need {n}", ""), detail=Text("", ""), **blocker) for n in range(9)]
    first_page = pdf_pages(render_report(small_subject(conditions=conditions)))[0]
    assert "cannot be made final" in first_page
    assert "Need 0 BCR0001 16.5" in first_page
    assert "and 3 more" in first_page


def test_a_loss_earns_nothing_and_shows_the_deficit():
    lost = {"actual_tco2e": -700.0, "baseline_tco2e": 0, "leakage_tco2e": 0, "net_tco2e": -700.0}
    vintage = {"year": 2021, "net_tco2e": -700.0, "credits": 0, "reserve": 0, "tradable": 0}
    figures = {"net_tco2e": -700.0, "deficit_in_tco2e": 50, "deficit_tco2e": 750}
    text = Page(render_report(small_subject(restoration=lost, vintages=[vintage], **figures))).text
    assert "Deficit carried to the next period (t CO₂e): 750.0" in text
    assert re.search(r"Net result −700.0 +Carried on as a deficit 700.0 +Credits 0", text)


def test_users_words_stay_words():
    names = ["=1+1", "<b>", "#pagebreak()", '"] $x^$ \\', "_a_ *b* // c", "{x} {{ 7*7 }}", "a/b @c <d>"]
    (subject,) = calculated_subjects(*conserved(names, 1))
    heading = {"name": "</title><script>", "period": "2021/22"}
    period = subject.settings.periods[0].model_copy(update={"id": "2021/22"})
    settings = subject.settings.model_copy(update={"periods": (period,)})
    files = render_report(replace(subject, settings=settings, results=subject.results.model_copy(update=heading)))
    page = Page(files)
    for text in (page.text, pdf_text(files)):
        assert [name for name in names if f"{name} Conservation" not in text] == []
        assert "</title><script>" in text
        assert "Period 2021/22" in text
    assert not {"script", "d"} & set(dict(page.tags))


def test_thousands_of_corrections_are_counted_and_cut():
    change = {"table": "trees", "column": "dbh_cm", "old_value": "1", "new_value": "2", "reason": "Typo"}
    place = {"author": "Reviewer", "file": "inputs/trees.csv", "sheet": None}
    corrections = [Correction(record=f"tree {n}", row=n + 2, **change, **place) for n in range(3000)]
    text = Page(render_report(small_subject(corrections=corrections))).text
    assert "Corrections to the records: 3,000" in text
    assert re.search(r"first [\d,]+ of 3,000|[\d,]+ more", text)
