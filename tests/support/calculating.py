"""Run the calculation alone, on plain rows or a case folder, with no warehouse."""

import datetime as dt
import tomllib
from pathlib import Path

import polars as pl

from landmrv.carbon.period import calculate_period
from landmrv.carbon.plot_values import measure_campaign
from landmrv.schema.findings import Refusal, errors
from landmrv.schema.period_data import PLOT_VALUES, CarriedIn, PeriodData
from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES

CASES = Path(__file__).resolve().parents[1] / "cases"


def settings_for(methodology, pools, periods=(("2020-01-01", "2020-12-31", None),), carbon=None, **sections):
    """Periods are (start, end, campaign), and are named MP1, MP2 and so on."""
    listed = [
        {"id": f"MP{number}", "start": start, "end": end, "campaign": campaign}
        for number, (start, end, campaign) in enumerate(periods, 1)
    ]
    project = {"id": "made-up", "name": "Made up", "methodology": methodology, "start_date": periods[0][0]}
    project |= sections.pop("project", {})
    return Settings.model_validate(
        {"project": project, "periods": listed, "carbon": {"pools": pools, **(carbon or {})}, **sections}
    )


def frame_of(name, rows):
    """Rows are dicts or the text of a CSV file. Dates may be text."""
    table = TABLES[name]
    if isinstance(rows, str):
        text = "\n".join(line.strip() for line in rows.strip().splitlines())
        rows = pl.read_csv(text.encode(), infer_schema=False).to_dicts()
    readers = {
        "number": float,
        "integer": int,
        "boolean": lambda value: value in (True, "true"),
        "date": lambda value: dt.date.fromisoformat(str(value)),
    }
    records = [
        {
            "source_id": list(TABLES).index(name),
            "source_row": number,
            **{
                column.name: column.default
                if row.get(column.name) is None
                else readers.get(column.kind, str)(row[column.name])
                for column in table.columns
            },
        }
        for number, row in enumerate(rows, 2)
    ]
    assert all(set(row) <= set(table.names) for row in rows), f"unknown column of {name}"
    return pl.DataFrame(records, schema=table.empty().schema)


def period_data(settings, period_id=None, batch_rows=100_000, **rows):
    """Also gives the findings of the plots. Refuses, as the pipeline would, if any is an error."""
    period = settings.period(period_id) if period_id else settings.periods[-1]
    campaigns = settings.campaigns_through(period)
    whole = {name: frame_of(name, rows[name]) if name in rows else table.empty() for name, table in TABLES.items()}
    tables = {
        name: frame.filter(pl.col("campaign").is_in(campaigns)) if TABLES[name].scope == "campaign" else frame
        for name, frame in whole.items()
    }
    trees = tables.pop("trees")
    tables = {name: frame.sort(TABLES[name].key) for name, frame in tables.items()}

    def tree_batches(campaign):
        return trees.filter(campaign=campaign).iter_slices(batch_rows)

    measured = [measure_campaign(campaign, settings, tables, tree_batches) for campaign in campaigns]
    findings = [finding for each in measured for finding in each.findings]
    if errors(findings):
        raise Refusal(findings)
    values = pl.concat([pl.DataFrame(schema=PLOT_VALUES), *(each.plot_values for each in measured)])
    with_rows = frozenset(name for name, frame in whole.items() if frame.height)
    return PeriodData(settings, period, tables, values, tree_batches, with_rows), findings


def calculate(settings, period_id=None, on_record=None, **rows):
    """The last period's calculation, or the named one's, after all those before it."""
    last = settings.period(period_id) if period_id else settings.periods[-1]
    previous = None
    for period in settings.periods_through(last):
        data, findings = period_data(settings, period.id, **rows)
        calculation = calculate_period(data, previous, (on_record or {}).get(period.id))
        calculation.findings[:0] = findings
        previous = CarriedIn(period.id, calculation.figures.deficit_tco2e)
    return calculation


def case(folder):
    """A clean case folder's settings, and its rows as `calculate` takes them."""
    folder = folder if isinstance(folder, Path) else CASES / folder
    settings = Settings.model_validate(tomllib.loads((folder / "project.toml").read_text(encoding="utf-8")))
    return settings, {path.stem: path.read_text(encoding="utf-8") for path in (folder / "inputs").glob("*.csv")}


def value_of(calculation, quantity, **scope):
    (index,) = calculation.trace.find(quantity, **scope)
    return calculation.trace.steps[index].value


def codes(outcome):
    """Of a calculation's findings, or a refusal's."""
    return {finding.code for finding in getattr(outcome, "value", outcome).findings}
