"""Made-up maps for tests. The grid is equal-area with 100 m pixels, so a pixel is a hectare."""

import datetime as dt
import json

import numpy as np
import polars as pl
import pyproj
import pytest
import rasterio
import shapely
from pyogrio.raw import write
from rasterio.transform import Affine

from landmrv.schema.findings import Refusal
from landmrv.schema.period_data import PeriodData
from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES
from landmrv.tasks.maps import derive_maps, maps_for_period

CRS = "EPSG:6933"
WEST, NORTH = -7_200_000, 1_000_000
GRID = Affine(100, 0, WEST, 0, -100, NORTH)
# Forest, marsh, transformed, water, cloud, and no data. Forest is 0, which must be a class like any other.
CODES = {"F": 0, "M": 2, "t": 3, "w": 4, "?": 9, ".": 255}
LEGEND = {"natural": {"forest": [0], "marsh": [2]}, "transformed": [3], "other": [4], "no_information": [9]}
DATES = ("2016-01-01", "2021-01-01", "2023-01-01", "2025-01-01")


def write_raster(path, values, transform=GRID, crs=CRS, dtype="uint8", **profile):
    values = np.array(values, dtype)
    bands = values.reshape(-1, *values.shape[-2:])
    size = dict(zip(("count", "height", "width"), bands.shape, strict=True))
    with rasterio.open(path, "w", "GTiff", crs=crs, transform=transform, dtype=dtype, **size, **profile) as raster:
        raster.write(bands)
    return path


def cells(left, top, right, bottom):
    """A rectangle, by columns and rows of the grid."""
    return shapely.box(WEST + 100 * left, NORTH - 100 * bottom, WEST + 100 * right, NORTH - 100 * top)


def moved(shape, source, target):
    transformer = pyproj.Transformer.from_crs(source, target, always_xy=True)
    return shapely.transform(shape, transformer.transform, interleaved=False)


def degrees(column, row):
    point = moved(shapely.Point(WEST + 100 * column, NORTH - 100 * row), CRS, 4326)
    return {"latitude": point.y, "longitude": point.x}


def write_polygons(path, shapes, crs=CRS, layer=None, **fields):
    """By GDAL, in the format of the name's suffix."""
    columns = [np.array(values) for values in fields.values()]
    driver = "LIBKML" if path.suffix == ".kml" else None
    write(
        path,
        shapely.to_wkb(shapes),
        columns,
        list(fields),
        layer=layer,
        driver=driver,
        geometry_type="Polygon",
        crs=crs,
    )
    return path


def write_geojson(path, shapes, **fields):
    features = [
        {
            "type": "Feature",
            "properties": {name: values[index] for name, values in fields.items()},
            "geometry": shapely.geometry.mapping(shape),
        }
        for index, shape in enumerate(shapes)
    ]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::6933"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))


class Scene:
    """A project whose maps have three rows: the project, the leakage zone and the reference region.

    Each zone is given as one word for each date, with a letter for each pixel.
    """

    def __init__(self, folder, project="FM FM FM FM", leakage=None, reference=None, dates=DATES, **maps):
        self.folder = folder
        plain = " ".join(["FM"] * len(dates))
        zones = [(words or plain).split() for words in (project, leakage, reference)]
        self.width = max(len(words[0]) for words in zones)
        for row, name in enumerate(("project", "leakage", "reference")):
            write_geojson(folder / f"{name}.geojson", [cells(0, row, self.width, row + 1)])
        for index, date in enumerate(dates):
            rows = [[CODES[letter] for letter in words[index].ljust(self.width, "t")] for words in zones]
            write_raster(folder / f"{date}.tif", rows, nodata=255)
        self.maps = {
            **{name: f"{name}.geojson" for name in ("project", "leakage", "reference")},
            "legend": LEGEND,
            "land_cover": [{"date": date, "file": f"{date}.tif"} for date in dates],
            **maps,
        }
        self.methodology, self.declarations = "BCR0007", {}
        self.rows = {"strata": [stratum("forest"), stratum("marsh")]}

    def draw_strata(self, **shapes):
        write_geojson(self.folder / "strata.geojson", list(shapes.values()), stratum=list(shapes))
        self.maps["strata"] = "strata.geojson"

    @property
    def settings(self):
        return Settings.model_validate(
            {
                "project": {"id": "p", "name": "p", "methodology": self.methodology, "start_date": "2021-01-01"},
                "periods": [
                    {"id": "MP1", "start": "2021-01-01", "end": "2022-12-31", "campaign": "C1"},
                    {"id": "MP2", "start": "2023-01-01", "end": "2024-12-31", "campaign": "C2"},
                ],
                "carbon": {"pools": ["trees"]},
                "declarations": self.declarations,
                "maps": self.maps,
            }
        )

    @property
    def tables(self):
        return {
            name: pl.DataFrame(
                [{"source_id": 1, "source_row": row, **each} for row, each in enumerate(self.rows.get(name, []), 2)],
                table.empty().schema,
            )
            for name, table in TABLES.items()
        }

    def derive(self):
        return derive_maps(self.folder, self.settings, self.tables)

    def period(self, period_id="MP2"):
        """(MapResults, findings by code)."""
        data = PeriodData(
            self.settings, self.settings.period(period_id), self.tables, pl.DataFrame(), lambda _: iter(())
        )
        results, findings = maps_for_period(self.derive().results, data)
        return results, {finding.code: finding for finding in findings}

    def natural_ha(self, zone, name="forest"):
        rows = self.derive().land_cover.filter(zone=zone, stratum=name)
        return pytest.approx(rows["natural_ha"].to_list(), abs=1e-3)

    def refusal(self):
        """The code and the words of the first finding."""
        with pytest.raises(Refusal) as refused:
            self.derive()
        return refused.value.findings[0].code, str(refused.value)


def stratum(name, activity="conservation", area_ha=1.0, **more):
    return {"stratum": name, "activity": activity, "area_ha": area_ha, **more}


def day(text):
    return dt.date.fromisoformat(text)
