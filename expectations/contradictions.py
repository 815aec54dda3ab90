"""Records that contradict each other, or project.toml."""

from ..schema.text import Text
from .problems import CHECK_THE_FORM, Problem

# fmt: off
PROBLEMS = {
    "duplicate_record": Problem(
        "duplicate_record", "error", None,
        Text('The record "{record}" is already in {other}.', "El registro «{record}» ya está en {other}."),
        Text("Remove the repeated row. If they are different records, tell them apart by one of: {key}.",
             "Elimine la fila repetida. Si son registros distintos, diferéncielos por una de estas columnas: {key}."),
    ),
    "unknown_plot": Problem(
        "unknown_plot", "error", None,
        Text('The plots table has no plot "{name}" in campaign "{scope}".',
             "La tabla de parcelas no tiene la parcela «{name}» en la campaña «{scope}»."),
        Text("Correct the plot or the campaign, or add the plot to that table.",
             "Corrija la parcela o la campaña, o agregue la parcela a esa tabla."),
    ),
    "unknown_stratum": Problem(
        "unknown_stratum", "error", None,
        Text('The strata table has no stratum "{name}".', "La tabla de estratos no tiene el estrato «{name}»."),
        Text("Correct the name, or add the stratum to that table.",
             "Corrija el nombre o agregue el estrato a esa tabla."),
    ),
    "unknown_period": Problem(
        "unknown_period", "error", None,
        Text('project.toml has no period "{name}".', "project.toml no tiene el periodo «{name}»."),
        Text("Correct it, or add the period there.", "Corríjalo o agregue allí el periodo."),
    ),
    "unknown_name": Problem(
        "unknown_name", "error", None,
        Text('"{name}" is not in the {listing} table.', "«{name}» no está en la tabla de {listing}."),
        Text("Correct the name, or add it to that table.", "Corrija el nombre o agréguelo a esa tabla."),
    ),
    "campaign_not_named": Problem(
        "campaign_not_named", "warning", "campaign",
        Text('No period uses campaign "{name}", so its rows count for nothing (rows here: {records}).',
             "Ningún periodo usa la campaña «{name}», así que sus filas no cuentan (filas aquí: {records})."),
        Text("If they should count, correct the name, or give it in project.toml as a period's campaign or as "
             "carbon.baseline_campaign.",
             "Si deben contar, corrija el nombre o indíquelo en project.toml como campaign de un periodo o como "
             "carbon.baseline_campaign."),
    ),
    "campaign_misspelt": Problem(
        "campaign_misspelt", "error", "campaign",
        Text('project.toml spells campaign "{name}" another way (rows here: {records}).',
             "project.toml escribe de otra forma la campaña «{name}» (filas aquí: {records})."),
        Text("Use one spelling everywhere.", "Escríbala igual en todas partes."),
    ),
    "live_stem_without_diameter": Problem(
        "live_stem_without_diameter", "error", "dbh_cm",
        Text("A live stem has no diameter.", "Un fuste vivo no tiene diámetro."),
        Text("Fill it in, or give its status as dead.", "Complételo o indique que su estado es muerto."),
    ),
    "subplot_over_plot": Problem(
        "subplot_over_plot", "error", "sampled_m2",
        Text("The sampled area, {sampled_m2} m2, is larger than its plot of {plot_m2} m2.",
             "El área muestreada, {sampled_m2} m2, es mayor que su parcela de {plot_m2} m2."),
        Text("Correct one of them. A plot's area is that of its largest subplot.",
             "Corrija una de las dos. El área de una parcela es la de su subparcela más grande."),
    ),
    "dry_above_fresh": Problem(
        "dry_above_fresh", "error", "sample_dry_g",
        Text("The dry mass, {sample_dry_g} g, is above the fresh mass of {sample_fresh_g} g.",
             "El peso seco, {sample_dry_g} g, supera el peso fresco de {sample_fresh_g} g."),
        Text("Check whether the two are swapped, and correct them.", "Revise si están intercambiados y corríjalos."),
    ),
    "no_fresh_subsample": Problem(
        "harvest_without_subsample", "error", "sample_fresh_g",
        Text("{fresh_kg} kg was harvested, but the subsample has no fresh mass.",
             "Se cosecharon {fresh_kg} kg, pero la muestra no tiene peso fresco."),
        Text("Fill it in. If all the harvest was dried, give its mass in g.",
             "Complételo. Si se secó toda la cosecha, indique su peso en g."),
    ),
    "no_dry_subsample": Problem(
        "harvest_without_subsample", "error", "sample_dry_g",
        Text("{fresh_kg} kg was harvested, but the subsample has no dry mass.",
             "Se cosecharon {fresh_kg} kg, pero la muestra no tiene peso seco."),
        Text("Fill it in from the laboratory's form.", "Complételo con el formulario del laboratorio."),
    ),
    "layer_upside_down": Problem(
        "layer_upside_down", "error", "bottom_cm",
        Text("The layer's bottom, {bottom_cm} cm, is not below its top at {top_cm} cm.",
             "El fondo de la capa, {bottom_cm} cm, no está por debajo de su inicio, a {top_cm} cm."),
        Text("Give both as depths from the surface.", "Indique ambos como profundidades desde la superficie."),
    ),
    "layers_overlap": Problem(
        "layers_overlap", "error", "top_cm",
        Text("This layer starts at {top_cm} cm, but another of its core reaches {reached_cm} cm.",
             "Esta capa empieza a {top_cm} cm, pero otra del mismo núcleo llega a {reached_cm} cm."),
        Text("Correct the depths, or give the layer its own core's name.",
             "Corrija las profundidades o asigne la capa al núcleo que le corresponde."),
    ),
    "layer_gap": Problem(
        "layer_gap", "warning", "top_cm",
        Text("The core has no layer from {reached_cm} to {top_cm} cm.",
             "El núcleo no tiene ninguna capa entre {reached_cm} y {top_cm} cm."),
        Text("Add the layer, or correct the depths. Depth not sampled counts as no carbon.",
             "Agregue la capa o corrija las profundidades. La profundidad no muestreada cuenta como carbono cero."),
    ),
    "transect_lengths_differ": Problem(
        "transect_lengths_differ", "error", "length_m",
        Text('Transect "{transect}" is {length_m} m long here, and {other_m} m in {other}.',
             "El transecto «{transect}» mide {length_m} m aquí y {other_m} m en {other}."),
        Text("Give the length of the transect, not of the piece, in all its rows.",
             "Indique en todas sus filas la longitud del transecto, no la de la pieza."),
    ),
    "size_class_missing": Problem(
        "size_class_missing", "error", "size_class",
        Text('Transect "{transect}" has no row for size class "{size_class}", which its plot has.',
             "El transecto «{transect}» no tiene fila para la clase «{size_class}», presente en su parcela."),
        Text("Add a row with the length searched, and no diameter if nothing was found.",
             "Agregue una fila con la longitud recorrida, sin diámetro si no se encontró nada."),
    ),
    "size_class_blank": Problem(
        "size_class_missing", "error", "size_class",
        Text("This row has no size class, though others of its plot do.",
             "Esta fila no tiene clase de tamaño, aunque otras de su parcela sí."),
        Text("Give a class in all the plot's rows, or in none.",
             "Indique la clase en todas las filas de la parcela o en ninguna."),
    ),
    "piece_without_diameter": Problem(
        "piece_without_diameter", "warning", "diameter_cm",
        Text("The row has a density but no diameter, so it counts as no wood.",
             "La fila tiene densidad pero no diámetro, así que no cuenta como madera."),
        Text("Fill in the diameter, or clear the density if the transect was empty.",
             "Complete el diámetro o borre la densidad si el transecto estaba vacío."),
    ),
    "fire_over_stratum": Problem(
        "fire_over_stratum", "error", "area_ha",
        Text('The fire burnt {area_ha} ha, but stratum "{stratum}" has {stratum_ha} ha.',
             "El incendio quemó {area_ha} ha, pero el estrato «{stratum}» tiene {stratum_ha} ha."),
        Text("Give only the area burnt inside the stratum, in ha.",
             "Indique solo el área quemada dentro del estrato, en ha."),
    ),
    "drained_over_fire": Problem(
        "drained_over_fire", "error", "drained_organic_ha",
        Text("{drained_organic_ha} ha is more than the {area_ha} ha that burnt.",
             "{drained_organic_ha} ha es más que las {area_ha} ha quemadas."),
        CHECK_THE_FORM,
    ),
    "cover_over_stratum": Problem(
        "cover_over_stratum", "warning", "natural_ha",
        Text('Natural cover of {natural_ha} ha is more than the {area_ha} ha of stratum "{stratum}".',
             "La cobertura natural de {natural_ha} ha supera las {area_ha} ha del estrato «{stratum}»."),
        Text("Check that the map was cut to the stratum's boundary.",
             "Verifique que el mapa se recortó con el límite del estrato."),
    ),
    "cover_far_over_stratum": Problem(
        "cover_far_over_stratum", "error", "natural_ha",
        Text('Natural cover of {natural_ha} ha is over 10% more than the {area_ha} ha of stratum "{stratum}".',
             "La cobertura natural de {natural_ha} ha supera en más de 10 % las {area_ha} ha del estrato "
             "«{stratum}»."),
        Text("Check the zone, the unit and the stratum's area.", "Revise la zona, la unidad y el área del estrato."),
    ),
    "stratum_over_cover": Problem(
        "stratum_over_cover", "warning", "area_ha",
        Text('Stratum "{stratum}" has {area_ha} ha, but no map shows more than {natural_ha} ha of natural cover in '
             'it.',
             "El estrato «{stratum}» tiene {area_ha} ha, pero ningún mapa muestra en él más de {natural_ha} ha de "
             "cobertura natural."),
        Text("Baseline loss grows with this area: give only the eligible area, in ha.",
             "La pérdida de línea base crece con esta área: indique solo el área elegible, en ha."),
    ),
}
# fmt: on
