"""Which files a project's maps consist of. This module needs no map library."""

from importlib.util import find_spec
from pathlib import Path, PurePosixPath, PureWindowsPath

from ...schema.findings import Finding, Refusal
from ...schema.settings.maps import Layer, Maps
from . import problems

RASTER_SUFFIXES = (".tif", ".tiff")
VECTOR_SUFFIXES = (".gpkg", ".shp", ".geojson", ".json", ".kml")
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_LIBRARIES = ("rasterio", "pyogrio", "shapely", "pyproj")


def require_extra() -> None:
    if missing := [name for name in _LIBRARIES if find_spec(name) is None]:
        raise Refusal([problems.EXTRA_MISSING.finding({"libraries": missing})])


def as_layer(setting: str | Layer) -> Layer:
    return Layer(file=setting) if isinstance(setting, str) else setting


def plain_name(file: str) -> str:
    """As the warehouse names files: forward slashes, whichever system wrote project.toml."""
    return PurePosixPath(file.replace("\\", "/")).as_posix()


def is_raster(file: str) -> bool:
    return file.lower().endswith(RASTER_SUFFIXES)


def sidecars(path: Path) -> list[Path]:
    """The files beside a Shapefile that belong to it."""
    if path.suffix.lower() != ".shp":
        return []
    return sorted(each for each in path.parent.iterdir() if each.stem == path.stem and each.suffix.lower() in _SIDECARS)


def project_files(folder: Path, maps: Maps) -> list[str]:
    """Every map file, relative to the project folder. A name that leads out of the folder is refused."""
    boundaries = {"project": maps.project, "reference": maps.reference, "leakage": maps.leakage, "strata": maps.strata}
    named = [(f"maps.{key}", as_layer(value).file, VECTOR_SUFFIXES) for key, value in boundaries.items() if value]
    named += [("maps.land_cover", each.file, RASTER_SUFFIXES + VECTOR_SUFFIXES) for each in maps.land_cover]
    names: set[str] = set()
    findings: list[Finding] = []
    for key, file, suffixes in named:
        name = PurePosixPath(plain_name(file))
        if ".." in name.parts or PureWindowsPath(file).anchor or "\0" in file or not _inside(folder, folder / name):
            findings.append(problems.OUTSIDE_FOLDER.in_settings(key, file=file))
        elif name.suffix.lower() not in suffixes:
            findings.append(problems.UNKNOWN_FORMAT.in_settings(key, file=file, suffixes=suffixes))
        elif not (folder / name).is_file():
            findings.append(problems.FILE_MISSING.in_settings(key, file=file))
        else:
            beside = [name.with_name(each.name).as_posix() for each in sidecars(folder / name)]
            strays = [each for each in beside if not _inside(folder, folder / each)]
            findings += [problems.OUTSIDE_FOLDER.in_settings(key, file=each) for each in strays]
            names.update([name.as_posix(), *beside])
    if findings:
        raise Refusal(findings)
    return sorted(names)


def _inside(folder: Path, path: Path) -> bool:
    return path.resolve().is_relative_to(folder.resolve())
