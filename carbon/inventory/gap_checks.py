"""What users are told about filled values."""

from ...schema.findings import Check
from ...schema.text import Text

UNNAMED_REFERENCE = Check(
    "density_reference_unnamed",
    "warning",
    Text(
        "This row names no species, genus or family, so no tree can take its density.",
        "Esta fila no nombra especie, género ni familia, así que ningún árbol puede tomar su densidad.",
    ),
    Text("Write the name, or delete the row.", "Escriba el nombre o elimine la fila."),
)
UNMATCHED_NAME = Check(
    "density_name_unmatched",
    "warning",
    Text(
        '"{species}" matches no row of wood_densities. Live stems that take the mean of their plot or campaign: '
        "{stems}.",
        '"{species}" no coincide con ninguna fila de densidades de madera. Fustes vivos que toman la media de su '
        "parcela o campaña: {stems}.",
    ),
    Text(
        "Check the spelling, write genus and epithet together, or add the species to wood_densities.",
        "Revise la ortografía, escriba juntos el género y el epíteto, o agregue la especie a densidades de madera.",
    ),
)
CLOSER_MATCH = Check(
    "density_closer_match",
    "warning",
    Text(
        '"{species}" would take {closer} g/cm3 from wood_densities, but its name is qualified or the table puts it in '
        "another family. Live stems that take a wider mean: {stems}.",
        '"{species}" tomaría {closer} g/cm3 de densidades de madera, pero su nombre lleva un calificador o la tabla lo '
        "ubica en otra familia. Fustes vivos que toman una media más amplia: {stems}.",
    ),
    Text(
        'Confirm the name and its family, or set gaps.name_matching = "lenient".',
        'Confirme el nombre y su familia, o ponga gaps.name_matching = "lenient".',
    ),
)
NO_HEIGHT_MODEL = Check(
    "height_model_unfitted",
    "warning",
    Text(
        'Campaign "{campaign}" has {trees} measured heights, and the height model could not be fitted to them. '
        "Its blank heights stay blank.",
        'La campaña "{campaign}" tiene {trees} alturas medidas y no fue posible ajustarles el modelo de altura. '
        "Sus alturas vacías quedan vacías.",
    ),
    Text(
        "Measure at least {needed} heights over the range of diameters, in trees or height_samples, or choose another "
        "gaps.height_model.",
        "Mida al menos {needed} alturas en todo el rango de diámetros, en árboles o en muestras de altura, o elija "
        "otro gaps.height_model.",
    ),
)
_MEASURE_IT = Text(
    "Measure this tree's height, or some of its size.", "Mida la altura de este árbol o de otros de su tamaño."
)
EXTRAPOLATED_HEIGHT = Check(
    "height_extrapolated",
    "warning",
    Text(
        "The height of this {dbh_cm} cm stem, {height_m} m, comes from a model fitted to stems of {low_cm} to "
        "{high_cm} cm.",
        "La altura de este fuste de {dbh_cm} cm, {height_m} m, sale de un modelo ajustado con fustes de "
        "{low_cm} a {high_cm} cm.",
    ),
    _MEASURE_IT,
)
IMPOSSIBLE_HEIGHT = Check(
    "height_model_impossible",
    "error",
    Text(
        "The height model gives {height_m} m for this {dbh_cm} cm stem, which no tree reaches.",
        "El modelo de altura da {height_m} m para este fuste de {dbh_cm} cm, una altura que ningún árbol alcanza.",
    ),
    _MEASURE_IT,
)
