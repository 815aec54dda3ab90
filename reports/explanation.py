"""An explanation as lines for a terminal."""

import shlex
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

from ..schema.explanation import ExplainedSample, ExplainedStep, Explanation, FigureList, PlotRecords, Rows
from ..schema.tables import TABLES
from ..schema.text import Language, Text, spell
from .formats import capitalised, significant, write_number
from .record_guide import coded_words, file_label
from .sections.first_page import STATUS

# Words, and the terminal's style for them.
Block = tuple[str, str | None]

_HEADING = Text(
    "{project} · {period} · version {version} · {status}", "{project} · {period} · versión {version} · {status}"
)
_RULINGS = Text("Rulings", "Criterios")
_RULED = {False: Text("ruling {ids}", "criterio {ids}"), True: Text("rulings {ids}", "criterios {ids}")}
_IN_REPORT = Text("{number} in the report", "{number} en el informe")
_MORE = Text("… and {count} more; --all lists them.", "… y {count} más; --all los muestra.")
_NOT_FOLLOWED = Text("to follow it: {figure}", "para seguirla: {figure}")
_SAMPLE = Text("{label}: {count} plots, in t C/ha", "{label}: {count} parcelas, en t C/ha")
_PLOT, _VALUE, _RECORDS = Text("Plot", "Parcela"), Text("Value", "Valor"), Text("Records", "Registros")
_ROWS = {False: Text("row {rows}", "fila {rows}"), True: Text("rows {rows}", "filas {rows}")}
_NO_RECORDS = Text("no records", "sin registros")
_PLOT_TITLE = Text(
    "Plot {plot} of {campaign}, {area} m²: {count} records",
    "Parcela {plot} de {campaign}, {area} m²: {count} registros",
)
_STOCK = Text("{pool}: {carbon} t C/ha", "{pool}: {carbon} t C/ha")
_BIOMASS = Text(", from {biomass} t/ha of dry mass", ", de {biomass} t/ha de masa seca")
_ANY_PLOT = Text(
    "Any plot's records: landmrv explain DIR {figure}. Every plot's: --all.",
    "Los registros de cualquier parcela: landmrv explain DIR {figure}. Los de todas: --all.",
)
_LIST_HEADERS = (Text("Figure", "Cifra"), _VALUE, Text("Unit", "Unidad"), Text("What it is", "Qué es"))
_OTHERS = Text(
    "More figures: {parts}. Name a part to list them; --all adds every intermediate step.",
    "Más cifras: {parts}. Indique una parte para listarlas; --all agrega todos los pasos intermedios.",
)
_TO_EXPLAIN = Text("To follow one: landmrv explain DIR {figure}", "Para seguir una: landmrv explain DIR {figure}")
_MOST_RUNS = 6


