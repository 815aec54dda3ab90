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
}
