"""The sheets that are only read: tree equations, rulings and input files."""

from ...schema.tables import TABLES
from ...schema.text import Text
from ..document import Subject
from ..formats import capitalised
from ..plain_working import plain
from ..record_guide import STEM_SYMBOLS, equation_name, file_label, header
from ..sections.parameters import tree_equation_row
from .grid import Column, Row, Sheet
from .parameters import RULINGS, SOURCE

_EQUATIONS = Text("Tree equations", "Ecuaciones de árboles")
_EQUATIONS_CONTENTS = Text("The equation for each kind of stem", "La ecuación de cada tipo de fuste")
_RULINGS_CONTENTS = Text("What each ruling says", "Qué establece cada criterio")
_RULINGS_NOTE = Text(
    "landmrv's reading of passages that the methodology misprints or leaves open. They are not BioCarbon's.",
    "La lectura que landmrv hace de los pasajes con erratas o sin definir en la metodología. No son de BioCarbon.",
)
_FILES = Text("Files", "Archivos")
_FILES_CONTENTS = Text("The input files and their SHA-256", "Los archivos de entrada y su SHA-256")
_FILES_NOTE = Text(
    "The files as they were read. A sheet's name follows its file's, in square brackets. Rows are numbered as a "
    "spreadsheet shows them.",
    "Los archivos tal como se leyeron. El nombre de una hoja sigue al de su archivo, entre corchetes. Las filas se "
    "numeran como en una hoja de cálculo.",
)


def equations_sheet(subject: Subject) -> Sheet:
    language, equations = subject.settings.project.language, subject.trace.equations
    columns = [
        Column(header("trees", "equation"), 11),
        Column(Text("Applies to", "Se aplica a"), 32, wrap=True),
        Column(header("trees", "biomass_kg"), 62, wrap=True),
        Column(Text("Diameters (cm)", "Diámetros (cm)"), 18),
        Column(SOURCE, 44, wrap=True),
    ]
    rows: list[Row] = [
        [
            equation_name(index),
            *(plain(cell, language) for cell in tree_equation_row(each, is_only=len(equations) == 1)),
        ]
        for index, each in enumerate(equations)
    ]
    return Sheet(_EQUATIONS.of(language), STEM_SYMBOLS, columns, rows, _EQUATIONS_CONTENTS)


def rulings_sheet(subject: Subject) -> Sheet:
    columns = [Column(Text("Ruling", "Criterio"), 11), Column(_RULINGS_CONTENTS, 130, wrap=True)]
    rows: list[Row] = [[ruling.id, ruling.text] for ruling in subject.results.rulings]
    return Sheet(RULINGS.of(subject.settings.project.language), _RULINGS_NOTE, columns, rows, _RULINGS_CONTENTS)


def files_sheet(subject: Subject) -> Sheet:
    columns = [
        Column(header("plots", "file"), 48, wrap=True),
        Column(Text("Table", "Tabla"), 26),
        Column(Text("Records", "Registros"), 12, numeric=True),
        Column("SHA-256", 72),
    ]
    sources = sorted(subject.trace.sources.values(), key=lambda source: (file_label(source), source.table))
    rows: list[Row] = [
        [file_label(source), capitalised(TABLES[source.table].label), source.records, source.sha256]
        for source in sources
    ]
    return Sheet(_FILES.of(subject.settings.project.language), _FILES_NOTE, columns, rows, _FILES_CONTENTS)
