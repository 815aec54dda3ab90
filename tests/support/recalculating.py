"""Write a period's workbook with no warehouse, and recalculate it with IronCalc from its formulas alone."""

import math
import re
import zipfile
from functools import cached_property
from pathlib import Path

import ironcalc
import openpyxl
from calculating import period_data

from landmrv.carbon.period import calculate_period
from landmrv.carbon.plot_values import measure_campaign
from landmrv.carbon.rulings import RULINGS
from landmrv.schema.findings import Source
from landmrv.schema.inventory_results import GapResults
from landmrv.schema.period_data import CarriedIn
from landmrv.schema.results import Results, Ruling
from landmrv.schema.tables import TABLES
from landmrv.tasks.workbook import write_workbook

HEADER_ROW = 3


def workbooks(folder, settings, on_record=None, **rows):
    """Each period's (workbook, results), in order."""
    sources = {
        position: Source(position, name, f"inputs/{name}.csv", None, "0" * 64, 0)
        for position, name in enumerate(TABLES)
        if name in rows
    }
    written, previous = [], None
    for period in settings.periods:
        data, _ = period_data(settings, period.id, **rows)
        calculation = calculate_period(data, previous, (on_record or {}).get(period.id))
        previous = CarriedIn(period.id, calculation.figures.deficit_tco2e)
        campaigns = settings.campaigns_through(period)
        results = Results(
            project=settings.project.id,
            period=period.id,
            version=1,
            status="draft",
            name=settings.project.name,
            methodology=settings.project.methodology,
            start=period.start,
            end=period.end,
            **dict(calculation.figures),
            rulings=[Ruling(id=each, text=RULINGS[each]) for each in calculation.rulings],
            gaps=GapResults.joined(
                measure_campaign(each, settings, data.tables, data.tree_batches).gaps for each in campaigns
            ),
        )
        folder.mkdir(exist_ok=True)
        path = folder / f"{len(written)}.xlsx"
        write_workbook(path, data, results, calculation.trace.model_copy(update={"sources": sources}))
        written.append((path, results))
    return written


class Recalculated:
    """IronCalc is given a copy with every cached value struck out, so it cannot just repeat them."""

    def __init__(self, path):
        path = Path(path)
        bare = path.with_name(f"bare-{path.name}")
        with zipfile.ZipFile(path) as whole, zipfile.ZipFile(bare, "w") as copy:
            for name in whole.namelist():
                copy.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f><v>-999</v>", whole.read(name)))
        self.model = ironcalc.load_from_xlsx(str(bare), "en", "UTC", "en")
        self.model.evaluate()
        self.path = path
        self.sheets = [sheet["name"] for sheet in self.model.get_worksheets_properties()]

    @cached_property
    def book(self):
        return openpyxl.load_workbook(self.path)

    def value(self, sheet, row, column):
        return self.model.get_cell_value(self.sheets.index(sheet), row, column)

    def formulas(self):
        """Each formula, by (sheet's position, row, column)."""
        return {place: text for place in self.model.get_all_cells() if (text := self.model.get_cell_formula(*place))}

    def disagreements(self):
        """Formulas whose cached value, which the calculation gave, is not what IronCalc gets."""
        cached = ironcalc.load_from_xlsx(str(self.path), "en", "UTC", "en")
        found = []
        for place, formula in self.formulas().items():
            stored, worked = cached.get_cell_value(*place), self.model.get_cell_value(*place)
            if not (isinstance(worked, float | int) and math.isclose(worked, stored, rel_tol=1e-7, abs_tol=1e-8)):
                found.append((place, formula, stored, worked))
        return found

    def rows(self, sheet):
        """Each row below the headers, as {header: cell}."""
        headers, *rows = self.book[sheet].iter_rows(min_row=HEADER_ROW)
        return [{header.value: cell for header, cell in zip(headers, row, strict=True)} for row in rows]

    def column(self, sheet, header):
        """As IronCalc has it."""
        return [self.value(sheet, row[header].row, row[header].column) for row in self.rows(sheet)]

    def figure(self, label):
        """A live figure of the opening sheet."""
        row = next(row for row in range(1, 100) if self.value("Summary", row, 1) == label)
        return self.value("Summary", row, 2)

    def change(self, cell, value):
        assert cell.data_type == "n", "only inputs are changed"
        self.model.update_cell_with_number(self.book.sheetnames.index(cell.parent.title), cell.row, cell.column, value)
        self.model.evaluate()

    def named(self, name):
        ((sheet, address),) = self.book.defined_names[name].destinations
        return self.book[sheet][address]

    def summary(self):
        """The opening sheet's live figures in reading order, as `summary_of` lists them."""
        live = [place for place in sorted(self.model.get_all_cells()) if place[0] == 0]
        formulas = {place: self.model.get_cell_formula(*place) or "" for place in live}
        return [self.model.get_cell_value(*place) for place in live if re.match("=(?!ROUND)", formulas[place])]


def summary_of(results):
    """The same figures from results.json, or from a `Results`."""
    results = results if isinstance(results, dict) else results.model_dump()
    vintages = [
        [each[name] for name in ("net_tco2e", "credits", "reserve", "tradable")] for each in results["vintages"]
    ]
    totals = [sum(column) for column in zip(*vintages, strict=True)]
    return [
        *(value for vintage in [*vintages, totals] for value in vintage),
        *(value for activity in ("conservation", "restoration") for value in (results[activity] or {}).values()),
        *(results[name] for name in ("net_tco2e", "deficit_in_tco2e", "deficit_tco2e")),
        *([results["restatement"]["excess_tco2e"]] if results["restatement"] else []),
        totals[1],
    ]