class Printer:
    def __init__(self, language: Language, width: int, *, whole: bool) -> None:
        self._language: Language = language
        self._width, self._whole = width, whole

    def blocks(self, answer: Explanation | FigureList) -> Iterator[Block]:
        heading = answer.model_dump(include={"project", "period", "version"})
        yield self._say(_HEADING, **heading, status=STATUS[answer.status].words), "dim"
        yield from self._listing(answer) if isinstance(answer, FigureList) else self._explanation(answer)

    def _listing(self, listing: FigureList) -> Iterator[Block]:
        rows = [[each.figure, each.value, each.unit, each.label] for each in listing.figures]
        yield "\n" + self._table(_LIST_HEADERS, rows, indent=0) + "\n", None
        if listing.others:
            parts = [f"{part} ({count})" for part, count in listing.others.items()]
            yield self._wrapped(self._say(_OTHERS, parts=parts)), "dim"
        yield self._say(_TO_EXPLAIN, figure=shlex.quote(listing.figures[0].figure)), "dim"

    def _explanation(self, explanation: Explanation) -> Iterator[Block]:
        steps = {step.figure: step for step in explanation.steps}
        if explanation.value is not None:
            unit = explanation.steps[0].unit if steps else ""
            yield f"{explanation.figure} = {self._amount(explanation.value, unit)}", "bold"
        for note in explanation.notes:
            yield self._wrapped(note), "yellow"
        worked = [step for step in explanation.steps if step.inputs is not None]
        numbers = {step.figure: position for position, step in enumerate(worked, 1)}
        if steps and not worked:
            yield "\n" + self._input(explanation.steps[0], numbers, len(explanation.steps[0].symbol)), None
        for step in worked:
            yield "\n" + self._wrapped(f"[{numbers[step.figure]}] {step.label}", 0, 4), "bold"
            yield from self._step(step, steps, numbers)
        for position, sample in enumerate(explanation.samples, len(worked) + 1):
            yield f"\n[{position}] {self._say(_SAMPLE, label=sample.label, count=sample.count)}", "bold"
            yield self._sample(sample), None
        for table, plots in groupby(explanation.records, lambda records: records.table):
            yield f"\n{self._say(capitalised(TABLES[table].label))}", "bold"
            yield "\n".join(self._wrapped(line, 4, 4) for line in explanation.methods[table]), None
            yield from (("\n" + self._records(records), None) for records in plots)
        if explanation.samples and not self._whole:
            figure = shlex.quote(explanation.samples[0].plots[-1].figure)
            yield "\n" + self._say(_ANY_PLOT, figure=figure), "dim"
        if explanation.rulings:
            yield f"\n{self._say(_RULINGS)}", "bold"
            yield (
                "\n".join(self._wrapped(f"{name:<4} {text}", 4, 9) for name, text in explanation.rulings.items()),
                None,
            )

    def _step(self, step: ExplainedStep, steps: dict[str, ExplainedStep], numbers: dict[str, int]) -> Iterator[Block]:
        cited = [step.number and self._say(_IN_REPORT, number=step.number), step.reference, self._ruled(step)]
        if any(cited):
            yield self._wrapped(" · ".join(filter(None, cited)), 4, 4), "dim"
        result, margin = self._amount(step.value, step.unit), 4 + len(step.symbol)
        sides = [side for side in dict.fromkeys((step.equation, step.with_values)) if side != self._amount(step.value)]
        lines = [self._wrapped(f"= {side}", margin + 1, margin + 3) for side in (*sides, result)]
        lines[0] = f"    {step.symbol}{lines[0][margin:]}"
        inputs = step.inputs or []
        listed = [steps[name] for name in inputs if name in steps]
        widest = max((len(each.symbol) for each in listed), default=0)
        lines += [self._input(each, numbers, widest) for each in listed]
        if len(listed) < len(inputs):
            lines.append(f"    {self._say(_MORE, count=len(inputs) - len(listed))}")
        yield "\n".join(lines), None

    def _input(self, step: ExplainedStep, numbers: dict[str, int], widest: int) -> str:
        margin = 7 + widest
        line = f"· {step.symbol:<{widest}} {self._amount(step.value, step.unit)}  {step.label}"
        if step.figure in numbers:
            return self._wrapped(f"{line} → [{numbers[step.figure]}]", 4, margin)
        if step.sample is not None:
            ruled = f" ({self._ruled(step)})" if step.rulings else ""
            return self._wrapped(f"{line}{ruled} → [{len(numbers) + step.sample + 1}]", 4, margin)
        source = step.source or self._say(_NOT_FOLLOWED, figure=shlex.quote(step.figure))
        lines = [
            self._wrapped(line, 4, margin),
            self._wrapped(" · ".join(filter(None, (source, self._ruled(step)))), margin, margin),
        ]
        return "\n".join([*lines, *([f"{' ' * margin}landmrv explain DIR {step.see}"] if step.see else [])])

    def _ruled(self, step: ExplainedStep) -> str:
        return self._say(_RULED[len(step.rulings) > 1], ids=step.rulings) if step.rulings else ""

    def _sample(self, sample: ExplainedSample) -> str:
        rows = [[plot.plot, *plot.parts, plot.value, self._places(plot.rows)] for plot in sample.plots]
        table = self._table([_PLOT, *sample.part_labels, _VALUE, _RECORDS], rows)
        return table + self._rest(sample.count - len(rows))

    def _places(self, runs: Sequence[Rows]) -> str:
        places = []
        for file, its in groupby(runs, file_label):
            spans = ["–".join(map(str, dict.fromkeys((run.first_row, run.last_row)))) for run in its]
            shown = spans if self._whole or len(spans) <= _MOST_RUNS else [*spans[:_MOST_RUNS], "…"]
            places.append(f"{file}, {self._say(_ROWS[len(spans) > 1 or '–' in spans[0]], rows=shown)}")
        return "; ".join(places) or self._say(_NO_RECORDS)

    def _records(self, plot: PlotRecords) -> str:
        title = self._say(_PLOT_TITLE, plot=plot.plot, campaign=plot.campaign, area=plot.area_m2, count=plot.count)
        lines = [f"    {title}"]
        names = [name for name in plot.columns if name != "file"]
        for file, records in groupby(plot.records, lambda record: record["file"]):
            rows = [[str(each["source_row"]), *(each[name] for name in names[1:])] for each in records]
            lines += [f"    {file}", self._table([plot.columns[name] for name in names], rows)]
        lines[-1] += self._rest(plot.count - len(plot.records))
        for stock in plot.stocks:
            pool = capitalised(Text.verbatim(self._say(coded_words("pool", stock.pool))))
            mass = "" if stock.biomass_t_ha is None else self._say(_BIOMASS, biomass=self._amount(stock.biomass_t_ha))
            lines.append(f"    {self._say(_STOCK, pool=pool, carbon=self._amount(stock.carbon_tc_ha))}{mass}")
        return "\n".join(lines)

    def _rest(self, count: int) -> str:
        return f"\n    {self._say(_MORE, count=count)}" if count else ""

    def _table(self, headers: Sequence[Text | str], rows: Sequence[Sequence[object]], indent: int = 4) -> str:
        """Headers fold to the width of their values, so that a wide table still fits."""
        columns = []
        for title, values in zip(map(self._say, headers), zip(*rows, strict=True), strict=False):
            is_numeric = any(isinstance(value, int | float) for value in values)
            texts = self._aligned(values) if is_numeric else [self._one_line(value) for value in values]
            width = max(map(len, [*texts, *title.split()]))
            folded = textwrap.wrap(title, width, break_on_hyphens=False)
            columns.append((folded, texts, str.rjust if is_numeric else str.ljust, width))
        head = zip_longest(*(folded[::-1] for folded, *_ in columns), fillvalue="")
        rule = ["─" * width for *_, width in columns]
        lines = [*list(head)[::-1], rule, *zip(*(texts for _, texts, *_ in columns), strict=True)]
        return "\n".join(
            (
                " " * indent + "  ".join(pad(text, width) for text, (*_, pad, width) in zip(line, columns, strict=True))
            ).rstrip()
            for line in lines
        )

    def _one_line(self, value: object) -> str:
        return " ".join(spell(value, self._language).split())

    def _aligned(self, values: Sequence[object]) -> list[str]:
        """On the decimal mark."""
        mark = "," if self._language == "es" else "."
        parts = [(self._amount(each) if isinstance(each, int | float) else "").partition(mark) for each in values]
        places = max(len(dot + decimals) for _, dot, decimals in parts)
        return [whole + (dot + decimals).ljust(places) for whole, dot, decimals in parts]

    def _amount(self, value: float, unit: str = "") -> str:
        return f"{write_number(significant(value, least_decimals=1), self._language)} {unit}".rstrip()

    def _say(self, words: Text | str, /, **values: object) -> str:
        return words if isinstance(words, str) else (words.format(**values) if values else words).of(self._language)

    def _wrapped(self, text: str, first: int = 0, rest: int = 0) -> str:
        return textwrap.fill(
            text,
            self._width,
            initial_indent=" " * first,
            subsequent_indent=" " * rest,
            break_long_words=False,
            break_on_hyphens=False,
        )
