"""Values that are possible, but more often a slip than a fact. All are warnings."""

from ..schema.text import Text
from .problems import Problem

# fmt: off
PROBLEMS = {
    "height_zero": Problem(
        "height_zero", "warning", "height_m",
        Text("A height of 0 is read as not measured.", "Una altura de 0 se interpreta como no medida."),
        Text("Fill in the height, or leave the cell blank.", "Complete la altura o deje la celda vacía."),
    ),
    "too_tall": Problem(
        "height_implausible", "warning", "height_m",
        Text("{height_m} m is very tall for a diameter of {dbh_cm} cm.",
             "{height_m} m es mucha altura para un diámetro de {dbh_cm} cm."),
    ),
    "too_short": Problem(
        "height_implausible", "warning", "height_m",
        Text("{height_m} m is very short for a diameter of {dbh_cm} cm.",
             "{height_m} m es muy poca altura para un diámetro de {dbh_cm} cm."),
    ),
    "bole_over_height": Problem(
        "bole_over_height", "warning", "commercial_height_m",
        Text("The commercial height, {commercial_height_m} m, is above the total height of {height_m} m.",
             "La altura comercial, {commercial_height_m} m, supera la altura total de {height_m} m."),
    ),
    "stem_stands_out": Problem(
        "stem_stands_out", "warning", "dbh_cm",
        Text("{dbh_cm} cm stands out: in this stratum a plot's thickest stem is usually about {typical} cm.",
             "{dbh_cm} cm sobresale: en este estrato, el fuste más grueso de una parcela suele medir unos {typical} "
             "cm."),
    ),
    "stem_below_the_rest": Problem(
        "stem_below_the_rest", "warning", "dbh_cm",
        Text("{dbh_cm} cm is thin: 95% of the stems sampled like it in this stratum have {p5} cm or more.",
             "{dbh_cm} cm es poco: el 95 % de los fustes muestreados igual en este estrato tiene {p5} cm o más."),
    ),
    "stem_large_for_subplot": Problem(
        "stem_large_for_subplot", "warning", "dbh_cm",
        Text("A stem of {dbh_cm} cm is in the subplot of {subplot_m2} m2, but stems from about {next_class_cm} cm "
             "were counted in a larger area.",
             "Un fuste de {dbh_cm} cm está en la subparcela de {subplot_m2} m2, pero los fustes desde unos "
             "{next_class_cm} cm se contaron en un área mayor."),
    ),
    "wood_density_extreme": Problem(
        "wood_density_unusual", "warning", "wood_density",
        Text("Hardly any wood has a density of {wood_density} g/cm3.",
             "Casi ninguna madera tiene una densidad de {wood_density} g/cm3."),
    ),
    "wood_density_unusual": Problem(
        "wood_density_unusual", "warning", "wood_density",
        Text('{wood_density} g/cm3 is far from the {typical} g/cm3 of other stems of "{species}".',
             "{wood_density} g/cm3 está lejos de los {typical} g/cm3 de otros fustes de «{species}»."),
    ),
    "species_near_miss": Problem(
        "species_near_miss", "warning", "species",
        Text('"{species}" is almost the name of another species in this campaign (rows: {records}).',
             "«{species}» es casi el nombre de otra especie de esta campaña (filas: {records})."),
        Text("Use one spelling: the name chooses the equation and the wood density.",
             "Escríbalo siempre igual: el nombre determina la ecuación y la densidad de la madera."),
    ),
    "tree_shrank": Problem(
        "tree_shrank", "warning", "dbh_cm",
        Text('The stem measures {dbh_cm} cm, but had {earlier_cm} cm in campaign "{earlier}".',
             "El fuste mide {dbh_cm} cm, pero tenía {earlier_cm} cm en la campaña «{earlier}»."),
    ),
    "tree_leapt": Problem(
        "tree_leapt", "warning", "dbh_cm",
        Text('The stem grew from {earlier_cm} cm in campaign "{earlier}" to {dbh_cm} cm: over 6 cm a year.',
             "El fuste pasó de {earlier_cm} cm en la campaña «{earlier}» a {dbh_cm} cm: más de 6 cm por año."),
    ),
    "tree_revived": Problem(
        "tree_revived", "warning", "status",
        Text('The stem is alive, but was dead in campaign "{earlier}".',
             "El fuste está vivo, pero figuraba muerto en la campaña «{earlier}»."),
    ),
    "basal_area_high": Problem(
        "basal_area_unusual", "warning", None,
        Text('Plot "{plot}" has a very high basal area, {basal_area_m2_ha} m2/ha; the median of its stratum is '
             '{typical}.',
             "La parcela «{plot}» tiene un área basal muy alta, {basal_area_m2_ha} m2/ha; la mediana de su estrato "
             "es {typical}."),
        Text("Check its area, and whether its diameters are in mm or are girths.",
             "Revise su área y si sus diámetros están en mm o son circunferencias."),
    ),
    "basal_area_low": Problem(
        "basal_area_unusual", "warning", None,
        Text('Plot "{plot}" has a very low basal area, {basal_area_m2_ha} m2/ha; the median of its stratum is '
             '{typical}.',
             "La parcela «{plot}» tiene un área basal muy baja, {basal_area_m2_ha} m2/ha; la mediana de su estrato "
             "es {typical}."),
        Text("Check its area, and whether its diameters are in m.", "Revise su área y si sus diámetros están en m."),
    ),
    "plot_without_trees": Problem(
        "plot_without_trees", "warning", "plot",
        Text('Plot "{plot}" has no live stem, unlike most of its stratum, and counts as zero (ruling S1).',
             "La parcela «{plot}» no tiene fustes vivos, a diferencia de la mayoría de su estrato, y cuenta como cero "
             "(criterio S1)."),
        Text("Check that its form was typed. If it is truly empty, accept the warning with a reason.",
             "Revise que su formulario se haya digitado. Si de verdad está vacía, acepte la advertencia con un "
             "motivo."),
    ),
    "campaign_late": Problem(
        "campaign_outside_period", "warning", "date",
        Text('Campaign "{campaign}" was measured around {date}, long after its period ended on {closing}. The growth '
             'in between is credited to the period.',
             "La campaña «{campaign}» se midió hacia el {date}, mucho después de terminar su periodo, el {closing}. "
             "El crecimiento entre ambas fechas se acredita al periodo."),
        Text("Check the plots' dates, or end the period when the campaign was measured.",
             "Revise las fechas de las parcelas, o termine el periodo cuando se midió la campaña."),
    ),
    "campaign_early": Problem(
        "campaign_outside_period", "warning", "date",
        Text('Baseline campaign "{campaign}" was measured around {date}, over a year before the project started on '
             '{closing}. The growth in between is credited to the first period.',
             "La campaña de línea base «{campaign}» se midió hacia el {date}, más de un año antes del inicio del "
             "proyecto, el {closing}. El crecimiento entre ambas fechas se acredita al primer periodo."),
        Text("Check the plots' dates and project.start_date.",
             "Revise las fechas de las parcelas y project.start_date."),
    ),
    "plot_copied": Problem(
        "plot_copied", "warning", "plot",
        Text('Plot "{plot}" has exactly the diameters and heights of plot "{other_plot}" in campaign '
             '"{other_campaign}".',
             "La parcela «{plot}» tiene exactamente los diámetros y alturas de la parcela «{other_plot}» en la "
             "campaña «{other_campaign}»."),
        Text("Check whether one form was typed or pasted twice.",
             "Revise si un mismo formulario se digitó o se pegó dos veces."),
    ),
    "plot_name_variant": Problem(
        "plot_name_variant", "warning", "plot",
        Text('"{plot}" is almost the name of another plot, and counts as a different one.',
             "«{plot}» es casi el nombre de otra parcela y cuenta como una distinta."),
        Text("If they are the same plot, use one spelling.", "Si son la misma parcela, escríbala siempre igual."),
    ),
    "plot_changed_stratum": Problem(
        "plot_changed", "warning", "stratum",
        Text('Plot "{plot}" is in "{stratum}", but was in "{earlier_stratum}" in campaign "{earlier}".',
             "La parcela «{plot}» está en «{stratum}», pero estaba en «{earlier_stratum}» en la campaña «{earlier}»."),
    ),
    "plot_changed_area": Problem(
        "plot_changed", "warning", "area_m2",
        Text('Plot "{plot}" has {area_m2} m2, but had {earlier_m2} m2 in campaign "{earlier}".',
             "La parcela «{plot}» tiene {area_m2} m2, pero tenía {earlier_m2} m2 en la campaña «{earlier}»."),
    ),
    "plot_date_far": Problem(
        "plot_date_far", "warning", "date",
        Text("{date} is over two years from the middle of its campaign, {typical_date}.",
             "{date} dista más de dos años de la fecha central de su campaña, {typical_date}."),
    ),
    "coordinates_swapped": Problem(
        "coordinates_swapped", "warning", "latitude",
        Text("Latitude {latitude} and longitude {longitude} look swapped.",
             "La latitud {latitude} y la longitud {longitude} parecen intercambiadas."),
        Text("Swap them: latitude is north or south, longitude east or west.",
             "Intercámbielas: la latitud es norte o sur; la longitud, este u oeste."),
    ),
    "coordinates_far": Problem(
        "coordinates_far", "warning", "latitude",
        Text("The plot is {km} km from the middle of its stratum's plots.",
             "La parcela está a {km} km del centro de las parcelas de su estrato."),
        Text("Check the digits and the signs: west and south are negative.",
             "Revise los dígitos y los signos: el oeste y el sur son negativos."),
    ),
    "size_slipped": Problem(
        "size_slipped", "warning", None,
        Text("{size} is rare in this campaign, where {typical} is usual: the decimal mark may have slipped.",
             "{size} es raro en esta campaña, donde lo usual es {typical}: quizá se corrió la coma decimal."),
    ),
    "subsample_over_harvest": Problem(
        "subsample_over_harvest", "warning", "sample_fresh_g",
        Text("The subsample, {sample_fresh_g} g, weighs more than the whole harvest of {fresh_kg} kg.",
             "La muestra, {sample_fresh_g} g, pesa más que toda la cosecha, de {fresh_kg} kg."),
    ),
    "dry_share_low": Problem(
        "dry_share_low", "warning", "sample_dry_g",
        Text("The subsample is only {dry_pct}% dry matter.", "La muestra tiene solo {dry_pct} % de materia seca."),
    ),
    "plant_carbon_low": Problem(
        "plant_carbon_low", "warning", "carbon_pct",
        Text("{carbon_pct}% carbon is very little: plants hold 30 to 55%. A blank takes the carbon fraction.",
             "{carbon_pct} % de carbono es muy poco: las plantas tienen de 30 a 55 %. Una celda vacía toma la "
             "fracción de carbono."),
    ),
    "harvest_unusual": Problem(
        "harvest_unusual", "warning", "fresh_kg",
        Text("A harvest of {kg_m2} kg for each m2 is unusual; the median of its pool and stratum is {typical}.",
             "Una cosecha de {kg_m2} kg por m2 es inusual; la mediana de su depósito y estrato es {typical}."),
    ),
    "soil_too_rich_for_density": Problem(
        "soil_carbon_unusual", "warning", "carbon_pct",
        Text("Soil with {carbon_pct}% carbon is seldom as dense as {bulk_density_g_cm3} g/cm3.",
             "Un suelo con {carbon_pct} % de carbono rara vez alcanza una densidad de {bulk_density_g_cm3} g/cm3."),
    ),
    "soil_too_dense": Problem(
        "soil_too_dense", "warning", "bulk_density_g_cm3",
        Text("{bulk_density_g_cm3} g/cm3 is closer to rock than to soil.",
             "{bulk_density_g_cm3} g/cm3 se acerca más a la roca que al suelo."),
    ),
    "soil_carbon_unusual": Problem(
        "soil_carbon_unusual", "warning", "carbon_pct",
        Text("With {carbon_pct}% carbon and its bulk density, this layer holds {times} times the carbon usual at its"
             " depth in the stratum.",
             "Con {carbon_pct} % de carbono y su densidad aparente, esta capa contiene {times} veces el carbono "
             "usual a esa profundidad en el estrato."),
        Text("Check both values against the laboratory's form: correct them, or accept the warning with a reason.",
             "Compare ambos valores con el formulario del laboratorio: corríjalos o acepte la advertencia con un "
             "motivo."),
    ),
    "piece_stands_out": Problem(
        "piece_stands_out", "warning", "diameter_cm",
        Text("{diameter_cm} cm stands out: the median piece has {typical} cm.",
             "{diameter_cm} cm sobresale: la pieza mediana tiene {typical} cm."),
    ),
}
# fmt: on
