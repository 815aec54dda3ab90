"""A campaign's records to its plot values, worked out once however many periods use them."""

import polars as pl

from ..schema.findings import Finding
from ..schema.inventory_results import GapResults
from ..schema.period_data import STREAMED_TABLES
from ..schema.tables import TABLES
from ..schema.text import Text
from ..sql.outcomes import Outcome, find_outcome, keep_outcome, keep_plot_values, read_plot_values, show_in_view
from ..sql.warehouse import transaction
from .digests import CALCULATION_CODE, code_digest, digest
from .loaded import Load
from .progress import announce

_MANY_RECORDS = 100_000
_MEASURING = Text("Working out the plots of campaign {campaign}", "Calculando las parcelas de la campaña {campaign}")


class Measurement:
    """One campaign's plot values, with what was found and filled on the way."""

    def __init__(self, load: Load, campaign: str) -> None:
        self.key = _key(load, campaign)
        connection = load.warehouse.connection
        outcome = find_outcome(connection, self.key) or _measure(load, campaign, self.key)
        self.findings: list[Finding] = list(outcome.findings)
        self.gaps = outcome.content and GapResults.model_validate(outcome.content)
        self.plot_values = read_plot_values(connection, self.key)


def show_plot_values(load: Load, campaign: str, measurement: Measurement) -> None:
    show_in_view(load.warehouse.connection, "plot_values", campaign, measurement.key)


def _key(load: Load, campaign: str) -> str:
    source_ids = [
        each.source.source_id
        for each in load.stored
        if TABLES[each.source.table].scope == "all" or campaign in each.campaign_digests
    ]
    settings = load.settings
    sections = (settings.project.methodology, settings.carbon, settings.allometry, settings.gaps)
    return digest("plot values", campaign, sorted(source_ids), sections, code_digest((*CALCULATION_CODE, "schema")))


def _measure(load: Load, campaign: str, key: str) -> Outcome:
    from ..carbon.plot_values import measure_campaign

    if sum(source.records for source in load.sources.values()) > _MANY_RECORDS:
        announce(_MEASURING.format(campaign=campaign))
    tables = {name: _rows(load, name, campaign) for name in TABLES if name not in STREAMED_TABLES}
    measured = measure_campaign(campaign, load.settings, tables, lambda wanted: load.batches("trees", wanted))
    outcome = Outcome(measured.gaps and measured.gaps.model_dump(mode="json"), measured.findings)
    with transaction(load.warehouse.connection):
        keep_plot_values(load.warehouse.connection, key, measured.plot_values)
        keep_outcome(load.warehouse.connection, key, outcome)
    return outcome


def _rows(load: Load, name: str, campaign: str) -> pl.DataFrame:
    """Only what the key covers, so that nothing else can reach the values kept under it."""
    scope, rows = TABLES[name].scope, load.table(name)
    if scope == "all" or rows.is_empty():
        return rows
    return rows.filter(pl.col("campaign") == campaign) if scope == "campaign" else rows.clear()
