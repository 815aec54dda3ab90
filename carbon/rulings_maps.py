"""How land cover is read from maps where the methodologies leave it open."""

from ..schema.text import Text

RULINGS: dict[str, Text] = {
    "G1": Text(
        "During monitoring, loss in the project and the leakage zone is gross: each pixel last seen natural and now "
        "transformed, whether or not it was eligible. Regrowth is never added, and is loss if it is cleared again. "
        "Each `land_cover` row is the one before less that loss, starting from the natural cover of the start date's "
        "map, where a pixel without information keeps the cover last seen.",
        "Durante el monitoreo, la pérdida en el proyecto y en el área de fugas es bruta: cada píxel visto por última "
        "vez como natural y ahora transformado, sea o no elegible. La regeneración nunca se suma, y es pérdida si se "
        "vuelve a transformar. Cada fila de `land_cover` es la anterior menos esa pérdida, a partir de la cobertura "
        "natural del mapa de la fecha de inicio, donde un píxel sin información conserva la última cobertura vista.",
    ),
    "G2": Text(
        "Historical loss is natural on the history's first map and transformed on the start date's map. Loss first "
        "seen after a date without information is left out, under BCR0007 too (BCR0003 11.2.1, BCR0004 16.3.1). The "
        "reference region's rows count down from its first map's natural cover; the leakage zone's count back from "
        "its natural cover at the start.",
        "La pérdida histórica es natural en el primer mapa del periodo histórico y transformada en el de la fecha de "
        "inicio. Se excluye la pérdida vista por primera vez tras una fecha sin información, también en BCR0007 "
        "(BCR0003 11.2.1, BCR0004 16.3.1). Las filas de la región de referencia se restan de la cobertura natural de "
        "su primer mapa; las del área de fugas se reconstruyen desde su cobertura natural al inicio.",
    ),
    "G3": Text(
        "Natural cover of the project or the leakage zone that has no information on a period's closing map is "
        "charged as lost in that period. A later clear view does not give it back, and its next clearing is not "
        "charged again.",
        "La cobertura natural del proyecto o del área de fugas que no tiene información en el mapa de cierre de un "
        "periodo se carga como perdida en ese periodo. Una vista despejada posterior no la devuelve, y su siguiente "
        "transformación no se carga otra vez.",
    ),
    "G4": Text(
        "Maps are compared on the grid of the start date's map, each pixel taking the class that another map has at "
        "its centre. Areas are on the WGS 84 ellipsoid, and a pixel cut by a boundary counts by its share inside.",
        "Los mapas se comparan en la cuadrícula del mapa de la fecha de inicio, y cada píxel toma la clase que el otro "
        "mapa tiene en su centro. Las áreas se miden sobre el elipsoide WGS 84, y un píxel cortado por un límite "
        "cuenta por la parte que queda dentro.",
    ),
    "G5": Text(
        "A pixel's stratum is that of the polygon that holds it, or else that of its class on the first date of the "
        "comparison. A change from one natural class to another, or to a class such as open water, is not loss.",
        "El estrato de un píxel es el del polígono que lo contiene o, si no lo hay, el de su clase en la primera fecha "
        "de la comparación. El cambio de una clase natural a otra, o a una clase como el agua abierta, no es pérdida.",
    ),
    "G6": Text(
        "Eligibility uses the maps nearest the start and five years before it, and every map between. Land without "
        "information on either of the two is excluded. Restoration under BCR0003 and BCR0004 follows BCR0001 9. A "
        "stratum whose area is over 0.1% more than its eligible area keeps the report a draft.",
        "La elegibilidad usa los mapas más cercanos al inicio y a cinco años antes, y todos los intermedios. Se "
        "excluye el terreno sin información en alguno de los dos. La restauración en BCR0003 y BCR0004 sigue BCR0001 "
        "9. Un estrato cuya área supera en más del 0,1 % su área elegible mantiene el informe como borrador.",
    ),
    "G7": Text(
        "Accuracy is assessed on the classes that the calculation tells apart: each stratum's natural cover, "
        "transformed land, new loss and other land. A period takes the lowest overall accuracy among its maps and "
        "earlier ones. Credits use mapped areas; the adjusted areas are reported beside them.",
        "La exactitud se evalúa sobre las clases que distingue el cálculo: la cobertura natural de cada estrato, lo "
        "transformado, la pérdida nueva y lo demás. Un periodo toma la menor exactitud global entre sus mapas y los "
        "anteriores. Los créditos usan las áreas cartografiadas; las áreas ajustadas se informan a su lado.",
    ),
}
