"""What can be wrong with a project's maps, taken together with its settings and tables."""

from ..schema.findings import Check
from ..schema.text import Text

# fmt: off
MAPS_AND_TABLE = Check("maps_and_land_cover", "error",
    Text("Land cover is given twice: in this table, and as maps in project.toml.",
         "Las coberturas se dan dos veces: en esta tabla y como mapas en project.toml."),
    Text("Move the table out of inputs/, or remove the `[[maps.land_cover]]` entries.",
         "Saque la tabla de inputs/, o quite las entradas `[[maps.land_cover]]`."))
NO_MAPS = Check("no_maps", "error",
    Text("This command needs `{section}`.", "Este comando necesita `{section}`."),
    Text("Add it to project.toml: docs/maps.md shows how.", "Añádalo a project.toml: docs/maps.md explica cómo."))
SAME_DATE = Check("maps_of_one_date", "error",
    Text("Two maps have the date {date}.", "Dos mapas tienen la fecha {date}."),
    Text("Correct the date, or merge the sheets of one date into one file.",
         "Corrija la fecha, o una las hojas de una misma fecha en un solo archivo."))
SAME_FILE = Check("map_of_two_dates", "error",
    Text('"{file}" is given for two dates, so it could show no change between them.',
         '"{file}" se indica para dos fechas, así que no podría mostrar ningún cambio entre ellas.'),
    Text("Give each date its own map.", "Indique el mapa propio de cada fecha."))
NO_START_MAP = Check("no_start_map", "error",
    Text("No map is within {days} days of the project's start, {start}.",
         "Ningún mapa está a {days} días o menos del inicio del proyecto, {start}."),
    Text("Add one, or widen `carbon.map_tolerance_days`.", "Añada uno, o amplíe `carbon.map_tolerance_days`."))
NO_HISTORY_MAP = Check("no_history_map", "error",
    Text("The baseline needs a map from years before the project's start.",
         "La línea base necesita un mapa de años antes del inicio del proyecto."),
    Text("Add the maps of the historical period.", "Añada los mapas del periodo histórico."))
NO_ZONE = Check("zone_missing", "error",
    Text("Conservation needs the boundary of the {zone}.", "La conservación necesita este límite: {zone}."),
    Text("Name its file. A leakage zone may instead be drawn by `maps.leakage_belt_m`.",
         "Indique su archivo. El área de fugas también puede trazarse con `maps.leakage_belt_m`."))
UNKNOWN_STRATUM = Check("map_stratum_unknown", "error",
    Text('"{stratum}" is not one of these strata: {known}.', '"{stratum}" no es uno de estos estratos: {known}.'),
    Text("Spell it as `strata` does. The legend's natural classes go only to conservation strata.",
         "Escríbalo como en `strata`. Las clases naturales de la leyenda van solo a estratos de conservación."))
CLASS_TWICE = Check("class_placed_twice", "error",
    Text("Class {name} is in two groups of the legend.", "La clase {name} está en dos grupos de la leyenda."),
    Text("Keep it in one.", "Déjela en uno solo."))
UNKNOWN_CLASS = Check("class_not_in_legend", "error",
    Text("Class {name}, which covers {area_ha} ha of the zones, is not in the legend.",
         "La clase {name}, que cubre {area_ha} ha de las zonas, no está en la leyenda."),
    Text("List it in `[maps.legend]` as natural, transformed, other or no_information "
         "(with `corine = true`, the CORINE default places the rest).",
         "Inclúyala en `[maps.legend]` como natural, transformed, other o no_information "
         "(con `corine = true`, la leyenda CORINE predeterminada ubica las demás)."))
FOREST_UNSAID = Check("forest_classes_missing", "error",
    Text("BCR0004 10.1.2 excludes forest, and the legend does not say which classes are forest.",
         "BCR0004 10.1.2 excluye el bosque, y la leyenda no dice qué clases son bosque."),
    Text("List them as `forest = [...]`, or write `forest = []` if there are none.",
         "Inclúyalas en `forest = [...]`, o escriba `forest = []` si no hay ninguna."))
NOT_COVERED = Check("map_does_not_cover_zone", "error",
    Text("The map misses {share_pct}% of this zone: {zone}.", "Falta el {share_pct} % de esta zona: {zone}."),
    Text("Export a map that covers the whole zone, and check the CRS of both.",
         "Exporte un mapa que cubra toda la zona y revise el SRC de ambos."))
CLASSES_OVERLAP = Check("classes_overlap", "error",
    Text("Polygons of different classes overlap by {area_ha} ha.",
         "Hay polígonos de clases distintas que se superponen en {area_ha} ha."),
    Text("Correct the layer's topology in your GIS.", "Corrija la topología de la capa en su SIG."))
