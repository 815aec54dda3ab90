"""Land cover from two large rasters with zones, against a bare windowed read and bincount of the same files.

    python benchmarks/maps.py [--side 20000] [--repeats 3]

The maps are made up: one pair in patches, as real maps are, and one of pure noise, the worst case. Each measurement
runs in a process of its own, so that its peak memory is its own. Times leave out imports.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import Affine
from rasterio.windows import Window

PIXEL_M, WEST, NORTH = 10, 4_700_000, 2_400_000
BLOCK = 512
RASTERS = ("2016.tif", "2021.tif")
SETTINGS = """
project = { id = "large", name = "Made-up", methodology = "BCR0007", start_date = 2021-01-01 }
periods = [{ id = "MP1", start = 2021-01-01, end = 2022-12-31 }]
carbon = { pools = ["trees"] }
[maps]
project = "project.geojson"
reference = "reference.geojson"
leakage_belt_m = 2000
legend = { natural = { forest = [1], marsh = [2] }, transformed = [3], other = [4], no_information = [5] }
land_cover = [{ date = 2016-01-01, file = "2016.tif" }, { date = 2021-01-01, file = "2021.tif" }]
"""


def write_maps(folder: Path, side: int, patch: int) -> None:
    chance = np.random.default_rng(1)
    profile = {"width": side, "height": side, "count": 1, "dtype": "uint8", "crs": "EPSG:9377", "nodata": 255}
    layout = {"tiled": True, "blockxsize": BLOCK, "blockysize": BLOCK, "compress": "zstd", "zstd_level": 1}
    grid = Affine(PIXEL_M, 0, WEST, 0, -PIXEL_M, NORTH)
    for name in RASTERS:
        with rasterio.open(folder / name, "w", "GTiff", transform=grid, **profile, **layout) as raster:
            for top in range(0, side, BLOCK):
                rows = min(BLOCK, side - top)
                patches = chance.integers(1, 6, (BLOCK // patch, side // patch + 1), np.uint8)
                band = patches.repeat(patch, 0).repeat(patch, 1)[:rows, :side]
                raster.write(band, 1, window=Window.from_slices((top, top + rows), (0, side)))
    # Wavy outlines of 20,000 corners. The reference region reaches nearly every pixel.
    turn = np.linspace(0, 2 * np.pi, 20_000, endpoint=False)
    square = np.column_stack([np.cos(turn), np.sin(turn)]) / np.maximum(abs(np.cos(turn)), abs(np.sin(turn)))[:, None]
    for name, reach, wave in (("reference", 0.498, 0.002), ("project", 0.2, 0.05)):
        ring = side * PIXEL_M * (square * reach * (1 + wave * np.sin(200 * turn))[:, None] + (0.5, -0.5)) + (
            WEST,
            NORTH,
        )
        polygon = {"type": "Polygon", "coordinates": [ring.tolist()], "crs": {"properties": {"name": "EPSG:9377"}}}
        (folder / f"{name}.geojson").write_text(json.dumps(polygon))


def bare(folder: Path) -> Callable[[], object]:
    def work() -> object:
        counts = np.zeros(2**16, np.int64)
        with rasterio.open(folder / RASTERS[0]) as before, rasterio.open(folder / RASTERS[1]) as after:
            for _, window in before.block_windows(1):
                pairs = before.read(1, window=window).astype(np.uint16) * 256 + after.read(1, window=window)
                found = np.bincount(pairs.ravel())
                counts[: len(found)] += found
        return counts

    return work


def project(folder: Path) -> Callable[[], object]:
    """The flow's whole maps step: rows, matrices, eligibility and the picture."""
    import polars as pl

    import landmrv.tasks.maps_derive  # noqa: F401
    from landmrv.inputs.settings import read_settings
    from landmrv.schema.tables import TABLES
    from landmrv.tasks.maps import derive_maps

    tables = {name: table.empty() for name, table in TABLES.items()}
    strata = [{"stratum": name, "activity": "conservation", "area_ha": 1.0} for name in ("forest", "marsh")]
    tables["strata"] = pl.DataFrame(strata, tables["strata"].schema)
    return lambda: derive_maps(folder, read_settings(SETTINGS.encode()), tables)


def change(folder: Path) -> Callable[[], object]:
    """`landmrv maps change --zones`."""
    from landmrv.tasks import maps_alone

    before, after = (folder / name for name in RASTERS)
    return lambda: maps_alone.change(before, after, folder / "reference.geojson", None, lambda done, total: None)


JOBS = {"bare": bare, "project": project, "change": change}


def measure_here(job: str, folder: Path) -> None:
    work = JOBS[job](folder)
    # The floor gets the small block cache too: a large one only slows a single pass down.
    with rasterio.Env(GDAL_CACHEMAX=128 * 2**20):
        began, began_cpu = time.perf_counter(), time.process_time()
        work()
        seconds, cpu_seconds = time.perf_counter() - began, time.process_time() - began_cpu
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps([seconds, cpu_seconds, peak_mb]))


def child(*arguments: object) -> bytes:
    return subprocess.run([sys.executable, __file__, *map(str, arguments)], check=True, stdout=subprocess.PIPE).stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--side", type=int, default=20_000, help="pixels along each side of the larger pair")
    parser.add_argument("--repeats", type=int, default=3, help="the best of this many runs is shown")
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    parser.add_argument("--write", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        measure_here(options.measure[0], Path(options.measure[1]))
        return
    if options.write:
        write_maps(Path(options.write[0]), options.side, int(options.write[1]))
        return
    print("| Maps | Side | Job | Seconds | × bare | CPU × bare | Peak MB |\n|---|---:|---|---:|---:|---:|---:|")
    for kind, side, patch in (
        ("patches", options.side // 2, 16),
        ("patches", options.side, 16),
        ("noise", options.side, 1),
    ):
        with tempfile.TemporaryDirectory() as folder:
            child("--side", side, "--write", folder, patch)
            runs = [[json.loads(child("--measure", job, folder)) for job in JOBS] for _ in range(options.repeats)]
        best = np.min(runs, axis=0)
        for job, (seconds, _, peak_mb), ratios in zip(JOBS, best, best / best[0], strict=True):
            cells = [kind, f"{side:,}", job, f"{seconds:.1f}", f"{ratios[0]:.2f}", f"{ratios[1]:.2f}", f"{peak_mb:.0f}"]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
