"""The workbook's sheets, in the order of the calculation."""

from io import BytesIO
from pathlib import Path

from ..document import Subject
from ..plain_working import PlainWorking
from ..trace_guide import TraceGuide
from .basis import Basis, samples_of
from .derivations import Derivations
from .grid import Sheet
from .parameters import Parameters
from .plot_layout import PlotLayout
from .plots import PlotSheet
from .references import equations_sheet, files_sheet, rulings_sheet
from .samples import SampleSheet
from .steps import StepSheets
from .summary import summary_sheet
from .xlsx import write_xlsx


def write_book(path: Path | BytesIO, subject: Subject, basis: Basis) -> None:
    results, language = subject.results, subject.settings.project.language
    working = PlainWorking(TraceGuide(subject.trace), language)
    parameters, samples = Parameters(working), samples_of(subject.trace)
    layout = PlotLayout(basis, samples, language) if samples and basis.start != "statistics" else None
    field_sheets: list[Sheet] = [equations_sheet(subject)] if "trees" in basis.records else []
    if layout:
        derivations = Derivations(subject, basis, parameters, layout)
        field_sheets += [records.sheet(results.corrections) for records in derivations.sheets]
        field_sheets.append(PlotSheet(basis, layout, derivations).sheet(subject.trace.roots_reference))
    strata = SampleSheet(subject.trace, samples, layout, language)
    steps = StepSheets(working, parameters.of_step | strata.of_step, basis)
    sheets = [
        parameters.sheet(),
        *field_sheets,
        *([strata.sheet()] if samples else []),
        *steps.sheets(),
        rulings_sheet(subject),
        files_sheet(subject),
    ]
    sheets.insert(0, summary_sheet(subject, basis, steps, sheets))
    write_xlsx(path, sheets, parameters.names, f"{results.name} · {results.period}", results.end, language)
