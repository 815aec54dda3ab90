"""Write a small input file and read it back."""

import io
from dataclasses import dataclass

import polars as pl
import xlsxwriter

from landmrv.inputs.reader import read_input
from landmrv.inputs.settings import read_settings

PROJECT = """\
[project]
id = "p"
name = "Páramo"
methodology = "BCR0007"
start_date = 2020-01-01

[carbon]
pools = ["trees"]

[[periods]]
id = "MP1"
start = 2020-01-01
end = 2021-12-31
"""


def settings_with(more=""):
    return read_settings(f"{PROJECT}\n{more}".encode())


@dataclass
class Read:
    tables: dict
    findings: list

    @property
    def records(self):
        (only,) = self.tables.values()
        return only

    def __getitem__(self, column):
        return self.records[column].to_list()

    @property
    def codes(self):
        """Of errors and warnings."""
        return [finding.code for finding in self.findings if finding.severity != "note"]

    @property
    def places(self):
        return [(each.code, each.row, each.column) for each in self.findings if each.severity != "note"]

    @property
    def text(self):
        return "\n".join(finding.describe() for finding in self.findings)


def read_path(path, name, settings):
    opened = read_input(path, name, settings)
    frames, findings = {}, list(opened.findings)
    for source in opened.tables:
        for batch in source.batches():
            assert batch.records.schema == {"source_row": pl.Int32, **source.table.dtypes}
            frames.setdefault(source.table.name, []).append(batch.records)
            findings += batch.findings
    return Read({table: pl.concat(parts) for table, parts in frames.items()}, findings)


def read_file(folder, name, content, more=""):
    """`more` is added to project.toml. The bytes are stored under no telling name, as the warehouse stores them."""
    path = folder / "content"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_path(path, f"inputs/{name}", settings_with(more))


def workbook(sheets, adjust=None, **options):
    """`sheets` holds rows by sheet name. A cell may be (value, number format). `adjust` gets the first sheet."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "dd/mm/yyyy", "in_memory": True, **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, style = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(row, column, value, *([book.add_format({"num_format": style})] if style else []))
        if adjust:
            adjust(book.worksheets()[0])
    return stream.getvalue()


def parquet(frame):
    stream = io.BytesIO()
    frame.write_parquet(stream)
    return stream.getvalue()
