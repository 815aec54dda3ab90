"""Any figure of a stored version, followed down to the records as they were when it was written."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import polars as pl

from ..reports.explanation_words import ARCHIVE_GONE, CODE_CHANGED, REPEATS, TOO_MANY_RECORDS, method_lines, part_notes
from ..reports.notation import unit_words
from ..reports.plain_working import PlainWorking
from ..reports.record_guide import Depths
from ..reports.trace_guide import TraceGuide
from ..reports.workbook.basis import MOST_RECORDS, samples_of
from ..schema.explanation import ExplainedSample, Explanation, FigureList, ListedFigure, PlotRecords
from ..schema.findings import Check, Refusal, UsageError, errors
from ..schema.text import Language, Text
from ..schema.trace import Sample
from ..schema.vocabulary import POOL_TABLES
from .access import locked, surviving_damage
from .explain_figures import Figure, FigureIndex, with_totals
from .explain_plots import PLOT_PREFIX, Plots, campaigns_of, plot_name, table_of
from .explain_steps import StepWalk, repeated_figure
from .load import load_inputs
from .loaded import Load
from .project import find_versions
from .snapshot import earlier_inputs
from .validate import presented
from .versions import RESULTS, TRACE, Version, Versions, version_folders

_ALTERED = Check(
    "altered_version",
    "error",
    Text("{files} changed after this version was written.", "{files} cambió después de escribirse esta versión."),
    Text(
        "Restore the folder from a backup, or run the period again for a new version.",
        "Restaure la carpeta desde una copia de seguridad, o ejecute de nuevo el periodo para obtener otra versión.",
    ),
)
# Quoted with a table's records, if the version rests on them.
_RECORD_RULINGS = {"trees": ("S1", "S2", "M9"), "quadrats": ("S3",), "soil": ("S4", "M11"), "deadwood": ("S5", "M6")}


@dataclass(frozen=True)
class Request:
    figure: str | None
    language: Language
    period: str | None = None
    version: int | None = None
    depth: int | None = None
    most_listed: int | None = None
    """Of a step's inputs and of a sample's plots."""
    most_records: int | None = None
    """Of one plot in each table. None asks for every record of every plot, and for every figure of a list."""


def explain(folder: Path, request: Request) -> Explanation | FigureList:
    """Reads nothing of the project's current inputs, which may have changed or be in error."""

    def answer() -> Explanation | FigureList:
        with warehouse.session():
            versions = find_versions(folder, warehouse)
            explainer = _Explainer(versions, _chosen(versions, request.period, request.version), request)
            return explainer.answer(request.figure)

    with locked(folder) as warehouse:
        if not version_folders(folder):
            raise UsageError(f"{folder} has no report to explain yet. `landmrv run` writes one.")
        return surviving_damage(warehouse, answer)


def _chosen(versions: Versions, period_id: str | None, number: int | None) -> Version:
    periods = dict.fromkeys(version.manifest.period for version in versions.all())
    current = {period: version for period in periods if (version := versions.current(period))}
    if period_id is None and current:
        period_id = max(current, key=lambda period: current[period].results().end)
    if period_id not in current:
        named = "This project" if period_id is None else f'Period "{period_id}"'
        raise UsageError(f"{named} has no report to explain. Periods that have one: {', '.join(current) or 'none'}.")
    version = current[period_id] if number is None else versions.get(period_id, number)
    if version is None:
        numbers = ", ".join(str(each.number) for each in versions.of(period_id))
        raise UsageError(f"{period_id} has no version {number} in reports/. It has: {numbers}.")
    return version


