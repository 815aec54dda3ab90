"""The opening sheet: the results, whether they still match the report, and how to follow them."""

from collections.abc import Sequence

from ...schema.results import Conservation, Restoration
from ...schema.text import Text
from ..document import Subject
from ..formats import figure, long_date
from ..sections.first_page import CREDITS, NET, RESERVE, STATUS, TOTAL, TRADABLE, VINTAGE
from .basis import MOST_PLOTS, MOST_RECORDS, Basis
from .grid import Column, Link, Live, Reported, Row, Sheet, Styled, address, span
from .steps import StepSheets, decimals_of

_NAME = Text("Summary", "Resumen")
_ABOUT = Text(
    "{methodology} · Period {period}, {start} to {end} · Version {version} · {status}",
    "{methodology} · Periodo {period}, del {start} al {end} · Versión {version} · {status}",
)
_ACTIVITIES = {
    "conservation": (Conservation, Text("Conservation", "Conservación")),
    "restoration": (Restoration, Text("Restoration", "Restauración")),
}
_VINTAGE_COLUMNS = {"net_tco2e": NET, "credits": CREDITS, "reserve": RESERVE, "tradable": TRADABLE}
_FIGURE_COLUMNS = (
    Text("This workbook", "Este libro"),
    Text("The report", "El informe"),
    Text("Difference", "Diferencia"),
)
_STARTS = {
    "records": Text(
        "This workbook starts from the field records: {records} rows in {plots} plots.",
        "Este libro parte de los registros de campo: {records} filas en {plots} parcelas.",
    ),
    "plots": Text(
        "This workbook starts from each plot's values, not from the field records: there are {records} of those, and "
        "it holds at most {most_records}. `landmrv explain` gives the records of any plot.",
        "Este libro parte de los valores de cada parcela, no de los registros de campo: son {records}, y admite como "
        "máximo {most_records}. `landmrv explain` muestra los registros de cualquier parcela.",
    ),
    "statistics": Text(
        "This workbook starts from each stratum's statistics, not from the plots: there are {plots} of those, and it "
        "holds at most {most_plots}. `landmrv explain` gives the plots of any stratum, and their records.",
        "Este libro parte de los estadísticos de cada estrato, no de las parcelas: son {plots}, y admite como máximo "
        "{most_plots}. `landmrv explain` muestra las parcelas de cualquier estrato, y sus registros.",
    ),
}
_NO_PLOTS = Text(
    "This period rests on no field plots, so the workbook starts from areas and published factors.",
    "Este periodo no se basa en parcelas de campo, así que el libro parte de áreas y factores publicados.",
)
_HOW = Text(
    "Select a figure and follow its formula from sheet to sheet. Change an input, and all that rests on it changes, "
    "up to the credits. Records are shown as the calculation read them: in standard units, with corrections applied.",
    "Seleccione una cifra y siga su fórmula de hoja en hoja. Si cambia un dato, cambia todo lo que depende de él, "
    "hasta los créditos. Los registros aparecen como los leyó el cálculo: en unidades estándar y ya corregidos.",
)
_LEGEND = (
    (Styled(Text("Input", "Dato"), "input"), Text("A value that formulas read", "Un valor que leen las fórmulas")),
    (Styled(Text("Formula", "Fórmula"), "formula"), Text("Worked out from other cells", "Se calcula con otras celdas")),
    (
        Styled(Text("Result", "Resultado"), "result"),
        Text("A formula whose figure is in results.json", "Una fórmula cuya cifra está en results.json"),
    ),
)
_COLUMNS = (Column("", 52, wrap=True), *[Column("", 19, numeric=True, decimals=2)] * 4)


