"""calculations.xlsx, from as far down as a spreadsheet can hold."""

from dataclasses import replace
from pathlib import Path

import polars as pl

from ..carbon.formula import evaluate
from ..carbon.soil_cores import ORGANIC_MATTER_PER_CARBON, soil_by_plot
from ..reports.document import Subject
from ..reports.record_guide import Depths
from ..reports.workbook import basis as limits
from ..reports.workbook.basis import Basis, PlotKey, samples_of
from ..reports.workbook.book import write_book
from ..schema.period_data import PeriodData
from ..schema.results import Results
from ..schema.trace import Trace
from .evidence import Evidence, record_counts

WORKBOOK = "calculations.xlsx"


def write_workbook(path: Path, data: PeriodData, results: Results, trace: Trace) -> None:
    """`trace` has its sources. The same inputs give the same bytes."""
    write_book(path, Subject(data.settings, results, trace, data.tables), workbook_basis(data, trace))


def workbook_basis(data: PeriodData, trace: Trace) -> Basis:
    settings, samples = data.settings, samples_of(trace)
    campaigns = {name for sample in samples for name in (sample.campaign, sample.minus_campaign) if name}
    in_campaigns = pl.col("campaign").is_in(sorted(campaigns))
    values = data.plot_values.filter(in_campaigns)
    counts = record_counts(values)
    whole: Depths = ((0.0, float(settings.carbon.soil_depth_cm)),)
    basis = Basis(
        start="statistics",
        record_count=sum(counts.values()),
        plot_count=data.tables["plots"].select(in_campaigns.sum()).item(),
        organic_matter_per_carbon=ORGANIC_MATTER_PER_CARBON,
        evaluate=evaluate,
        depths=list(dict.fromkeys([whole, *(sample.depths_cm for sample in samples if sample.depths_cm)])),
    )
    if not samples or basis.plot_count > limits.MOST_PLOTS:
        return basis
    evidence = Evidence(data, trace.sources, campaigns)
    basis = _with_plots(basis, evidence, values)
    if basis.record_count > limits.MOST_RECORDS:
        return basis
    tables = [table for table in ("trees", "quadrats", "soil", "deadwood") if counts.get(table)]
    records = {table: evidence.records(table, evidence.plots, basis.depths) for table in tables}
    return replace(basis, start="records", records=records)


def _with_plots(basis: Basis, evidence: Evidence, values: pl.DataFrame) -> Basis:
    data = evidence.data
    carbon: dict[tuple[str, Depths | None], dict[PlotKey, float]] = {
        (pool, None): _by_plot(rows, "carbon_tc_ha") for (pool,), rows in values.group_by("pool")
    }
    for depths in basis.depths[1:]:
        stocks = [
            soil_by_plot(data.tables["soil"].filter(campaign=campaign), depths).with_columns(campaign=pl.lit(campaign))
            for campaign in evidence.campaigns
        ]
        carbon["soil", depths] = _by_plot(pl.concat(stocks), "carbon_tc_ha")
    biomass = _by_plot(values.filter(pool="trees"), "biomass_t_ha")
    if not biomass and ("roots", None) in carbon:
        biomass = _by_plot(evidence.tree_biomass(), "biomass_t_ha")
    return replace(basis, start="plots", plots=evidence.plots, tree_biomass_t_ha=biomass, carbon_tc_ha=carbon)


def _by_plot(values: pl.DataFrame, column: str) -> dict[PlotKey, float]:
    return {(campaign, plot): value for campaign, plot, value in values.select("campaign", "plot", column).iter_rows()}
