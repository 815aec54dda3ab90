"""Readings of what the methodologies leave open about the review."""

from ..schema.text import Text

RULINGS: dict[str, Text] = {
    "Q4": Text(
        "A sampled record that is mended or withdrawn before it is read counts as wrong, unless the change fell on "
        "the rest of its table too. Records added later get their own 10%. Correcting a record never lowers the "
        "error rate.",
        "Un registro muestreado que se corrige o se retira antes de leerlo cuenta como erróneo, salvo que el cambio "
        "afecte también al resto de su tabla. Los registros agregados después tienen su propio 10 %. Corregir un "
        "registro nunca reduce la tasa de error.",
    ),
    "Q5": Text(
        "Each campaign is measured again, and judged, on its own. A stem that only one crew recorded as alive is one "
        "measurement in error. A measurement mended by a correction is still an error.",
        "Cada campaña se vuelve a medir y se evalúa por separado. Un fuste que solo una cuadrilla registró como vivo "
        "es una medición errónea. Una medición enmendada con una corrección sigue siendo un error.",
    ),
}
