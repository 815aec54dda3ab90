"""The maps from which land cover is derived."""

import datetime as dt
from typing import Annotated

from pydantic import Field

from ..model import Model
from .project import Name, Reason

File = Annotated[str, Field(min_length=1, max_length=1000)]


class Layer(Model):
    file: File
    """A GeoPackage, Shapefile, GeoJSON or KML file inside the project folder."""
    layer: Name | None = None
    """The layer of a GeoPackage that has several, or one folder of a KML file."""
    field: Name | None = None
    """The attribute that names each polygon's stratum (default `stratum` or `estrato`; in KML, the name)."""


class Legend(Model):
    corine: bool = False
    """Start from the CORINE Colombia default, and match classes by their first digits."""
    natural: tuple[Name, ...] | dict[str, tuple[Name, ...]] = ()
    """Classes of natural cover: a list for each stratum, or one list where polygons give the strata."""
    transformed: tuple[Name, ...] = ()
    """Classes of land that people have converted."""
    other: tuple[Name, ...] = ()
    """Classes that are neither, such as open water or bare rock."""
    no_information: tuple[Name, ...] = ()
    """Classes for cloud, shadow and sensor gaps."""
    forest: tuple[Name, ...] = ()
    """Which of these classes are forest. They are not eligible under BCR0004, nor for planting under BCR0001."""
    names: dict[str, Name] = Field(default_factory=dict)
    """A name for each class, for the report."""


class LandCoverMap(Model):
    date: dt.date
    """The day that the map shows."""
    file: File
    """A GeoTIFF of classes, or polygons as GeoPackage, Shapefile, GeoJSON or KML, inside the project folder."""
    layer: Name | None = None
    """Polygons: the layer, if the file has several."""
    field: Name | None = None
    """Polygons: the attribute that holds the class (default `class`, `clase`, `code` or `codigo`)."""
    legend: Legend | None = None
    """Replaces `maps.legend` for this map."""
    season: Name | None = None
    """Such as "wet" or "dry". Without it, seasons are compared by the day of the year."""
    source: Name | None = None
    """Who made the map, or the satellite or aircraft."""
    sensor: Name | None = None
    """The instrument."""
    resolution_m: Annotated[float, Field(gt=0, le=100_000)] | None = None
    """Of the imagery. Default: the GeoTIFF's pixel size."""
    spectral_resolution: Name | None = None
    """The bands used."""
    temporal_resolution: Name | None = None
    """How often the sensor returns."""
    scene: Name | None = None
    """The scene's id, or its path and row."""


class Maps(Model):
    project: File | Layer
    """The project's boundary: a file, or `{file, layer}`."""
    reference: File | Layer | None = None
    """The reference region. It may include the project."""
    leakage: File | Layer | None = None
    """The leakage zone. It may not overlap the project."""
    leakage_belt_m: Annotated[float, Field(gt=0, le=200_000)] | None = None
    """The agents' mobility distance. In place of `leakage`, the zone is all land this near to the project."""
    strata: File | Layer | None = None
    """Polygons of strata: a file, or `{file, layer, field}`. Where there is none, the legend gives the stratum."""
    land_cover: tuple[LandCoverMap, ...] = ()
    """One for each date. With these, the `land_cover` table is derived and must not be given."""
    legend: Legend = Field(default_factory=lambda: Legend(corine=True))
    """What each class means. Default: CORINE Land Cover for Colombia."""
    pixel_m: Annotated[float, Field(ge=0.1, le=1000)] | None = None
    """Compare the maps in pixels no larger than this. Default: those of the start date's map."""
    ecological_restoration: Reason | None = None
    """Why the restoration is ecological, so that BCR0001 9 admits land that had natural cover. Not under BCR0007."""
