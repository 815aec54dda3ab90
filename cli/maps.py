"""`landmrv maps`: change, accuracy, eligibility and places to visit."""

import datetime as dt
from collections.abc import Mapping, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..schema.findings import Refusal, UsageError
from ..schema.text import Text
from .common import AsJson, Folder, Terminal, command

maps = typer.Typer(help="Land cover from maps: change, eligibility, accuracy and plot locations.", no_args_is_help=True)

_FIELDWORK = "fieldwork"
Output = Annotated[
    Path | None, typer.Option(metavar="FOLDER", file_okay=False, help=f"Where to write. Default: DIR/{_FIELDWORK}.")
]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same points.")]

_WROTE = Text("Wrote {path}", "Se escribió {path}")
_STRATUM, _AREA = Text("stratum", "estrato"), Text("area (ha)", "área (ha)")


class Method(StrEnum):
    RANDOM = "random"
    SYSTEMATIC = "systematic"


def _file(metavar: str, help: str) -> Any:
    return typer.Argument(metavar=metavar, help=help, exists=True, dir_okay=False)


def _file_option(name: str, help: str) -> Any:
    return typer.Option(name, metavar="FILE", help=help, exists=True, dir_okay=False)


@maps.command()
def change(
    before: Annotated[Path, _file("BEFORE", "The earlier GeoTIFF of classes.")],
    after: Annotated[Path, _file("AFTER", "The later one, on any grid and in any CRS.")],
    zones: Annotated[Path | None, _file_option("--zones", "Count only inside these polygons.")] = None,
    field: Annotated[
        str | None, typer.Option(metavar="NAME", help="One matrix for each value of this attribute.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """The change matrix of two rasters, in true hectares."""
    with command(as_json=as_json) as terminal:
        from ..inputs.maps.files import require_extra
        from ..tasks.maps_progress import progress_bar

        if field and not zones:
            raise UsageError("--field needs --zones.")
        require_extra()
        from ..tasks import maps_alone

        with progress_bar(terminal.language) as progress:
            found = maps_alone.change(before, after, zones, field, progress)
        records = [
            {
                **({"zone": cell.zone} if zones else {}),
                **dict(zip(("from", "to"), cell.classes, strict=True)),
                "area_ha": cell.area_ha,
                "pixels": cell.pixels,
            }
            for cell in found.cells
            if cell.classes != (None, None)
        ]
        both = [each for each in records if None not in each.values()]
        terminal.table([name.replace("_ha", " (ha)") for name in both[0]], map(_row, both), decimals=2)
        terminal.say(found.alignment or "The maps have the same pixels.")
        terminal.findings(found.findings)
        terminal.document(
            {
                "transitions": both,
                "on_one_map": [each for each in records if None in each.values()],
                "alignment": found.alignment and found.alignment.en,
                "findings": terminal.findings_document(found.findings),
            }
        )


def _row(record: Mapping[str, object]) -> list[object]:
    """A class's code is a name, and takes no thousands mark."""
    return [str(value) if name in ("from", "to") else value for name, value in record.items()]


@maps.command()
def accuracy(
    sample: Annotated[Path, _file("FILE", "An error matrix as CSV; with --map, labelled points.")],
    raster: Annotated[Path | None, _file_option("--map", "The GeoTIFF that the points test.")] = None,
    as_json: AsJson = False,
) -> None:
    """Overall, user's and producer's accuracy, and adjusted areas (Olofsson et al. 2014)."""
    with command(as_json=as_json) as terminal:
        from ..carbon.accuracy import assess, undersampled
        from ..inputs.maps.files import require_extra
        from ..inputs.maps.matrix import read_matrix
        from ..tasks.maps_problems import TOO_FEW_POINTS
        from ..tasks.maps_progress import progress_bar

        if raster:
            require_extra()
            from ..tasks.maps_alone import matrix_of_points

            with progress_bar(terminal.language) as progress:
                matrix = matrix_of_points(sample, raster, progress)
        else:
            matrix = read_matrix(sample)
        if thin := undersampled(matrix.mapped_ha, matrix.counts):
            values = ({"name": matrix.names[each], "map": raster or "the map"} for each in thin)
            raise Refusal(TOO_FEW_POINTS.finding(each, file=str(sample)) for each in values)
        found = assess(matrix.names, matrix.mapped_ha, matrix.counts)
        terminal.say(
            f"Overall accuracy: {found.overall_accuracy_pct:.1f}% ± {found.overall_ci95_pct:.1f} (95% interval)"
        )
        columns = {
            "name": "class",
            "points": "points",
            "mapped_ha": "mapped (ha)",
            "area_ha": "adjusted (ha)",
            "ci95_ha": "± (ha)",
            "users_accuracy_pct": "user's (%)",
            "producers_accuracy_pct": "producer's (%)",
        }
        terminal.table(list(columns.values()), ([getattr(each, name) for name in columns] for each in found.classes))
        classes = [{"class": each.name, **each.model_dump(exclude={"name"})} for each in found.classes]
        terminal.document({**found.model_dump(exclude={"date"}), "classes": classes})


@maps.command("land-cover")
def land_cover(folder: Folder, output: Output = None, as_json: AsJson = False) -> None:
    """Derive the project's land_cover table from its maps, as `run` does, and write it as CSV."""
    with command(folder, as_json=as_json) as terminal:
        from ..schema.tables import TABLES
        from ..schema.vocabulary import ZONES
        from ..tasks.maps import derive_maps, land_cover_csv
        from ..tasks.maps_period import map_findings
        from ..tasks.maps_problems import NO_MAPS
        from ..tasks.maps_project import open_strata

        with open_strata(folder) as load:
            tables = {name: table.empty() for name, table in TABLES.items()} | {"strata": load.table("strata")}
            derived = derive_maps(folder, load.settings, tables)
        if derived.land_cover is None:
            raise Refusal([NO_MAPS.in_settings("maps.land_cover", section="[[maps.land_cover]]")])
        rows = sorted(derived.results.land_cover, key=lambda row: (row.zone, row.stratum))
        terminal.table(
            [
                Text("zone", "zona"),
                _STRATUM,
                Text("date", "fecha"),
                "natural (ha)",
                Text("loss (ha)", "pérdida (ha)"),
                Text("unseen (ha)", "sin información (ha)"),
            ],
            ([ZONES[row.zone], row.stratum, row.date, row.natural_ha, row.loss_ha, row.hidden_ha] for row in rows),
            decimals=2,
        )
        findings = [*derived.findings, *map_findings(derived.results)]
        terminal.findings(findings)
        document = derived.results.model_dump(mode="json", include={"inputs", "zones", "land_cover", "changes"})
        document["findings"] = terminal.findings_document(findings)
        files = {"land_cover.csv": land_cover_csv(derived.results.land_cover)}
        _deliver(terminal, output or folder / _FIELDWORK, files, document, replace=True)


@maps.command()
def eligibility(folder: Folder, output: Output = None, as_json: AsJson = False) -> None:
    """Eligible and excluded land with the reason, and the zones, as a GeoPackage."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks.maps_progress import progress_bar
        from ..tasks.maps_project import open_strata

        with open_strata(folder) as load, progress_bar(terminal.language) as progress:
            from ..inputs.maps.writing import geopackage
            from ..tasks.maps_fieldwork import eligibility_layers, judged_land
            from ..tasks.maps_survey import open_survey, read_land

            land = read_land(folder, load.settings, load.table("strata"))
            with open_survey(folder, land) as survey:
                layers = eligibility_layers(land, judged_land(survey, progress))
        areas = [dict(feature.fields) for feature in layers["eligibility"]]
        rows = ([each["stratum"], each["reason"], each["area_ha"]] for each in areas)
        terminal.table([_STRATUM, Text("land", "terreno"), _AREA], rows, decimals=2)
        start, earlier = (survey.when.dates[index] for index in (survey.when.start, survey.when.eligibility))
        terminal.say(Text("From the maps of {a} to {b}.", "Según los mapas del {a} al {b}.").format(a=earlier, b=start))
        terminal.findings([*land.zones.findings, *survey.findings])
        document = {"earlier_date": earlier, "start_date": start, "areas": areas}
        _deliver(
            terminal, output or folder / _FIELDWORK, {"eligibility.gpkg": geopackage(layers)}, document, replace=True
        )


@maps.command()
def plots(
    folder: Folder,
    count: Annotated[
        list[str], typer.Option(metavar="N|STRATUM=N", help="Plots in each stratum, or in one. Repeatable.")
    ],
    method: Annotated[
        Method, typer.Option(help="At random, or on a square grid from a random origin.")
    ] = Method.RANDOM,
    radius_m: Annotated[float, typer.Option(min=0, max=1000, help="Keep plots of this radius inside and apart.")] = 0,
    seed: Seed = 1,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """Plot locations on each stratum's eligible land, as GeoPackage and GPX."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks.maps_progress import progress_bar
        from ..tasks.maps_project import open_strata

        with open_strata(folder) as load, progress_bar(terminal.language) as progress:
            from ..inputs.maps.writing import geopackage, gpx
            from ..tasks.maps_fieldwork import locate_plots, stratum_shapes
            from ..tasks.maps_survey import read_land

            land = read_land(folder, load.settings, load.table("strata"))
            counts = _counts(count, land.names)
            shapes = stratum_shapes(folder, land, progress)
        found = locate_plots(land, shapes, counts, systematic=method is Method.SYSTEMATIC, radius_m=radius_m, seed=seed)
        rows = (
            [name, shapes[name].area / 10_000, sum(each.fields["stratum"] == name for each in found)] for name in counts
        )
        terminal.table([_STRATUM, _AREA, Text("plots", "parcelas")], rows)
        terminal.findings(land.zones.findings)
        files = {"plots.gpkg": geopackage({"plots": found}), "plots.gpx": gpx(found, "plot", "stratum")}
        document = {"seed": seed, "plots": [each.fields for each in found]}
        _deliver(terminal, output or folder / _FIELDWORK, files, document, replace=False)


def _counts(asked: Sequence[str], strata: Sequence[str]) -> dict[str, int]:
    counts: dict[str, int] = {}
    for each in sorted(asked, key=lambda each: "=" in each):
        name, named, number = each.rpartition("=")
        if not number.isdecimal() or int(number) > 100_000 or (named and name not in strata):
            raise UsageError(f'--count takes N or STRATUM=N, not "{each}". The strata are: {", ".join(strata)}.')
        counts |= dict.fromkeys([name] if named else strata, int(number))
    if not any(counts.values()):
        raise UsageError("--count asks for no plots.")
    return {name: counts[name] for name in strata if counts.get(name)}


@maps.command()
def sample(
    folder: Folder,
    date: Annotated[dt.datetime, typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The map's date.")],
    points: Annotated[int, typer.Option(min=2, max=100_000, help="Points in each mapped class.")] = 50,
    seed: Seed = 1,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """A stratified reference sample of one map, to be labelled, as CSV and GeoPackage."""
    with command(folder, as_json=as_json) as terminal:
        import polars as pl

        from ..tasks.maps_progress import progress_bar
        from ..tasks.maps_project import open_strata

        with open_strata(folder) as load, progress_bar(terminal.language) as progress:
            from ..inputs.maps.writing import geopackage
            from ..tasks.maps_accuracy import groups
            from ..tasks.maps_fieldwork import draw_sample
            from ..tasks.maps_survey import open_survey, read_land

            with open_survey(folder, read_land(folder, load.settings, load.table("strata"))) as survey:
                found = draw_sample(survey, date.date(), points, seed, progress)
        labels = groups(survey, survey.when.dates.index(date.date()))
        terminal.say(
            Text(
                "Fill reference_class for the {count} points ({labels}), and put the CSV in inputs/accuracy_points/.",
                "Complete reference_class en los {count} puntos ({labels}) y ponga el CSV en inputs/accuracy_points/.",
            ).format(count=len(found), labels=labels)
        )
        records, name = [each.fields for each in found], f"accuracy_points-{date.date()}"
        sheet = pl.DataFrame(records).write_csv(quote_style="never").encode()
        files = {f"{name}.csv": sheet, f"{name}.gpkg": geopackage({"accuracy_points": found})}
        _deliver(terminal, output or folder / _FIELDWORK, files, {"seed": seed, "points": records}, replace=False)


def _deliver(
    terminal: Terminal, folder: Path, files: Mapping[str, bytes], document: dict[str, Any], *, replace: bool
) -> None:
    from ..tasks.maps_project import write_files

    paths = write_files(folder, files, replace=replace)
    for path in paths:
        terminal.say(_WROTE.format(path=path))
    terminal.document({**document, "files": paths})


def register(app: typer.Typer) -> None:
    app.add_typer(maps, name="maps")
