"""A period's plan and checklist from a few lines of CSV, with no calculation behind them."""

import io
import textwrap

import polars as pl

from landmrv.carbon.compliance.assessment import assess_compliance
from landmrv.carbon.plan.assessment import assess_plan
from landmrv.schema.period_data import PLOT_VALUES, PeriodData
from landmrv.schema.results import Figures
from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES

PERIODS = [
    {"id": "MP1", "start": "2020-01-01", "end": "2021-12-31"},
    {"id": "MP2", "start": "2022-01-01", "end": "2023-12-31"},
]
ONE_OF_EACH = """
    stratum,activity,area_ha
    marsh,conservation,900
    bank,restoration,100
"""


def records(table, text):
    declared = TABLES[table]
    frame = pl.read_csv(io.StringIO(textwrap.dedent(text).strip()), infer_schema=False)
    assert set(frame.columns) <= set(declared.names)
    columns = []
    for column in declared.columns:
        cells = pl.col(column.name) if column.name in frame.columns else pl.lit(None, pl.String)
        typed = {"date": cells.str.to_date("%Y-%m-%d"), "boolean": cells == "yes"}.get(column.kind, cells)
        columns.append(typed.cast(column.dtype).fill_null(pl.lit(column.default, column.dtype)).alias(column.name))
    numbered = frame.with_row_index("source_row", offset=2)
    origin = {
        "source_id": pl.lit(list(TABLES).index(table), pl.Int32),
        "source_row": pl.col("source_row").cast(pl.Int32),
    }
    return numbered.select(*(value.alias(name) for name, value in origin.items()), *columns).sort(declared.key)


def plan_data(methodology="BCR0004", period="MP1", *, project=None, settings=None, **tables):
    parsed = Settings.model_validate(
        {
            "project": {"id": "p", "name": "p", "methodology": methodology, "start_date": "2020-01-01"}
            | (project or {}),
            "periods": PERIODS,
            "carbon": {"pools": ["trees", "roots", "soil"]},
        }
        | (settings or {})
    )
    given = {name: records(name, text) for name, text in ({"strata": ONE_OF_EACH} | tables).items()}
    frames = {name: table.empty() for name, table in TABLES.items()} | given
    return PeriodData(parsed, parsed.period(period), frames, pl.DataFrame(schema=PLOT_VALUES), lambda _: iter(()))


def plan_of(*args, **inputs):
    """The plan of records that hold no error."""
    plan, findings = assess_plan(plan_data(*args, **inputs))
    assert not [finding.describe() for finding in findings if finding.severity == "error"]
    return plan


def findings_of(*args, **inputs):
    """{code: (severity, row, column)}, without notes."""
    _, findings = assess_plan(plan_data(*args, **inputs))
    return {each.code: (each.severity, each.row, each.column) for each in findings if each.severity != "note"}


def figures(net_tco2e):
    return Figures(
        conservation=None,
        restoration=None,
        net_tco2e=net_tco2e,
        vintages=[],
        deficit_in_tco2e=0,
        deficit_tco2e=0,
        stocks=[],
    )


def checklist(*args, net_tco2e=50_000, **inputs):
    """The conditions by id."""
    conditions = assess_compliance(plan_data(*args, **inputs), figures(net_tco2e), plan_of(*args, **inputs), [])
    return {condition.id: condition for condition in conditions}


def declaring(**answers):
    """Settings in which each id is declared met or not."""
    declared = {name: {"met": met, "evidence": "annex 4"} for name, met in answers.items()}
    return {"compliance": {"declared": declared}}
