"""The plots behind a version's samples, and the records behind those, as they were when it was written."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import polars as pl

from ..carbon.samples import Samples
from ..carbon.soil_cores import soil_by_plot
from ..reports.record_guide import Depths, coded_words, correction_notes, header, shown_columns
from ..reports.sections.parameters import sample_pools
from ..schema.explanation import ExplainedPlot, ExplainedSample, PlotRecords, PlotStock, Rows
from ..schema.period_data import PLOT_VALUES, PeriodData
from ..schema.text import Language, Text, spell
from ..schema.trace import Sample
from ..schema.vocabulary import POOL_TABLES, POOLS
from .evidence import Evidence, record_counts
from .loaded import Load
from .measure import Measurement
from .scope import Scope

PLOT_PREFIX = "plots."
_PLOT = ["campaign", "plot"]


def plot_name(campaign: str, plot: str) -> str:
    return f"{PLOT_PREFIX}{campaign}.{plot}"


def campaigns_of(sample: Sample) -> list[str]:
    return [name for name in (sample.campaign, sample.minus_campaign) if name is not None]


def table_of(sample: Sample) -> str:
    """Only pools that share their records are ever sampled as one."""
    return next(table for pool, table in POOL_TABLES.items() if pool == sample.pools[0])


class Plots:
    def __init__(self, load: Load, period_id: str, campaigns: Collection[str], language: Language) -> None:
        period = load.settings.period(period_id)
        measured = [Measurement(load, campaign).plot_values for campaign in sorted(campaigns)]
        self.data = PeriodData(
            load.settings,
            period,
            Scope(load, period).tables,
            pl.concat([pl.DataFrame(schema=PLOT_VALUES), *measured]),
            lambda campaign: load.batches("trees", campaign),
        )
        self.samples = Samples(self.data)
        self._load = load
        self._language: Language = language
        self._evidence = Evidence(self.data, load.sources, campaigns)

    def chosen(self, keys: Collection[tuple[str, str]]) -> pl.DataFrame:
        wanted = pl.DataFrame(list(keys), dict.fromkeys(_PLOT, pl.String), orient="row")
        return self._evidence.plots.join(wanted, on=_PLOT, how="semi", maintain_order="left")

    def record_count(self, table: str, plots: pl.DataFrame) -> int:
        return record_counts(self._stocks(table, plots)).get(table, 0)

    def example(self, table: str, plots: pl.DataFrame) -> pl.DataFrame:
        """The first plot that has records, since one without would show little."""
        filled = self._stocks(table, plots).filter(pl.col("records") > 0)
        return (plots.join(filled, on=_PLOT, how="semi", maintain_order="left") if filled.height else plots).head(1)

    def agrees(self, sample: Sample, statistic: str, stored: float) -> bool:
        now = getattr(self.samples.statistics(sample), statistic)
        return math.isclose(now, stored, rel_tol=1e-9, abs_tol=1e-9)

    def explained(self, samples: Sequence[Sample], most: int | None) -> list[ExplainedSample]:
        """With the first `most` plots of each."""
        listed = {sample: self._values(sample)[:most] for sample in samples}
        keys: dict[str, set[tuple[str, str]]] = {}
        for sample, values in listed.items():
            its = ((campaign, plot) for campaign in campaigns_of(sample) for plot in values["plot"])
            keys.setdefault(table_of(sample), set()).update(its)
        # Trees are read once for all samples, since they may be millions.
        stems = self._rows("trees", keys["trees"], ()) if "trees" in keys else {}
        explained = []
        for sample, values in listed.items():
            table = table_of(sample)
            its = [(campaign, plot) for campaign in campaigns_of(sample) for plot in values["plot"]]
            rows = stems if table == "trees" else self._rows(table, its, sample.pools)
            plots = [
                ExplainedPlot(
                    figure=plot_name(sample.campaign, plot),
                    plot=plot,
                    value=value,
                    parts=parts,
                    rows=[run for campaign in campaigns_of(sample) for run in rows.get((campaign, plot), ())],
                )
                for plot, value, *parts in values.iter_rows()
            ]
            about = [" − ".join(campaigns_of(sample)), sample.stratum, sample.soil_unit, sample_pools(sample)]
            explained.append(
                ExplainedSample(
                    sample=sample,
                    label=" · ".join(spell(part, self._language) for part in about if part),
                    count=self.samples.statistics(sample).count,
                    part_labels=[spell(label, self._language) for label, _ in _parts(sample)],
                    plots=plots,
                )
            )
        return explained

    def records(self, table: str, plots: pl.DataFrame, depths: Depths | None, most: int | None) -> list[PlotRecords]:
        """Each plot's first `most` rows of a table. Soil counts over `depths`, if they are given."""
        depth_sets = [depths or ((0.0, float(self.data.settings.carbon.soil_depth_cm)),)]
        of_plot = self._evidence.records(table, plots, depth_sets).partition_by(_PLOT, as_dict=True)
        in_order = self._stocks(table, plots).sort(pl.col("pool").cast(pl.Enum(list(POOLS))))
        stocks = in_order.partition_by(_PLOT, as_dict=True)
        notes = correction_notes(table, self._load.corrections, self._language)
        found = []
        for campaign, plot, area_m2 in plots.select(*_PLOT, "area_m2").iter_rows():
            if (campaign, plot) not in stocks:
                continue
            rows, own = of_plot.get((campaign, plot), pl.DataFrame()), stocks[campaign, plot]
            if depths:
                layers = self.data.tables["soil"].filter(campaign=campaign, plot=plot)
                own = own.with_columns(soil_by_plot(layers, depths)["carbon_tc_ha"])
            names = ["file", "source_row", *shown_columns(table, rows)] if rows.height else []
            columns = {name: header(table, name, depth_sets).of(self._language) for name in names}
            records = [self._record(row) for row in rows.select(names)[:most].iter_rows(named=True)]
            if any((record["file"], record["source_row"]) in notes for record in records):
                columns["correction"] = header(table, "correction").of(self._language)
                records = [each | {"correction": notes.get((each["file"], each["source_row"]))} for each in records]
            found.append(
                PlotRecords(
                    figure=plot_name(campaign, plot),
                    campaign=campaign,
                    plot=plot,
                    area_m2=area_m2,
                    table=table,
                    count=rows.height,
                    columns={name.partition("@")[0]: words for name, words in columns.items()},
                    records=records,
                    stocks=[PlotStock(**each) for each in own.select(list(PlotStock.model_fields)).to_dicts()],
                )
            )
        return found

    def _stocks(self, table: str, plots: pl.DataFrame) -> pl.DataFrame:
        pools = [pool for pool, its in POOL_TABLES.items() if its == table]
        return self.data.plot_values.filter(pl.col("pool").is_in(pools)).join(plots, on=_PLOT, how="semi")

    def _record(self, row: dict[str, Any]) -> dict[str, Any]:
        return {
            name.partition("@")[0]: spell(coded_words(name, value), self._language)
            if isinstance(value, str) or (name == "equation" and value is not None)
            else value
            for name, value in row.items()
        }

    def _values(self, sample: Sample) -> pl.DataFrame:
        """`plot`, `value` and each part, in the order of the plots' own file."""
        order = self._evidence.plots.filter(campaign=sample.campaign, stratum=sample.stratum).select("plot")
        values = order.join(self.samples.values(sample), on="plot", maintain_order="left")
        for position, (_, part) in enumerate(_parts(sample)):
            renamed = self.samples.values(part).rename({"value": str(position)})
            values = values.join(renamed, on="plot", maintain_order="left")
        return values

    def _rows(
        self, table: str, keys: Collection[tuple[str, str]], pools: Collection[str]
    ) -> dict[tuple[str, str], list[Rows]]:
        runs = self._evidence.row_runs(table, self.chosen(keys), pools)
        rows: dict[tuple[str, str], list[Rows]] = {}
        for campaign, plot, source_id, first, last in runs.select(*_PLOT, "source_id", "first", "last").iter_rows():
            source = self._load.sources[source_id]
            run = Rows(file=source.file, sheet=source.sheet, first_row=first, last_row=last)
            rows.setdefault((campaign, plot), []).append(run)
        return rows


def _parts(sample: Sample) -> list[tuple[Text | str, Sample]]:
    """The samples whose difference or sum this one is."""
    if sample.minus_campaign is not None:
        alone = {"minus_campaign": None, "soil_unit": None}
        return [(name, sample.model_copy(update={**alone, "campaign": name})) for name in campaigns_of(sample)]
    singles = [sample.model_copy(update={"pools": (pool,)}) for pool in sample.pools]
    return [(sample_pools(single), single) for single in singles] if len(singles) > 1 else []
