"""How many typing errors the automatic checks catch in real field data, and how many sound records they flag.

    python benchmarks/typing_errors.py [--shared ../shared] [--trials 40]

Each trial plants one slip in the Térraba data (Cifuentes-Jara and Torres, CC BY 4.0) and runs the checks. Only slips
that move their plot's tree or soil stock by over 10% are planted. A slip is caught if it brings a new finding on a row
that it touched, on its plot's row, or on its whole column.
"""

import argparse
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import duckdb
import polars as pl

from landmrv.inputs.reader import read_input
from landmrv.inputs.settings import read_settings
from landmrv.schema.findings import Finding
from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES
from landmrv.tasks.checks import check_project, check_source

Tables = dict[str, pl.DataFrame]


@dataclass(frozen=True)
class Slip:
    table: str
    column: str
    name: str
    factor: float
    reach: Literal["cell", "plot", "column"] = "cell"


NUMBERS = (
    ("trees", "dbh_cm"),
    ("trees", "wood_density"),
    ("trees", "sampled_m2"),
    ("plots", "area_m2"),
    ("soil", "carbon_pct"),
    ("soil", "bulk_density_g_cm3"),
)
UNITS = (
    ("trees", "dbh_cm", "mm", 10),
    ("trees", "dbh_cm", "m", 0.01),
    ("trees", "dbh_cm", "girth", math.pi),
    ("trees", "wood_density", "kg/m3", 1000),
    ("soil", "carbon_pct", "fraction", 0.01),
    ("soil", "carbon_pct", "g/kg", 10),
    ("soil", "bulk_density_g_cm3", "kg/m3", 1000),
)
SLIPS = (
    *(Slip(*number, f"decimal x{factor:g}", factor) for number in NUMBERS for factor in (100, 10, 0.1, 0.01)),
    *(Slip(*unit, reach) for unit in UNITS for reach in ("plot", "column")),
    *(Slip("plots", "area_m2", "ha", 0.0001, reach) for reach in ("cell", "column")),
)


class Checker:
    def __init__(self, settings: Settings, tables: Tables) -> None:
        self.settings, self.tables, self.connection = settings, tables, duckdb.connect()
        for name, table in TABLES.items():
            self._put(name, tables.get(name, table.empty()))
        by_suites = [each for name, rows in tables.items() for each in self._by_suite(name, rows)]
        self.untouched = [*by_suites, *check_project(self.connection, settings)]

    def _put(self, name: str, rows: pl.DataFrame) -> None:
        self.connection.register("given", rows.to_arrow())
        self.connection.execute(f'CREATE OR REPLACE TABLE "{name}" AS FROM given')

    def _by_suite(self, name: str, rows: pl.DataFrame) -> list[Finding]:
        return check_source(TABLES[name], lambda: iter([rows]), self.settings)

    def catches(self, slip: Slip, where: pl.Expr) -> bool:
        rows = planted(self.tables, slip, where)[slip.table]
        touched = rows.filter(where)
        plots = self.tables["plots"].join(touched, on="plot", how="semi")
        places = {(slip.table, row) for row in (*touched["source_row"], None)}
        places |= {("plots", row) for row in plots["source_row"]}
        if slip.reach == "column":
            places.add(("trees", None))
        known = {(each.code, each.table, each.row) for each in self.untouched}

        def any_new(findings: list[Finding]) -> bool:
            return any((f.table, f.row) in places and (f.code, f.table, f.row) not in known for f in findings)

        self._put(slip.table, rows)
        by_sql = check_project(self.connection, self.settings, {slip.table, "plots"})
        self._put(slip.table, self.tables[slip.table])
        return any_new(by_sql) or any_new(self._by_suite(slip.table, rows))

    def false_alarms(self) -> str:
        flagged = {(each.table, each.row) for each in self.untouched}
        records = sum(rows.height for rows in self.tables.values())
        codes = ", ".join(sorted({each.code for each in self.untouched}))
        return f"{len(flagged)} of {records} records ({len(flagged) / records:.2%}): {codes or 'none'}"


def planted(tables: Tables, slip: Slip, where: pl.Expr) -> Tables:
    value = pl.col(slip.column)
    return {
        **tables,
        slip.table: tables[slip.table].with_columns(value * pl.when(where).then(slip.factor).otherwise(1)),
    }