def summary_sheet(subject: Subject, basis: Basis, steps: StepSheets, others: Sequence[Sheet]) -> Sheet:
    results = subject.results
    about = _ABOUT.format(
        methodology=results.methodology,
        period=results.period,
        start=long_date(results.start),
        end=long_date(results.end),
        version=results.version,
        status=STATUS[results.status].words,
    )
    counts = {"records": basis.record_count, "plots": basis.plot_count}
    counts |= {"most_records": MOST_RECORDS, "most_plots": MOST_PLOTS}
    start = _STARTS[basis.start] if basis.plot_count else _NO_PLOTS
    rows = _vintages(subject, steps)
    rows += [[], *_figures(subject, steps, len(rows) + 1, credits_at=len(rows) - 1)]
    rows += [
        [],
        [Styled(Text("How to follow them", "Cómo seguirlas"), "heading")],
        [Styled(start.format(**{name: figure(count, 0) for name, count in counts.items()}), "paragraph")],
        [Styled(_HOW, "paragraph")],
        *([sample, Styled(meaning, "paragraph")] for sample, meaning in _LEGEND),
        [],
        [Styled(Text("Sheets, in the order of the calculation", "Hojas, en el orden del cálculo"), "heading")],
        *([Link(sheet.name), Styled(sheet.contents, "paragraph")] for sheet in others),
    ]
    name = _NAME.of(subject.settings.project.language)
    return Sheet(name, about, _COLUMNS, rows, _NAME, title=results.name, is_table=False)


def _live(subject: Subject, steps: StepSheets, quantity: str, **scope: str) -> Live:
    (index,) = subject.trace.find(quantity, **scope)
    return Live(steps.cell(index), subject.trace.steps[index].value, True, decimals_of(quantity))


def _vintages(subject: Subject, steps: StepSheets) -> list[Row]:
    vintages = subject.results.vintages
    headers = [Styled(words, "numeric_columns") for words in _VINTAGE_COLUMNS.values()]
    rows: list[Row] = [[Styled(VINTAGE, "columns"), *headers]]
    for year in (str(vintage.year) for vintage in vintages):
        rows.append([year, *(_live(subject, steps, f"vintages.{name}", year=year) for name in _VINTAGE_COLUMNS)])
    totals = [
        Live(
            f"SUM({span(column, 1, len(vintages))})",
            sum(getattr(each, name) for each in vintages),
            True,
            decimals_of(f"vintages.{name}"),
        )
        for column, name in enumerate(_VINTAGE_COLUMNS, 1)
    ]
    return [*rows, [Styled(TOTAL, "strong"), *totals]]


def _figures(subject: Subject, steps: StepSheets, first: int, credits_at: int) -> list[Row]:
    results, quantities = subject.results, subject.trace.quantities
    listed: list[tuple[Text, Live]] = []
    for activity, (model, title) in _ACTIVITIES.items():
        for quantity in (f"{activity}.{name}" for name in model.model_fields if getattr(results, activity)):
            label = Text.verbatim("{title} · {label}").format(title=title, label=quantities[quantity].label)
            listed.append((label, _live(subject, steps, quantity)))
    names = [
        "net_tco2e",
        "deficit_in_tco2e",
        "deficit_tco2e",
        *["restatement.excess_tco2e"] * bool(results.restatement),
    ]
    listed += [(quantities[name].label, _live(subject, steps, name)) for name in names]
    credits = address(1 + list(_VINTAGE_COLUMNS).index("credits"), credits_at)
    listed.append((CREDITS, Live(credits, results.credits, is_result=True, decimals=0)))
    headers = [Styled(words, "numeric_columns") for words in _FIGURE_COLUMNS]
    rows: list[Row] = [[Styled(Text("Figure (t CO₂e)", "Cifra (t CO₂e)"), "columns"), *headers]]
    for position, (label, live) in enumerate(listed, first + 1):
        difference = Live(f"ROUND({address(1, position)}-{address(2, position)},2)", 0, decimals=live.decimals)
        rows.append([label, live, Reported(live.value, 2 if live.decimals is None else live.decimals), difference])
    return rows
