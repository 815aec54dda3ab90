"""Rulings on filled values, forecasts and sample sizes."""

from ..schema.text import Text

RULINGS: dict[str, Text] = {
    "F1": Text(
        "A blank wood density takes the reference table's mean for its species, genus or family, then the mean of the "
        "live stems of its plot, then of its campaign. Records average to species, species to genera and genera to "
        "families.",
        "Una densidad de madera vacía toma la media de la tabla de referencia para su especie, género o familia; "
        "luego, la media de los fustes vivos de su parcela y, por último, la de su campaña. Los registros se promedian "
        "por especie, las especies por género y los géneros por familia.",
    ),
    "F2": Text(
        "A blank height comes from a model fitted to at least 15 heights of the same campaign. Stems whose habit is "
        "palm, liana, fern or bamboo neither enter the fit nor take a height from it.",
        "Una altura vacía sale de un modelo ajustado con al menos 15 alturas de la misma campaña. Los fustes con "
        "hábito de palma, liana, helecho o bambú no entran en el ajuste ni toman de él su altura.",
    ),
    "F3": Text(
        "Ex ante, conservation uses the discounted emission factors and no fires. The leakage zone's increase goes on "
        "after the baseline has run out of cover, and each unit's last water regime continues.",
        "Ex ante, la conservación usa los factores de emisión con descuento y no incluye incendios. El aumento en el "
        "área de fugas sigue aunque la línea base haya agotado la cobertura, y continúa el último régimen hídrico de "
        "cada unidad.",
    ),
    "F4": Text(
        "Ex ante, trees follow the growth table in straight lines between its ages, and stop growing after the last. "
        "Roots, default dead wood, litter and soil, the model discount, baseline removals and displacement are worked "
        "out as ex post. Pools that only samples can give, fires and the sampling discount are left out.",
        "Ex ante, los árboles siguen la tabla de crecimiento en línea recta entre sus edades, y dejan de crecer tras "
        "la última. Las raíces, la madera muerta, la hojarasca y el suelo por defecto, el descuento por modelo, las "
        "remociones de línea base y el desplazamiento se calculan como ex post. Se omiten los depósitos que solo dan "
        "las muestras, los incendios y el descuento por muestreo.",
    ),
    "F5": Text(
        "Each measured pool must reach the precision, so a stratum needs the most plots that any pool does, rounded up "
        "and at least two. BCR0004's formula is applied to each stratum, as the discount is, and serves BCR0003's "
        "conservation, which has none. Plots from BCR0001's and BCR0007's formulas go to strata by area × deviation.",
        "Cada depósito medido debe alcanzar la precisión, así que un estrato necesita las parcelas del depósito más "
        "exigente, redondeadas hacia arriba y al menos dos. La fórmula de BCR0004 se aplica a cada estrato, como el "
        "descuento, y sirve para la conservación de BCR0003, que no trae ninguna. Las parcelas de las fórmulas de "
        "BCR0001 y BCR0007 se reparten entre los estratos según área × desviación.",
    ),
}
