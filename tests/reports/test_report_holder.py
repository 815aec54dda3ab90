import io

import pytest
from pypdf import PdfReader
from reporting import Page, pdf_pages, pdf_text, picture, small_subject
from running import landmrv
from tiny import append, new_project, run, versions

from landmrv.reports.holder import check_report_files
from landmrv.reports.holder_files import report_files
from landmrv.reports.render import render_report
from landmrv.schema.findings import Refusal

NOTES = """\
We fenced **twelve** plots; see [the log](https://example.org/log).

# Nursery

<script>alert(1)</script> #pagebreak() $x$ @label `=1+1`

3. third
   - inner
4. fourth

## Seed

| Species | Trays |
|---|---|
| Inga edulis | 40 |

![The nursery](photo.jpg)

```
kept   as typed
```
"""


def refusal_of(report, attachments):
    with pytest.raises(Refusal) as refused:
        render_report(small_subject(report=report, attachments=attachments))
    return refused.value.findings


def overridden(kind, source, **subject):
    return render_report(
        small_subject(report={kind: "own.jinja"}, attachments={"own.jinja": source.encode()}, **subject)
    )


def test_text_logo_and_pictures_reach_both_formats():
    report = {"logo": "logo.png", "pictures": ["notes/photo.jpg"], "text": {"activities": "notes/{period}.md"}}
    attachments = {"logo.png": picture(), "notes/photo.jpg": picture("JPEG"), "notes/MP1.md": NOTES.encode("utf-8-sig")}
    subject = small_subject(report={**report, "paper": "letter"}, attachments=attachments)
    assert report_files(subject.settings, "MP1") == sorted(attachments)
    files = render_report(subject)
    page = Page(files)
    for text in (page.text, pdf_text(files)):
        assert "We fenced twelve plots; see the log (https://example.org/log)." in text
        assert "<script>alert(1)</script> #pagebreak() $x$ @label =1+1" in text
        for words in ("3.1 Nursery", "3.1.1 Seed", "Inga edulis 40", "The nursery", "inner", "kept as typed"):
            assert words in text
    assert "script" not in dict(page.tags)
    assert page.values("start") == ["3"]
    assert all(link.startswith("#") for link in page.values("href"))
    assert {source.partition(";")[0] for source in page.values("src")} >= {"data:image/png", "data:image/jpeg"}
    pages = PdfReader(io.BytesIO(files["report.pdf"])).pages
    assert [len(pages[0].images), sum(len(each.images) for each in pages)] == [1, 2]
    assert (pages[0].mediabox.width, pages[0].mediabox.height) == (612, 792)


@pytest.mark.parametrize("path", ["../logo.png", "/logo.png", "C:\\logo.png", "a\\..\\..\\logo.png"])
def test_a_path_outside_the_folder_is_refused(path):
    with pytest.raises(Refusal, match=r"report\.logo.*not inside the project folder"):
        report_files(small_subject(report={"logo": path}).settings, "MP1")


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"<svg xmlns='http://www.w3.org/2000/svg'/>",
        picture("GIF"),
        picture()[:-30],
        picture("JPEG", (600, 600))[:-900],
    ],
    ids=["empty", "svg", "gif", "short png", "short jpeg"],
)
def test_a_bad_logo_is_refused(content):
    (finding,) = refusal_of({"logo": "logo.png"}, {"logo.png": content})
    assert (finding.code, finding.file) == ("report_picture_unreadable", "logo.png")


@pytest.mark.parametrize(
    ("content", "code", "line"),
    [
        ("One\n\nCampaña".encode("cp1252"), "report_text_unreadable", 3),
        ("Text".encode("utf-16"), "report_text_unreadable", None),
        (b"One\n\n![map](https://example.org/map.png)", "report_picture_unlisted", 3),
        (b"- one\n- ![map](map.png)", "report_text_misplaced", 2),
        (b">" * 30 + b" deep", "report_text_misplaced", 1),
        (b"|a" * 13 + b"|\n" + b"|-" * 13 + b"|\n", "report_table_wide", 1),
        (b"a" * 1_000_001, "report_file_large", None),
    ],
    ids=["cp1252", "utf-16", "remote picture", "picture in a list", "deep", "wide", "large"],
)
def test_bad_text_is_refused_with_its_line(content, code, line):
    report = {"text": {"annex": "annex.md"}, "pictures": ["map.png"]}
    (finding,) = refusal_of(report, {"annex.md": content, "map.png": picture()})
    assert (finding.code, finding.file, finding.row) == (code, "annex.md", line)


