"""The maps: what they are, the change that they show, the eligible land, and how far they can be trusted."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from ...schema.map_results import (
    COVERS,
    LAND_COVER_FILE,
    LOSS,
    PICTURE_FILE,
    VERDICTS,
    Accuracy,
    ChangeMatrix,
    Cover,
    MapResults,
)
from ...schema.settings.maps import Maps
from ...schema.text import Text
from ...schema.vocabulary import ZONES
from ..document import Block, Cell, Chart, Grid, Number, Paragraph, Section, Subject
from ..formats import capitalised, figure, long_date, significant
from .map_drawing import HEIGHT_IN, MapDrawing

# With more classes than this, a matrix's columns are the legend's groups. results.json has every class.
_MOST_CLASS_COLUMNS = 5
_DATE, _ZONE, _STRATUM = Text("Date", "Fecha"), Text("Zone", "Zona"), Text("Stratum", "Estrato")
_FILE, _AREA = Text("File", "Archivo"), Text("Area (ha)", "Área (ha)")
_NO_STRATUM, _NO_DATA = Text("none", "ninguno"), Text("no data", "sin datos")
_GROUPS = {**COVERS, LOSS.en: LOSS}


def maps_section(subject: Subject) -> Section:
    title, results, maps = Text("Maps", "Cartografía"), subject.results.maps, subject.settings.maps
    if results is None or maps is None:
        return Section(title)
    return Section(
        title,
        [*_map(subject, results), _zones(results)],
        [
            Section(Text("Cartographic inputs", "Insumos cartográficos"), list(_inputs(results))),
            Section(Text("Eligibility", "Elegibilidad"), list(_eligibility(results))),
            Section(
                Text("Land-cover change", "Cambio de coberturas"), [*_land_cover(results), *_changes(results, maps)]
            ),
            Section(Text("Map accuracy", "Exactitud de los mapas"), [_accuracy(each) for each in results.accuracy]),
        ],
    )


def _map(subject: Subject, results: MapResults) -> Iterator[Chart]:
    if PICTURE_FILE not in subject.attachments:
        return
    dates, period = [each.date for each in results.inputs], subject.settings.period(subject.results.period)
    drawing = MapDrawing(
        subject.attachments[PICTURE_FILE],
        start=dates.index(results.start_map) if results.start_map else 0,
        opening=min(range(len(dates)), key=lambda index: abs(dates[index] - period.start), default=0),
        closing=len(dates) - 1,
        campaigns=subject.settings.campaigns_through(period),
    )
    caption = Text("Zones, plots and loss of natural cover", "Zonas, parcelas y pérdida de cobertura natural")
    yield Chart(caption if dates else Text("Zones and plots", "Zonas y parcelas"), drawing, HEIGHT_IN)


def _zones(results: MapResults) -> Grid:
    belt = Text("All land within {distance} m of the project", "Todo el terreno a menos de {distance} m del proyecto")
    return Grid(
        Text("Zones", "Zonas"),
        [_ZONE, Text("Boundary", "Límite"), _AREA],
        [
            [
                capitalised(ZONES[each.zone]),
                each.file or belt.format(distance=figure(each.belt_m or 0, 0)),
                Number(each.area_ha, 2),
            ]
            for each in results.zones
        ],
    )


def _inputs(results: MapResults) -> Iterator[Block]:
    if not results.start_map:
        return
    yield Grid(
        Text("Sources of the maps", "Fuentes de los mapas"),
        [
            _DATE,
            Text("Source", "Fuente"),
            "Sensor",
            Text("Resolution (m)", "Resolución (m)"),
            Text("Bands", "Bandas"),
            Text("Revisit", "Revisita"),
            Text("Scene", "Escena"),
            Text("Season", "Temporada"),
        ],
        [
            [
                *(each.date, each.source, each.sensor, significant(each.resolution_m) if each.resolution_m else None),
                *(each.spectral_resolution, each.temporal_resolution, each.scene, each.season),
            ]
            for each in results.inputs
        ],
    )
    yield Grid(
        Text("How the maps were read", "Cómo se leyeron los mapas"),
        [
            _DATE,
            _FILE,
            Text("Coordinate system", "Sistema de coordenadas"),
            Text("Alignment", "Alineación"),
            Text("Seen (ha)", "Observado (ha)"),
            Text("No information in the project (ha)", "Sin información en el proyecto (ha)"),
        ],
        [
            [
                each.date,
                each.file,
                each.crs,
                each.alignment,
                Number(each.covered_ha),
                _number(each.no_information_ha.get("project"), 2),
            ]
            for each in results.inputs
        ],
        Text(
            "All are compared in pixels of {pixel} m, set by the map of {date}. Areas are on the WGS 84 ellipsoid "
            "(ruling G4).",
            "Todos se comparan en píxeles de {pixel} m, fijados por el mapa del {date}. Las áreas se miden sobre el "
            "elipsoide WGS 84 (criterio G4).",
        ).format(pixel=results.pixel_m, date=long_date(results.start_map)),
    )


def _eligibility(results: MapResults) -> Iterator[Block]:
    yield from (Paragraph(each.detail, "plain" if each.state == "met" else "warning") for each in results.conditions)
    rows: list[list[Cell]] = [
        [
            each.stratum or _NO_STRATUM,
            each.earlier_date,
            each.start_date,
            capitalised(VERDICTS[verdict]),
            Number(area_ha, 2),
        ]
        for each in results.eligibility
        for verdict, area_ha in each.areas_ha.items()
    ]
    if rows:
        maps = [Text("Earlier map", "Mapa anterior"), Text("Map at the start", "Mapa al inicio")]
        caption = Text("Eligible and excluded land (ruling G6)", "Terreno elegible y excluido (criterio G6)")
        yield Grid(caption, [_STRATUM, *maps, Text("Land", "Terreno"), _AREA], rows)


def _land_cover(results: MapResults) -> Iterator[Grid]:
    if not results.land_cover:
        return
    yield Grid(
        Text("Natural cover, as the calculation uses it (ha)", "Cobertura natural, como la usa el cálculo (ha)"),
        [
            *(_ZONE, _STRATUM, _DATE, capitalised(LOSS)),
            *(Text("Unseen", "Sin ver"), Text("Left out", "Excluida"), "Natural", Text("Row", "Fila")),
        ],
        [
            [
                *(capitalised(ZONES[row.zone]), row.stratum, row.date),
                *(_number(area_ha or None, 2) for area_ha in (row.loss_ha, row.hidden_ha, row.left_out_ha)),
                *(Number(row.natural_ha, 2), Number(row.row, 0)),
            ]
            for row in sorted(results.land_cover, key=lambda row: (row.zone, row.stratum))
        ],
        Text(
            "Each date's natural cover is that of the date before, less the loss and what was unseen at a period's "
            "close (rulings G1 and G3). Historical loss first seen after a date without information is left out "
            "(G2). Rows are those of {file}, which `landmrv maps land-cover` writes.",
            "La cobertura natural de cada fecha es la de la fecha anterior, menos la pérdida y lo que quedó sin ver "
            "al cierre de un periodo (criterios G1 y G3). Se excluye la pérdida histórica vista por primera vez tras "
            "una fecha sin información (G2). Las filas son las de {file}, que escribe "
            "`landmrv maps land-cover`.",
        ).format(file=LAND_COVER_FILE),
    )


def _changes(results: MapResults, maps: Maps) -> Iterator[Grid]:
    for _, same in groupby(results.changes, lambda each: (each.to_date, each.zone)):
        yield _matrix(list(same), maps)


def _matrix(matrices: Sequence[ChangeMatrix], maps: Maps) -> Grid:
    """One zone and interval: a row for each stratum and earlier class, and a column for each later class."""
    first, order = matrices[0], list(COVERS)
    names = {entry.date: (entry.legend or maps.legend).names for entry in maps.land_cover}
    by_class = len({each.to_class for matrix in matrices for each in matrix.transitions}) <= _MOST_CLASS_COLUMNS
    rows: defaultdict[tuple[str | None, str | None], defaultdict[tuple[Cover, str | None], float]]
    rows = defaultdict(lambda: defaultdict(float))
    lost_ha = 0.0
    for matrix in matrices:
        for each in matrix.transitions:
            rows[matrix.stratum, each.from_class][each.to_cover, each.to_class if by_class else None] += each.area_ha
            lost_ha += each.area_ha if (each.from_cover, each.to_cover) == ("natural", "transformed") else 0
    columns = sorted(
        {each for row in rows.values() for each in row}, key=lambda each: (order.index(each[0]), each[1] or "")
    )

    def named(code: str | None, known: dict[str, str]) -> Text | str:
        return _NO_DATA if code is None else f"{code} {known.get(code, '')}".strip()

    return Grid(
        Text("Change in the {zone}, {start} to {end} (ha)", "Cambio del {start} al {end}: {zone} (ha)").format(
            zone=ZONES[first.zone], start=long_date(first.from_date), end=long_date(first.to_date)
        ),
        [
            _STRATUM,
            Text("From \\ to", "De \\ a"),
            *(named(code, names[first.to_date]) if by_class else capitalised(COVERS[cover]) for cover, code in columns),
        ],
        [
            [
                stratum or _NO_STRATUM,
                named(code, names[first.from_date]),
                *(_number(row.get(each), 2) for each in columns),
            ]
            for (stratum, code), row in rows.items()
        ],
        Text("From natural to transformed: {area} ha.", "De natural a transformada: {area} ha.").format(
            area=figure(lost_ha, 2)
        ),
    )


def _accuracy(accuracy: Accuracy) -> Grid:
    return Grid(
        Text("Accuracy of the map of {date}", "Exactitud del mapa del {date}").format(
            date=accuracy.date and long_date(accuracy.date)
        ),
        [
            Text("Class", "Clase"),
            Text("Points", "Puntos"),
            Text("Mapped (ha)", "Cartografiada (ha)"),
            Text("Adjusted (ha)", "Ajustada (ha)"),
            "± (ha)",
            Text("User's accuracy (%)", "Exactitud del usuario (%)"),
            Text("Producer's accuracy (%)", "Exactitud del productor (%)"),
        ],
        [
            [
                _GROUPS.get(each.name, each.name),
                Number(each.points, 0),
                *(Number(area_ha) for area_ha in (each.mapped_ha, each.area_ha, each.ci95_ha)),
                *(_number(share_pct, 1) for share_pct in (each.users_accuracy_pct, each.producers_accuracy_pct)),
            ]
            for each in accuracy.classes
        ],
        Text(
            "Overall accuracy: {overall}% ± {margin}. Intervals are at 95%, by Olofsson et al. 2014 (ruling G7).",
            "Exactitud global: {overall} % ± {margin}. Intervalos al 95 %, según Olofsson et al. 2014 (criterio G7).",
        ).format(overall=figure(accuracy.overall_accuracy_pct), margin=figure(accuracy.overall_ci95_pct)),
    )


def _number(value: float | None, decimals: int) -> Number | None:
    return None if value is None else Number(value, decimals)
