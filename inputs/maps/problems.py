"""What can be wrong with a map file."""

from ...schema.findings import Check, Refusal, Severity
from ...schema.text import Text


def refusal(check: Check, file: str, /, **values: object) -> Refusal:
    return Refusal([check.finding(values, file=file)])


def _check(code: str, message: Text, fix: Text, severity: Severity = "error") -> Check:
    return Check(code, severity, message, fix)


EXTRA_MISSING = _check(
    "maps_extra_missing",
    Text("Maps need libraries that are not installed: {libraries}.", "Faltan bibliotecas para los mapas: {libraries}."),
    Text(
        'Install landmrv with its `maps` extra: pip install "landmrv[maps]"',
        'Instale landmrv con su extra `maps`: pip install "landmrv[maps]"',
    ),
)
OUTSIDE_FOLDER = _check(
    "map_outside_folder",
    Text('"{file}" is not inside the project folder.', '"{file}" no está dentro de la carpeta del proyecto.'),
    Text(
        "Copy the file into the folder, and give its path from there, such as maps/project.gpkg.",
        "Copie el archivo en la carpeta e indique su ruta desde allí, por ejemplo maps/proyecto.gpkg.",
    ),
)
UNKNOWN_FORMAT = _check(
    "map_format",
    Text('"{file}" is not in a format that is read here.', '"{file}" no tiene un formato que se lea aquí.'),
    Text(
        "Save it as one of: {suffixes}. Unpack a .zip or .kmz first.",
        "Guárdelo como: {suffixes}. Descomprima antes un .zip o un .kmz.",
    ),
)
FILE_MISSING = _check(
    "map_file_missing",
    Text('There is no file "{file}".', 'No existe el archivo "{file}".'),
    Text("Add the file, or correct its path.", "Añada el archivo o corrija su ruta."),
)
UNREADABLE = _check(
    "map_unreadable",
    Text("It cannot be read as {format}: {why}", "No se puede leer como {format}: {why}"),
    Text("Export it again from your GIS in that format.", "Expórtelo de nuevo desde su SIG en ese formato."),
)
NO_CRS = _check(
    "map_without_crs",
    Text(
        "It has no coordinate reference system (CRS) that places it on the Earth.",
        "No tiene un sistema de referencia de coordenadas (SRC) que lo sitúe en la Tierra.",
    ),
    Text(
        "Assign its CRS in your GIS and export it again. A Shapefile needs its .prj; a GeoTIFF must hold its own.",
        "Asigne su SRC en el SIG y expórtelo de nuevo. Un Shapefile necesita su .prj; un GeoTIFF debe llevar el suyo.",
    ),
)
WRONG_CRS = _check(
    "map_wrong_crs",
    Text("Its coordinates are not possible in its CRS, {crs}.", "Sus coordenadas no son posibles en su SRC, {crs}."),
    Text(
        "Assign the CRS that it was drawn in. GeoJSON and KML are in degrees, longitude first.",
        "Asigne el SRC en que se dibujó. GeoJSON y KML van en grados, con la longitud primero.",
    ),
)
WHICH_LAYER = _check(
    "map_layer",
    Text("It is not clear which layer to read. It has: {layers}.", "No está claro qué capa leer. Tiene: {layers}."),
    Text(
        'Name one of them: {{file = "...", layer = "..."}}.',
        'Indique una de ellas: {{file = "...", layer = "..."}}.',
    ),
)
WHICH_FIELD = _check(
    "map_field",
    Text("It has no attribute named {wanted}. It has: {fields}.", "No tiene el atributo {wanted}. Tiene: {fields}."),
    Text('Name the attribute with field = "...".', 'Indique el atributo con field = "...".'),
)
BLANK_FIELD = _check(
    "map_field_blank",
    Text('Polygon {number} has no value in "{field}".', 'El polígono {number} no tiene valor en "{field}".'),
    Text("Fill in the attribute, or delete the polygon.", "Complete el atributo o elimine el polígono."),
)
NO_POLYGONS = _check(
    "map_without_polygons",
    Text("It has no polygons where the project is.", "No tiene polígonos donde está el proyecto."),
    Text(
        "Check its layer and CRS. Convert a line or a GPS track to a polygon in your GIS.",
        "Revise su capa y su SRC. Convierta una línea o un recorrido de GPS en polígono en su SIG.",
    ),
)
NOT_POLYGONS = _check(
    "map_features_ignored",
    Text(
        "Features that are not polygons were left out: {count}.",
        "Se omitieron elementos que no son polígonos: {count}.",
    ),
    Text("Convert any that bound an area to polygons.", "Convierta en polígonos los que delimiten un área."),
    "warning",
)
REPAIRED = _check(
    "polygon_repaired",
    Text(
        "Invalid polygons were repaired: {count}. The first is number {number}: {why}.",
        "Se repararon polígonos no válidos: {count}. El primero es el número {number}: {why}.",
    ),
    Text("Check their shape in your GIS, and correct them there.", "Revise su forma en el SIG y corríjalos allí."),
    "warning",
)
NOT_CLASSES = _check(
    "raster_not_classes",
    Text(
        "It is not a map of classes: it has several bands, or values that are not whole numbers.",
        "No es un mapa de clases: tiene varias bandas o valores que no son números enteros.",
    ),
    Text(
        "Export the classification as one band of class codes, resampled only by nearest neighbour.",
        "Exporte la clasificación como una banda de códigos de clase, remuestreada solo por vecino más cercano.",
    ),
)
STRATA_OVERLAP = _check(
    "strata_overlap",
    Text(
        'Strata "{first}" and "{second}" overlap by {area_ha} ha, near {place}.',
        'Los estratos "{first}" y "{second}" se superponen en {area_ha} ha, cerca de {place}.',
    ),
    Text("Give that land to one of them.", "Asigne ese terreno a uno solo de ellos."),
)
LEAKAGE_OVERLAP = _check(
    "leakage_overlaps_project",
    Text(
        "The leakage zone overlaps the project by {area_ha} ha, near {place}.",
        "El área de fugas se superpone con el proyecto en {area_ha} ha, cerca de {place}.",
    ),
    Text(
        "Cut the project out of it, or use `maps.leakage_belt_m` in its place.",
        "Recorte de ella el proyecto, o use en su lugar `maps.leakage_belt_m`.",
    ),
)
TWO_LEAKAGE_ZONES = _check(
    "two_leakage_zones",
    Text("Both `leakage` and `leakage_belt_m` are given.", "Se indicaron a la vez `leakage` y `leakage_belt_m`."),
    Text("Keep one of them.", "Deje solo uno."),
)