NO_NATURAL_COVER = Check("stratum_not_on_maps", "error",
    Text('Stratum "{stratum}" has no natural cover in the {zone} on {date}.',
         'El estrato "{stratum}" no tiene cobertura natural el {date} en esta zona: {zone}.'),
    Text("List its classes under `[maps.legend.natural]`, or draw it in `maps.strata`.",
         "Indique sus clases en `[maps.legend.natural]`, o dibújelo en `maps.strata`."))
_IN_NO_STRATUM = Text("{area_ha} ha of natural cover in the {zone} are in no stratum, so their loss is not counted.",
                      "Hay {area_ha} ha de cobertura natural sin estrato ({zone}), y su pérdida no se cuenta.")
STRATA_UNDEFINED = Check("strata_undefined", "error", _IN_NO_STRATUM,
    Text("Extend `maps.strata` over the zone, or list each stratum's classes under `[maps.legend.natural]`.",
         "Extienda `maps.strata` a toda la zona, o indique las clases de cada estrato en `[maps.legend.natural]`."))
NATURAL_IN_NO_STRATUM = Check("natural_cover_in_no_stratum", "warning", _IN_NO_STRATUM,
    Text("Give it a stratum, in the legend or in `maps.strata`, if it is cover of the kind that the project protects.",
         "Asígnele un estrato, en la leyenda o en `maps.strata`, si es del tipo de cobertura que el proyecto protege."))
MORE_LOST_THAN_STOOD = Check("more_lost_than_stood", "error",
    Text('By {date}, stratum "{stratum}" has lost more in the {zone} than it had at the start.',
         'Al {date}, el estrato "{stratum}" ha perdido más de lo que tenía al inicio ({zone}).'),
    Text("Its classes come and go between the maps. Check that all were classified alike.",
         "Sus clases aparecen y desaparecen entre los mapas. Compruebe que todos se clasificaron igual."))
_FILL = Text("Fill the gap from other imagery, and give that map in its place.",
             "Complete el vacío con otras imágenes y use ese mapa en su lugar.")
HIDDEN = Check("cloud_charged_as_loss", "warning",
    Text('{area_ha} ha of stratum "{stratum}" in the {zone} have no information, and are charged as lost (ruling G3).',
         '{area_ha} ha del estrato "{stratum}" ({zone}) están sin información y cuentan como perdidas (criterio G3).'),
    _FILL)
WITHOUT_INFORMATION = Check("map_without_information", "warning",
    Text("{area_ha} ha of the {zone} have no information.", "Hay {area_ha} ha sin información ({zone})."), _FILL)
LEFT_OUT = Check("loss_after_gap_left_out", "note",
    Text('{area_ha} ha of loss of stratum "{stratum}" in the {zone} were first seen after a date without information, '
         "and are left out of the history (ruling G2).",
         '{area_ha} ha de pérdida del estrato "{stratum}" ({zone}) se vieron por primera vez tras una fecha sin '
         "información, y se excluyen del histórico (criterio G2)."),
    Text("They count if the gap in the map before is filled.", "Cuentan si se completa el vacío del mapa anterior."))
OTHER_SEASON = Check("maps_of_different_seasons", "warning",
    Text("The map of {date} seems to be of another season than that of {start}. Flooding and drought can pass for "
         "change (BCR0004 18.1).",
         "El mapa del {date} parece de otra temporada que el del {start}. La inundación y la sequía pueden "
         "confundirse con un cambio (BCR0004 18.1)."),
    Text("Use maps of one season. If these are, give both the same `season`.",
         "Use mapas de una misma temporada. Si lo son, indique en ambos la misma `season`."))
CHANGE_BOTH_WAYS = Check("history_changes_both_ways", "warning",
    Text("The reference region's maps show {regrown_ha} ha of regrowth beside {lost_ha} ha of loss. If the maps merely "
         "disagree, the loss and the baseline are too high.",
         "Los mapas de la región de referencia muestran {regrown_ha} ha de regeneración junto a {lost_ha} ha de "
         "pérdida. Si solo discrepan entre sí, la pérdida y la línea base son demasiado altas."),
    Text("Check that they line up and were classified alike, or accept this warning with the reason.",
         "Compruebe que están alineados y se clasificaron igual, o acepte esta advertencia con el motivo."))
LARGER_THAN_DRAWN = Check("area_over_polygon", "warning",
    Text('Stratum "{stratum}" has {area_ha} ha, but its polygons in the project cover {drawn_ha} ha.',
         'El estrato "{stratum}" tiene {area_ha} ha, pero sus polígonos en el proyecto cubren {drawn_ha} ha.'),
    Text("Correct the area, or the polygons.", "Corrija el área o los polígonos."))
