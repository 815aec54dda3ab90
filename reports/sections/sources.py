"""The input files behind the figures."""

from ...schema.changes import RecordPlace
from ...schema.findings import Source
from ...schema.tables import TABLES
from ...schema.text import Text
from ..document import Grid, Number, Rich, Section, Span, Subject
from ..formats import capitalised

_SHEET = Text('{file}, sheet "{sheet}"', '{file}, hoja "{sheet}"')


def file_words(source: Source | RecordPlace) -> Text:
    return _SHEET.format(file=source.file, sheet=source.sheet) if source.sheet else Text.verbatim(source.file)


def sources_section(subject: Subject) -> Section:
    sources = sorted(subject.trace.sources.values(), key=lambda source: (source.file, source.sheet or "", source.table))
    return Section(
        Text("Input files", "Archivos de entrada"),
        [
            Grid(
                Text("The files as they were read", "Los archivos tal como se leyeron"),
                [Text("Table", "Tabla"), Text("File and SHA-256", "Archivo y SHA-256"), Text("Records", "Registros")],
                [
                    [
                        capitalised(TABLES[source.table].label),
                        Rich(
                            [
                                Span(file_words(source)),
                                Span("\n"),
                                Span(source.sha256, ("code", "quiet")),
                            ]
                        ),
                        Number(source.records, 0),
                    ]
                    for source in sources
                ],
                Text(
                    "A file may also hold records of other periods. Rows are numbered as a spreadsheet shows them.",
                    "Un archivo puede contener también registros de otros periodos. "
                    "Las filas se numeran como en una hoja de cálculo.",
                ),
            )
        ],
    )
