"""What the equations start from, each value with its source."""

from collections.abc import Sequence
from itertools import groupby

from ...schema.findings import SETTINGS_FILE
from ...schema.tables import TABLES
from ...schema.text import Text
from ...schema.trace import FromCell, FromDefault, FromPeriod, FromSample, FromSetting, Sample, Step, TreeEquation
from ...schema.vocabulary import POOLS
from ..document import Cell, Grid, Rich, Section, Span, Words
from ..formats import capitalised, significant
from ..notation import Spans, number_words, symbol_spans, unit_words, with_values
from ..trace_guide import (
    MONITORED,
    PARAMETERS,
    READINGS,
    SAMPLES,
    TraceGuide,
    joined_words,
    named_with_unit,
    reference_words,
    scope_words,
    step_anchor,
    step_number,
    with_dates,
)
from .boundaries import CAMPAIGN, PLOTS, STRATUM
from .sources import file_words
from .stocks import POOL

INPUT_HEADERS = (
    Text("Symbol", "Símbolo"),
    Text("Quantity", "Magnitud"),
    Text("For", "Para"),
    Text("Value", "Valor"),
    Text("Source", "Fuente"),
)
_MOST_SHARED_ROWS = 12
STATISTICS = {
    "count": PLOTS,
    "mean": Text("Mean (t C/ha)", "Media (t C/ha)"),
    "variance": Text("Variance (t C/ha)²", "Varianza (t C/ha)²"),
}
_RULE_KINDS = {
    "species": Text("Species {match}", "Especie {match}"),
    "genus": Text("Genus {match}", "Género {match}"),
    "habit": Text("Habit {match}", "Hábito {match}"),
}
_STEM_SYMBOLS = {
    "dbh_cm": "D",
    "height_m": "H",
    "wood_density": "ρ",
    "commercial_height_m": "H_c",
    "volume_m3": "V",
}


def parameters_section(guide: TraceGuide) -> Section:
    caption = Text("Settings, defaults and figures carried in", "Ajustes, valores por defecto y cifras recibidas")
    return Section(Text("Parameters", "Parámetros"), _inputs(guide, PARAMETERS, caption))


def monitored_section(guide: TraceGuide) -> Section:
    caption = Text("Values read from the input files", "Valores leídos de los archivos de entrada")
    return Section(Text("Monitored data", "Datos monitoreados"), [*_inputs(guide, MONITORED, caption), _samples(guide)])


def readings_inputs(guide: TraceGuide) -> list[Grid]:
    caption = Text("Values that only another reading needs", "Valores que solo necesita otra lectura")
    return _inputs(guide, READINGS, caption)


def _inputs(guide: TraceGuide, table: str, caption: Text) -> list[Grid]:
    """One table, and then one for each quantity that has many values."""
    shared: list[list[Cell]] = []
    anchors: list[list[str]] = []
    apart: list[Grid] = []
    for name, indexes in guide.given[table].items():
        # Earlier campaigns' stocks enter no equation here, and would fill dozens of pages in a long project.
        if name.startswith("stocks.") and isinstance(guide.trace.steps[indexes[0]].origin, FromPeriod):
            continue
        quantity = guide.trace.quantities[name]
        symbol, named = symbol_spans(quantity.symbol), named_with_unit(quantity)
        rows, places = [_input_row(guide, index) for index in indexes], [[step_anchor(index)] for index in indexes]
        if len(rows) > _MOST_SHARED_ROWS:
            apart.append(Grid(Rich([*symbol, Span(": "), *named.spans]), INPUT_HEADERS[2:], rows, row_anchors=places))
        else:
            shared += [[Rich(symbol), None if position else named, *row] for position, row in enumerate(rows)]
            anchors += places
    return [Grid(caption, INPUT_HEADERS, shared, row_anchors=anchors), *apart]


def _input_row(guide: TraceGuide, index: int) -> list[Cell]:
    step = guide.trace.steps[index]
    source = [*source_spans(guide, step), *([Span(" ·")] if step.rulings else []), *guide.rulings([index])]
    return [scope_words(step), step_number(step), Rich(source)]


def source_spans(guide: TraceGuide, step: Step) -> Spans:
    match step.origin:
        case FromCell() as cell:
            source = guide.trace.sources.get(cell.source_id)
            header = source.headers.get(cell.column, cell.column) if source else cell.column
            return [Span(_rows(guide, [cell])), Span(", "), Span(header, ("emphasis",))]
        case FromSetting(key=key):
            return [Span(f"{SETTINGS_FILE}, "), Span(key, ("code",))]
        case FromDefault(citation=citation, chosen_by=cells):
            cited = Span(with_dates(Text(citation.en, reference_words(citation.es).es)))
            return [cited, *([Span("; "), Span(_rows(guide, cells), ("quiet",))] if cells else [])]
        case FromPeriod(period=period, version=None):
            return [Span(Text("Results of {period}", "Resultados de {period}").format(period=period))]
        case FromPeriod(period=period, version=version):
            final = Text("Final version {version} of {period}", "Versión final {version} de {period}")
            return [Span(final.format(period=period, version=version))]
    return []


