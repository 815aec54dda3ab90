"""The pipeline's speed and memory, as ratios between whole processes measured in one run. For Linux and macOS.

usage: python benchmarks/pipeline.py [trees] [backfill] [projects] [help] [--scale 0.1] [--repeats 3]

It prints a Markdown table, and exits with 1 if a bar is missed. The bars are meant for the full scale.
"""

import argparse
import json
import math
import multiprocessing
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

LANDMRV = str(Path(sys.executable).with_name("landmrv"))
PANDAS_SCRIPT = str(Path(__file__).with_name("pandas_trees.py"))
PARSE = "import sys, polars; polars.read_csv(sys.argv[1])"


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_gb: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.cpu_seconds:.1f} s of CPU)"


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    value: float
    unit: str = "×"
    at_most: float = math.inf
    at_least: float = 0

    @property
    def holds(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    def __str__(self) -> str:
        bar = f"at least {self.at_least}" if self.at_least else f"at most {self.at_most}"
        verdict = f"{bar}: {'met' if self.holds else 'MISSED'}" if self.at_least or self.at_most < math.inf else ""
        return f"| {self.work} | {self.measured} | {self.value:.2f} {self.unit} | {verdict} |"


@dataclass(frozen=True)
class Bench:
    scratch: Path
    scale: float
    repeats: int

    def planting(self, name: str, plots: int, years: int = 1, seed: int = 0) -> Path:
        # Made in another process: a child's peak memory is never reported as less than its parent's.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return pool.submit(_write, self.scratch / name, max(40, round(plots * self.scale)), years, seed).result()

    def cost(self, *command: object, fresh: tuple[Path, ...] = (), repeats: int | None = None) -> Cost:
        """The run of median time. `fresh` projects lose all but their inputs before each."""
        costs = []
        for _ in range(repeats or self.repeats):
            for folder in fresh:
                _reset(folder)
            costs.append(_measure([str(part) for part in command]))
        middle = statistics.median_low(cost.seconds for cost in costs)
        return next(cost for cost in costs if cost.seconds == middle)


def _write(folder: Path, plots: int, years: int, seed: int) -> Path:
    from made_up_plantings import write_planting

    return write_planting(folder, plots, years, seed)


def _reset(folder: Path) -> None:
    for path in folder.iterdir():
        if path.name not in ("inputs", "project.toml"):
            shutil.rmtree(path) if path.is_dir() else path.unlink()


def _measure(command: list[str]) -> Cost:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        out.seek(0), err.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(command)} exited with {process.returncode}:\n{err.read()[-3000:]}")
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_bytes / 1e9, out.read())


def trees(bench: Bench) -> Iterator[Row]:
    large, small = bench.planting("large", 250_000), bench.planting("small", 25_000)
    name = f"{10 * bench.scale:g} million trees"
    parse = bench.cost(sys.executable, "-c", PARSE, large / "inputs/trees.csv", repeats=max(3, bench.repeats))
    first = bench.cost(LANDMRV, "run", large, "--direct", "--json", fresh=(large,))
    yield Row(f"First run, {name}", f"{first}, against {parse} to parse", first.seconds / parse.seconds, at_most=20)
    yield Row("Its peak memory", f"against {parse.peak_gb:.2f} GB to parse", first.peak_gb, "GB", at_most=2.5)
    again = bench.cost(LANDMRV, "run", large, "--direct", "--json")
    yield Row("The same, with nothing changed", f"{again}", again.seconds / parse.seconds, at_most=3)
    tenth = bench.cost(LANDMRV, "run", small, "--direct", "--json", fresh=(small,))
    yield Row("Time, from a tenth of the trees", f"from {tenth}", first.seconds / tenth.seconds, at_most=11)
    yield Row("Memory, from a tenth", f"from {tenth.peak_gb:.2f} GB", first.peak_gb / tenth.peak_gb, at_most=3)
    plain = bench.cost(sys.executable, PANDAS_SCRIPT, large)
    _require_same_stocks(json.loads(first.output), json.loads(plain.output))
    yield Row("Plain pandas, arithmetic only", f"{plain}, {plain.peak_gb:.2f} GB", plain.seconds / parse.seconds)


def _require_same_stocks(results: dict, by_pandas: dict[str, float]) -> None:
    ours = {stock["stratum"]: stock["mean_tc_ha"] for stock in results["stocks"] if stock["pool"] == "trees"}
    if ours.keys() != by_pandas.keys() or not all(math.isclose(ours[name], by_pandas[name]) for name in ours):
        sys.exit(f"landmrv and the pandas script disagree:\n{ours}\n{by_pandas}")


def backfill(bench: Bench) -> Iterator[Row]:
    project = bench.planting("thirty-years", 250, years=30)
    one = bench.cost(LANDMRV, "run", project, "--period", "MP1", "--direct", fresh=(project,))
    thirty = bench.cost(LANDMRV, "backfill", project, "--direct", fresh=(project,))
    assert len(list(project.glob("reports/*/v001/report.pdf"))) == 30
    yield Row("Backfill of 30 yearly periods", f"{thirty}, against {one}", thirty.seconds / one.seconds, at_most=5)


def projects(bench: Bench) -> Iterator[Row]:
    portfolio = tuple(bench.planting(f"project-{number}", 250, years=2, seed=number) for number in range(20))
    one, two = (
        bench.cost(LANDMRV, "backfill", *portfolio, "--direct", "--workers", n, fresh=portfolio) for n in (1, 2)
    )
    yield Row("20 projects on two workers", f"{two}, against {one} on one", one.seconds / two.seconds, at_least=1.6)


def help_page(bench: Bench) -> Iterator[Row]:
    floor = bench.cost(sys.executable, "-c", "import typer, rich", repeats=15)
    ours = bench.cost(LANDMRV, "--help", repeats=15)
    measured = f"{ours.seconds:.3f} s, against {floor.seconds:.3f} s"
    yield Row("`landmrv --help`", measured, ours.seconds / floor.seconds, at_most=3)


WORK: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "trees": trees,
    "backfill": backfill,
    "projects": projects,
    "help": help_page,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("work", nargs="*", help=f"any of {', '.join(WORK)}; by default all")
    parser.add_argument("--scale", type=float, default=1, help="a share of the plots, for a quick look")
    parser.add_argument("--repeats", type=int, default=1, help="the median of this many runs is kept")
    options = parser.parse_args()
    if unknown := set(options.work) - set(WORK):
        parser.error(f"no such work: {', '.join(unknown)}")
    print("| Work | Measured | Result | Bar |\n|---|---|---|---|")
    held = True
    for name in options.work or WORK:
        with tempfile.TemporaryDirectory(prefix="landmrv-benchmark-") as scratch:
            for row in WORK[name](Bench(Path(scratch), options.scale, options.repeats)):
                print(row, flush=True)
                held &= row.holds
    sys.exit(not held)


if __name__ == "__main__":
    main()
