from plan_records import checklist, declaring, plan_of
from reporting import Page, pdf_text, small_subject

from landmrv.reports.render import render_report
from landmrv.reports.sections.plan import plan_sections
from landmrv.reports.sections.plan_grids import row_ranges

MARKUP = "<b>$x$</b> #{y} *z*"


def test_rows_are_cited_as_ranges():
    assert row_ranges([2, 3, 4, 7, 9, 10]) == ["2–4", "7", "9–10"]


def test_a_project_without_a_plan_has_no_such_section():
    assert plan_sections(small_subject()) == []


def test_gaps_and_failures_are_shown_and_users_words_stay_text():
    plan = plan_of(
        risks=f"period,risk,category\nMP1,{MARKUP},fire",
        drivers=f"driver,name\n$a^$,{MARKUP}\n<i>,dykes",
        influences="driver,influenced,score\n$a^$,<i>,3\n<i>,$a^$,1",
        activities="activity,name,date\nA1,Fencing,2020-01-01",
        indicators=f"period,activity,indicator,name,goal,result,unit\nMP1,A1,I1,Fence,1250.5,600,{MARKUP}",
    )
    conditions = list(checklist(settings=declaring(wetland_type=False, boundaries=True)).values())
    files = render_report(small_subject(language="es", plan=plan, conditions=conditions))
    for text in (Page(files).text, pdf_text(files)):
        for phrase in (MARKUP, "$a^$", "Falta", "1.250,5", "No alcanzada", "Impide un informe final", "Incumplidas: 1"):
            assert phrase in text