def contributions(tables: Tables, pool: str) -> pl.DataFrame:
    """Each record's part in its plot's stock, by the study's own equation. Constant factors are left out."""
    if pool == "soil":
        part = pl.col("carbon_pct") * pl.col("bulk_density_g_cm3") * (pl.col("bottom_cm") - pl.col("top_cm"))
        return tables["soil"].select("plot", "source_row", part=part)
    stems = tables["trees"].join(tables["plots"].select("plot", "area_m2"), on="plot", maintain_order="left")
    part = pl.col("wood_density") * pl.col("dbh_cm") ** 2.46 / pl.coalesce("sampled_m2", "area_m2")
    return stems.select("plot", "source_row", part=part * (pl.col("status") == "alive"))


def material_places(tables: Tables, slip: Slip) -> list[pl.Expr]:
    """Every place where the slip would move a plot's stock by over 10%."""
    if slip.reach == "column":
        return [pl.lit(True)]
    pool = "soil" if slip.table == "soil" else "trees"
    after = contributions(planted(tables, slip, pl.lit(True)), pool)["part"]
    parts = contributions(tables, pool).with_columns(change=after - pl.col("part"))
    unit = "source_row" if slip.reach == "cell" and slip.table != "plots" else "plot"
    material = parts.filter(pl.col("change").sum().over(unit).abs() > 0.1 * pl.col("part").sum().over("plot"))
    return [pl.col(unit) == value for value in material[unit].unique().sort()]


def read_project(folder: Path) -> tuple[Settings, Tables]:
    settings, tables = read_settings((folder / "project.toml").read_bytes()), {}
    for path in sorted((folder / "inputs").glob("*.csv")):
        for source in read_input(path, f"inputs/{path.name}", settings).tables:
            tables[source.table.name] = stored(source.table.name, pl.concat(each.records for each in source.batches()))
    return settings, tables


def stored(name: str, rows: pl.DataFrame) -> pl.DataFrame:
    numbered = rows if "source_row" in rows.columns else rows.with_row_index("source_row", 2)
    blank = TABLES[name].empty()
    return pl.concat([blank, numbered.with_columns(source_id=1)], how="diagonal_relaxed").cast(blank.schema)


def rain_forest(folder: Path, strata: pl.DataFrame) -> Iterator[tuple[str, Tables]]:
    """The 1 ha plots of Nouragues, French Guiana, which had no part in setting the checks' limits."""
    for file, plot, height in (("NouraguesHD.csv", "plotid", pl.col("h")), ("NouraguesTrees.csv", "plot", None)):
        rows = pl.read_csv(folder / file, null_values="NA", infer_schema_length=None).rename(str.lower)
        trees = rows.select(
            campaign=pl.lit("C2012"),
            plot=plot,
            tree=pl.int_range(pl.len()),
            species=pl.concat_str("genus", "species", separator=" "),
            dbh_cm="d",
            height_m=height,
            status=pl.lit("alive"),
        )
        plots = trees.select("campaign", "plot", stratum=pl.lit(strata["stratum"][0]), area_m2=10_000).unique()
        yield file, {"strata": strata, "plots": stored("plots", plots), "trees": stored("trees", trees)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shared", type=Path, default=Path(__file__).resolve().parents[2] / "shared")
    parser.add_argument("--trials", type=int, default=40, help="the most for each kind of slip")
    arguments = parser.parse_args()
    settings, tables = read_project(arguments.shared / "cases" / "terraba")
    checker, chance = Checker(settings, tables), random.Random(1)
    shares: list[tuple[int, float]] = []
    print("| Column | Slip | In one | Places | Tried | Caught |\n|---|---|---|--:|--:|--:|")
    for slip in SLIPS:
        places = material_places(tables, slip)
        if tried := chance.sample(places, min(arguments.trials, len(places))):
            share = sum(checker.catches(slip, where) for where in tried) / len(tried)
            shares.append((len(places), share))
            row = (f"{slip.table}.{slip.column}", slip.name, slip.reach, len(places), len(tried), f"{share:.0%}")
            print("|", " | ".join(map(str, row)), "|", flush=True)
    by_place = sum(places * share for places, share in shares) / sum(places for places, _ in shares)
    print(f"\nCaught, with every place equally likely: {by_place:.1%}")
    print(f"Caught, with every kind equally likely: {sum(share for _, share in shares) / len(shares):.1%}")
    print(f"Flagged in untouched Térraba: {checker.false_alarms()}")
    for file, other in rain_forest(arguments.shared / "data" / "biomass_nouragues", tables["strata"]):
        print(f"Flagged in untouched {file}: {Checker(settings, other).false_alarms()}")


if __name__ == "__main__":
    main()