NOT_ELIGIBLE = Check("area_not_eligible", "warning", Text("{detail}", "{detail}"),
    Text("`landmrv maps eligibility` writes the eligible land as a layer.",
         "`landmrv maps eligibility` escribe el terreno elegible como capa."))
STRAY_PLOT = Check("plot_outside_stratum", "warning",
    Text('Plot "{plot}" is recorded in stratum "{stratum}", but lies {where}.',
         'La parcela "{plot}" está registrada en el estrato "{stratum}", pero queda {where}.'),
    Text("Check its coordinates and its stratum.", "Revise sus coordenadas y su estrato."))
POINT_WITHOUT_MAP = Check("accuracy_point_without_map", "error",
    Text("No map in use has the date {date}. The dates are: {dates}.",
         "Ningún mapa en uso tiene la fecha {date}. Las fechas son: {dates}."),
    Text("Give the date of the map that the point tests.", "Indique la fecha del mapa que el punto evalúa."))
POINTS_WITHOUT_MAPS = Check("accuracy_points_without_maps", "error",
    Text("There are accuracy points, but no land-cover maps to test.",
         "Hay puntos de exactitud, pero no hay mapas de coberturas que evaluar."),
    Text("Add `[[maps.land_cover]]`, or remove the points and give `declarations.map_accuracy_pct`.",
         "Añada `[[maps.land_cover]]`, o quite los puntos e indique `declarations.map_accuracy_pct`."))
POINT_OFF_MAP = Check("accuracy_point_off_map", "error",
    Text('Point "{point}" is outside the assessed zones, or where the map has no information.',
         'El punto "{point}" queda fuera de las zonas evaluadas, o donde el mapa no tiene información.'),
    Text("Check its coordinates, or remove it.", "Revise sus coordenadas o elimínelo."))
UNKNOWN_LABEL = Check("accuracy_label_unknown", "error",
    Text('"{reference_class}" is not a class of the legend, nor one of: {groups}.',
         '"{reference_class}" no es una clase de la leyenda ni una de estas: {groups}.'),
    Text("Write what was seen at the point.", "Escriba lo que se observó en el punto."))
TOO_FEW_POINTS = Check("accuracy_class_undersampled", "error",
    Text('Class "{name}" of {map} has an area but fewer than two points, so its error cannot be estimated.',
         'La clase "{name}" de {map} tiene área pero menos de dos puntos, así que no se puede estimar su error.'),
    Text("Label more points in it; `landmrv maps sample` draws some in every class.",
         "Etiquete más puntos en ella; `landmrv maps sample` sortea puntos en todas las clases."))
NOT_ASSESSED = Check("map_not_assessed", "warning",
    Text("Other maps have a reference sample, but not those of: {dates}.",
         "Otros mapas tienen muestra de referencia, pero no los de: {dates}."),
    Text("Draw one with `landmrv maps sample`, and label it.", "Sortee una con `landmrv maps sample` y etiquétela."))
NO_ROOM = Check("no_room_for_plots", "error",
    Text('Stratum "{stratum}" has no room for {count} plots on the maps.',
         'El estrato "{stratum}" no tiene espacio en los mapas para {count} parcelas.'),
    Text("Check that it has eligible land, or ask for fewer plots or a smaller --radius-m.",
         "Compruebe que tiene terreno elegible, o pida menos parcelas o un --radius-m menor."))
NO_STRATA = Check("strata_missing", "error",
    Text("The project has no strata.", "El proyecto no tiene estratos."),
    Text("List each stratum with its activity and a first estimate of its area.",
         "Indique cada estrato con su actividad y una primera estimación de su área."))
NOTHING_SHARED = Check("maps_share_no_land", "error",
    Text("It has data nowhere that {other} has.", "No tiene datos en ningún lugar donde los tenga {other}."),
    Text("Check that both show the same place, and check the CRS of each.",
         "Compruebe que ambos muestran el mismo lugar y revise el SRC de cada uno."))
ON_ONE_MAP = Check("data_on_one_map", "warning",
    Text("{area_ha} ha have data on only one of the maps, and are in no transition.",
         "{area_ha} ha tienen datos en uno solo de los mapas y no están en ninguna transición."),
    Text("--json lists them under `on_one_map`.", "--json las detalla en `on_one_map`."))
LABEL_NOT_CODE = Check("accuracy_label_unknown", "error",
    Text('The reference class "{reference_class}" is not a class code.',
         'La clase de referencia "{reference_class}" no es un código de clase.'),
    Text("Write the code that the raster uses for what was seen.",
         "Escriba el código que el ráster usa para lo que se observó."))
# fmt: on
