"""Reading made-up trees, against polars reading the same file whole and checking nothing.

    python benchmarks/reading.py [--rows 10000000] [--forms plain spanish quoted parquet]

Each figure is the best of `--repeats` runs in a fresh process. A quarter of the rows shows whether memory grows.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

CSV_FORMS: dict[str, dict[str, Any]] = {
    "plain": {},
    "spanish": {"separator": ";", "decimal_comma": True, "line_terminator": "\r\n", "null_value": "NA"},
    "quoted": {"quote_style": "non_numeric"},
}
SETTINGS = b"""
project = { id = "b", name = "b", methodology = "BCR0001", start_date = 2020-01-01 }
carbon = { pools = ["trees"] }
periods = [{ id = "MP1", start = 2020-01-01, end = 2024-12-31 }]
"""
SPECIES = ["Rhizophora mangle", "Cedrela odorata", "Inga edulis", "Quercus humboldtii", "Cordia alliodora"]


def write_trees(path: Path, form: str, rows: int) -> None:
    random, index = np.random.default_rng(1), pl.int_range(rows)
    trees = pl.select(
        campaign=pl.lit("C2024"),
        plot=pl.format("P-{}", index // 50),
        tree=(index % 50 + 1).cast(pl.String),
        species=pl.Series(SPECIES).gather(random.integers(len(SPECIES), size=rows)),
        dbh_cm=pl.Series(random.uniform(5, 80, rows).round(1)),
        height_m=pl.when(index % 10 > 0).then(pl.Series(random.uniform(4, 35, rows).round(1))),
        wood_density=pl.Series(random.uniform(0.3, 0.95, rows).round(3)),
        status=pl.when(index % 30 > 0).then(pl.lit("alive")).otherwise(pl.lit("dead")),
    )
    trees.write_parquet(path) if form == "parquet" else trees.write_csv(path, **CSV_FORMS[form])


def with_polars(path: Path, form: str) -> int:
    if form == "parquet":
        return pl.read_parquet(path).height
    spanish = {"separator": ";", "decimal_comma": True, "null_values": "NA"}
    return pl.read_csv(path, **(spanish if form == "spanish" else {})).height


def measure(reader: str, path: Path, form: str) -> dict[str, float]:
    from landmrv.inputs.reader import read_input
    from landmrv.inputs.settings import read_settings

    settings = read_settings(SETTINGS)
    start, start_cpu = time.perf_counter(), time.process_time()
    if reader == "polars":
        rows = with_polars(path, form)
    else:
        (source,) = read_input(path, f"inputs/{path.name}", settings).tables
        rows = sum(0 if batch.findings else batch.records.height for batch in source.batches())
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return {"rows": rows, "s": time.perf_counter() - start, "cpu_s": time.process_time() - start_cpu, "mb": peak_mb}


def in_a_fresh_process(*arguments: object) -> Any:
    """A child's peak memory starts at its parent's, so this process never holds the trees."""
    command = [sys.executable, __file__, "--child", *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def compare(folder: Path, form: str, rows: int, repeats: int) -> str:
    path = folder / ("trees.parquet" if form == "parquet" else "trees.csv")
    in_a_fresh_process("write", path, form, rows // 4)
    quarter = in_a_fresh_process("landmrv", path, form)
    in_a_fresh_process("write", path, form, rows)
    floor, ours = (
        min((in_a_fresh_process(reader, path, form) for _ in range(repeats)), key=lambda run: run["s"])
        for reader in ("polars", "landmrv")
    )
    if ours["rows"] != rows:
        raise SystemExit(f"{form}: {ours['rows']} of {rows} rows were read without findings")
    return (
        f"| {form} | {path.stat().st_size / 1e6:.0f} | {floor['s']:.2f} | {ours['s']:.2f} "
        f"| {ours['s'] / floor['s']:.1f} | {ours['cpu_s'] / floor['cpu_s']:.1f} "
        f"| {floor['mb']:.0f} | {ours['mb']:.0f} | {quarter['mb']:.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--forms", nargs="+", choices=[*CSV_FORMS, "parquet"], default=[*CSV_FORMS, "parquet"])
    parser.add_argument("--child", nargs="+", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        job, path, form, *rows = options.child
        print(json.dumps(write_trees(Path(path), form, int(*rows)) if rows else measure(job, Path(path), form)))
        return
    print("| Form | MB | polars s | landmrv s | Ratio | CPU ratio | polars peak MB | Peak MB | With 1/4 of the rows |")
    print("|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for form in options.forms:
            print(compare(Path(folder), form, options.rows, options.repeats), flush=True)


if __name__ == "__main__":
    main()