def _rows(guide: TraceGuide, cells: Sequence[FromCell]) -> Text:
    places = []
    for source_id, same in groupby(cells, lambda cell: cell.source_id):
        first, *others = same
        source = guide.trace.sources.get(source_id)
        rows = sorted({cell.row for cell in (first, *others)})
        place = (
            Text("{file}, rows {rows}", "{file}, filas {rows}")
            if len(rows) > 1
            else Text("{file}, row {rows}", "{file}, fila {rows}")
        )
        places.append(place.format(file=file_words(source) if source else TABLES[first.table].label, rows=rows))
    return joined_words(places, "; ")


def _samples(guide: TraceGuide) -> Grid:
    samples: dict[Sample, list[tuple[str, int]]] = {}
    for index in sorted(index for indexes in guide.given[SAMPLES].values() for index in indexes):
        if isinstance(origin := guide.trace.steps[index].origin, FromSample):
            samples.setdefault(origin.sample, []).append((origin.statistic, index))
    rows: list[list[Cell]] = []
    for sample, steps in samples.items():
        values = {statistic: step_number(guide.trace.steps[index]) for statistic, index in steps}
        campaign = f"{sample.campaign} − {sample.minus_campaign}" if sample.minus_campaign else sample.campaign
        stratum = f"{sample.stratum} · {sample.soil_unit}" if sample.soil_unit else sample.stratum
        rows.append([campaign, stratum, sample_pools(sample), *map(values.get, STATISTICS)])
    return Grid(
        Text("Statistics of the plots", "Estadísticos de las parcelas"),
        [CAMPAIGN, STRATUM, POOL, *STATISTICS.values()],
        rows,
        Text(
            "Each plot's value comes from its tree, quadrat, transect or soil records; calculations.xlsx lists them.",
            "El valor de cada parcela proviene de sus registros de árboles, cuadrantes, transectos o suelo; "
            "calculations.xlsx los detalla.",
        ),
        row_anchors=[[step_anchor(index) for _, index in steps] for steps in samples.values()],
    )


def sample_pools(sample: Sample) -> Text:
    pools = capitalised(joined_words([label for pool, label in POOLS.items() if pool in sample.pools], " + "))
    depths = [_range(top_cm, bottom_cm) for top_cm, bottom_cm in sample.depths_cm or ()]
    return Text("{pools}, {depths} cm", "{pools}, {depths} cm").format(pools=pools, depths=depths) if depths else pools


def _range(low: float | None, high: float | None) -> Text:
    form = "{low}–{high}" if low is not None and high is not None else "≥ {low}" if low is not None else "≤ {high}"
    return Text.verbatim(form).format(
        low=number_words(significant(low or 0)), high=number_words(significant(high or 0))
    )


def tree_equations_grid(equations: Sequence[TreeEquation]) -> Grid:
    columns = [name for name in _STEM_SYMBOLS if any(name in equation.expression for equation in equations)]
    legend = [
        span for name in columns for span in (Span(" · "), *symbol_spans(_STEM_SYMBOLS[name]), Span(_column(name)))
    ]
    return Grid(
        Text("Above-ground dry mass of a stem", "Masa seca aérea de un fuste"),
        [
            Text("Applies to", "Se aplica a"),
            Text("Equation (kg)", "Ecuación (kg)"),
            Text("Diameters (cm)", "Diámetros (cm)"),
            INPUT_HEADERS[-1],
        ],
        [tree_equation_row(equation, is_only=len(equations) == 1) for equation in equations],
        Rich(legend[1:]),
    )


def _column(name: str) -> Text:
    column = TABLES["trees"][name]
    return Text.verbatim(": {label} ({unit})").format(label=column.label, unit=unit_words(column.unit or ""))


def tree_equation_row(equation: TreeEquation, *, is_only: bool) -> list[Words | None]:
    default = Text("All stems", "Todos los fustes") if is_only else Text("All other stems", "Los demás fustes")
    has_range = equation.min_dbh_cm is not None or equation.max_dbh_cm is not None
    source = equation.source or ""
    return [
        _RULE_KINDS.get(equation.applies_to, default).format(match=equation.match),
        Rich(with_values(equation.formula, lambda column: symbol_spans(_STEM_SYMBOLS[column]))),
        _range(equation.min_dbh_cm, equation.max_dbh_cm) if has_range else None,
        reference_words(source) if equation.name else source or Text("The holder's own", "Propia del titular"),
    ]