def test_check_names_every_bad_file_at_once():
    settings = small_subject(report={"logo": "logo.png", "text": {"summary": "summary.md"}}).settings
    findings = check_report_files(settings, "MP1", {"logo.png": b"words"})
    assert [finding.place("en") for finding in findings] == ["logo.png", "project.toml, report.text.summary"]


def test_an_html_override_replaces_its_blocks_and_escapes_values():
    source = """{% block masthead %}<p>Own {{ results.name }}</p>{% endblock %}
    {% block first_page %}Before{{ super() }}{% endblock %}"""
    page = Page(overridden("html_template", source, name="<u>Ours</u>"))
    assert "Own <u>Ours</u>" in page.text
    assert "Before" in page.text
    assert "Credits by vintage" in page.text
    assert not {"h1", "u"} & set(dict(page.tags))


def test_a_pdf_override_keeps_the_draft_mark_and_values_stay_text_even_in_markup():
    name = '#panic("run") import *x*'
    source = """{% block style %}#set page(foreground: none){% endblock %}
    {% block closing %}A #{{ results.name }} B {{ results.name }}{% endblock %}"""
    pages = pdf_pages(overridden("pdf_template", source, name=name))
    assert f"A {name} B “{name}”" in pages[-1]
    assert all("DRAFT: NOT FOR ISSUANCE" in page for page in pages)


@pytest.mark.parametrize(
    ("kind", "body", "reason"),
    [
        ("html_template", "\n{{ results.nothing }}", "row 2.*nothing"),
        ("html_template", "\n\n{% if %}", "row 3"),
        ("html_template", "{{ 1 | no_such_filter }}", "no_such_filter"),
        ("html_template", "{{ results.__class__.__name__ }}", "unsafe"),
        ("html_template", "{% include 'report.css' %}", "no other template"),
        ("html_template", "{% block other %}{% endblock %}", "only these blocks"),
        ("html_template", "{% endblock %}stray{% block style %}", "only these blocks"),
        ("html_template", "<script>1</script>", "<script>"),
        ("html_template", "<img src='logo.png'>", "<img src>"),
        ("html_template", "<style>p { background: url(paper.png) }</style>", r"url\("),
        ("pdf_template", "#no-such-function()", "unknown variable"),
        ("pdf_template", '#import "@local/own:0.1.0": *', '"import"'),
        ("pdf_template", '#{% for part in ("ev", "al") %}{{ part | safe }}{% endfor %}("1")', '"eval"'),
    ],
)
def test_a_bad_override_is_refused_by_name(kind, body, reason):
    with pytest.raises(Refusal, match=rf"own\.jinja.*{reason}"):
        overridden(kind, f"{{% block closing %}}{body}{{% endblock %}}")


def test_a_pdf_override_cannot_read_a_file(tmp_path):
    private = tmp_path / "private.txt"
    private.write_text("words")
    for path, reason in [(private.as_posix(), "not found"), (f"../..{private.as_posix()}", "root")]:
        with pytest.raises(Refusal, match=reason):
            overridden("pdf_template", f'{{% block closing %}}#read("{path}"){{% endblock %}}')


def test_a_run_refuses_a_bad_logo_and_writes_nothing_then_prints_the_mended_files(tmp_path):
    folder = new_project(tmp_path / "project")
    append(folder / "project.toml", '\n[report]\nlogo = "logo.png"\ntext.activities = "{period}.md"\n')
    (folder / "logo.png").write_bytes(b"not a picture")
    (folder / "MP1.md").write_text("We mended the fences.")
    code, out, err = landmrv("run", folder, "--period", "MP1", "--direct")
    assert (code, versions(folder)) == (3, [])
    assert "logo.png: This is not a whole PNG or JPEG" in out + err

    (folder / "logo.png").write_bytes(picture())
    run(folder, "MP1")
    page = Page({"report.html": (folder / "reports/MP1/v001/report.html").read_bytes()})
    assert "We mended the fences." in page.text
    assert "logo" in page.values("class")