class _Explainer:
    def __init__(self, versions: Versions, version: Version, request: Request) -> None:
        if altered := [name for name in version.altered_files() if name in (RESULTS, TRACE)]:
            raise Refusal([_ALTERED.finding({"files": altered}, file=version.path)])
        self._versions, self._version, self._request = versions, version, request
        stored = version.trace()
        self._results, self._trace = version.results(), with_totals(stored)
        self._index = FigureIndex(self._results, self._trace)
        guide = TraceGuide(self._trace)
        # The report numbers only its own equations, which the totals are not among.
        guide.numbers = TraceGuide(stored).numbers
        self._working = PlainWorking(guide, request.language)
        self._heading = self._results.model_dump(include={"project", "period", "version", "status"})
        self._notes: list[Text] = []

    def answer(self, asked: str | None) -> Explanation | FigureList:
        if asked is None:
            return self._listing(list(self._index.figures.values()), whole=self._request.most_records is None)
        if figure := self._index.find(asked):
            return self._figure(figure)
        if asked.startswith(PLOT_PREFIX):
            return self._plot(asked)
        if beneath := self._index.beneath(asked):
            return self._listing([each for each in beneath if each.in_results] or beneath, whole=True)
        raise self._index.unknown(asked)

    def _listing(self, figures: list[Figure], *, whole: bool) -> FigureList:
        listed, others = [], {}
        for figure in figures:
            if figure.step is not None and (whole or figure.in_results):
                quantity = self._trace.quantities[self._trace.steps[figure.step].quantity]
                unit, label = (self._working.words(each) for each in (unit_words(quantity.unit), quantity.label))
                listed.append(ListedFigure(figure=figure.name, value=figure.value, unit=unit, label=label))
            elif whole:
                listed.append(ListedFigure(figure=figure.name, value=figure.value, unit="", label=""))
            elif figure.in_results:
                others[figure.part] = others.get(figure.part, 0) + 1
        return FigureList(**self._heading, figures=listed, others=others)

    def _figure(self, figure: Figure) -> Explanation:
        request, results = self._request, self._results
        step = None if figure.step is None else self._trace.steps[figure.step]
        if repeated := figure.earlier or (step and repeated_figure(results, step)):
            period, number, name = repeated
            earlier = self._versions.get(period, number)
            if earlier and (found := (explainer := _Explainer(self._versions, earlier, request))._index.find(name)):
                explainer._notes.append(REPEATS.format(figure=figure.name, period=results.period, repeated=name))
                return explainer._figure(found)
        if figure.step is None:
            self._notes += part_notes(figure.part, self._trace)
            return self._explanation(figure.name, figure.value, getattr(getattr(results, figure.part), "rulings", ()))
        walk = StepWalk(self._working, results, self._index.step_names, request.depth, request.most_listed)
        steps = walk.steps(figure.step)
        samples, records = self._below(walk.samples)
        if not samples:
            steps = [each.model_copy(update={"sample": None}) for each in steps]
        rulings = [ruling for each in steps for ruling in each.rulings]
        explanation = self._explanation(figure.name, figure.value, rulings, records)
        return explanation.model_copy(update={"steps": steps, "samples": samples})

    def _below(self, levels: dict[Sample, int]) -> tuple[list[ExplainedSample], list[PlotRecords]]:
        request = self._request
        if not levels:
            return [], []
        try:
            plots = self._plots({campaign for sample in levels for campaign in campaigns_of(sample)})
        except FileNotFoundError as error:
            self._notes.append(ARCHIVE_GONE.format(why=str(error)))
            return [], []
        stored = samples_of(self._trace)
        statistics = [(sample, name, index) for sample in levels for name, index in stored[sample].items()]
        if not all(plots.agrees(sample, name, self._trace.steps[index].value) for sample, name, index in statistics):
            self._notes.append(CODE_CHANGED.format(release=self._version.manifest.software.get("landmrv")))
        samples = plots.explained(list(levels), request.most_listed)
        followed = [each for each in samples if request.depth is None or levels[each.sample] < request.depth]
        return samples, self._records(plots, followed)

    def _records(self, plots: Plots, samples: list[ExplainedSample]) -> list[PlotRecords]:
        """Of every plot if that is asked and can be held; otherwise of one plot for each table, as an example."""
        wanted: dict[tuple[str, Depths | None], list[tuple[str, str]]] = {}
        for each in samples:
            keys = [(campaign, plot.plot) for plot in each.plots for campaign in campaigns_of(each.sample)]
            wanted.setdefault((table_of(each.sample), each.sample.depths_cm), []).extend(keys)
        chosen = {kind: plots.chosen(keys) for kind, keys in wanted.items()}
        most = self._request.most_records
        count = sum(plots.record_count(table, its) for (table, _), its in chosen.items())
        if most is None and count > MOST_RECORDS:
            self._notes.append(TOO_MANY_RECORDS.format(count=count, most=MOST_RECORDS))
        if most is not None or count > MOST_RECORDS:
            chosen = {(table, depths): plots.example(table, its) for (table, depths), its in chosen.items()}
        return [each for (table, depths), its in chosen.items() for each in plots.records(table, its, depths, most)]

    def _plot(self, asked: str) -> Explanation:
        campaigns = self._load.settings.campaigns_through(self._load.settings.period(self._results.period))
        listed = self._load.table("plots").filter(pl.col("campaign").is_in(campaigns)).select("campaign", "plot")
        named = listed.filter(pl.concat_str("campaign", "plot", separator=".") == asked.removeprefix(PLOT_PREFIX))
        if named.is_empty():
            example = f" A plot is named as in {plot_name(*listed.row(0))}." if listed.height else ""
            raise UsageError(f'Version {self._results.version} of {self._results.period} has no "{asked}".{example}')
        plots = self._plots(set(named["campaign"]))
        chosen = plots.chosen(named.rows())
        tables = dict.fromkeys(POOL_TABLES[pool] for pool in plots.data.settings.carbon.pools)
        records = [each for table in tables for each in plots.records(table, chosen, None, None)]
        return self._explanation(asked, None, (), records)

    @cached_property
    def _load(self) -> Load:
        folder, manifest = self._version.project_folder, self._version.manifest
        load = load_inputs(self._versions.warehouse, earlier_inputs(folder, manifest.inputs))
        if errors(load.findings):
            raise Refusal(presented(load, errors(load.findings)))
        return load

    def _plots(self, campaigns: set[str]) -> Plots:
        return Plots(self._load, self._results.period, campaigns, self._request.language)

    def _explanation(
        self, name: str, value: float | None, cited: Collection[str], records: Sequence[PlotRecords] = ()
    ) -> Explanation:
        words, gaps = self._working.words, self._results.gaps
        methods = {
            table: [words(line) for line in method_lines(table, self._load.settings, self._trace)]
            for table in dict.fromkeys(each.table for each in records)
        }
        cited = {*cited, *(ruling for table in methods for ruling in _RECORD_RULINGS[table])}
        cited |= set(gaps.rulings if gaps and "trees" in methods else ())
        return Explanation(
            **self._heading,
            figure=name,
            value=value,
            notes=[words(note) for note in self._notes],
            methods=methods,
            records=list(records),
            rulings={each.id: words(each.text) for each in self._results.rulings if each.id in cited},
        )
