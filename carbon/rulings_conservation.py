"""Rulings on conservation and on water regimes."""

from ..schema.text import Text

RULINGS: dict[str, Text] = {
    "C1": Text(
        "A stratum's stock of each pool is its `factors` row, or else its baseline campaign's mean. If the 95% "
        "half-width is over 10% of it, the lower limit counts, down to zero; BCR0007 names no remedy, and gets the "
        "same one with a finding. That stock serves baseline, project and leakage, but project loss beyond the "
        "baseline's is charged at the undiscounted mean. A pool without data is zero and a finding; soil without "
        "data is refused.",
        "La existencia de cada depósito en un estrato es su fila de `factors` o, si no la hay, el promedio de la "
        "campaña de línea base. Si el semiancho al 95 % supera el 10 %, cuenta el límite inferior, hasta cero; "
        "BCR0007 no indica remedio, y recibe el mismo con un hallazgo. Ese valor sirve para línea base, proyecto y "
        "fugas, pero la pérdida del proyecto que supera la de línea base se carga al promedio sin descuento. Un "
        "depósito sin datos vale cero y es un hallazgo; el suelo sin datos se rechaza.",
    ),
    "C2": Text(
        "Cleared soil emits as the equations print it: all its stock under BCR0007, and a twentieth, once, under "
        "BCR0003 and BCR0004. Those two describe a release over 20 years in their prose, which `carbon.soil_release` "
        "can choose for all three scenarios; the net is given both ways. Below 30 cm, BCR0003 counts only the "
        "difference from converted land.",
        "El suelo transformado emite como lo imprimen las ecuaciones: toda su existencia bajo BCR0007, y una "
        "vigésima parte, una vez, bajo BCR0003 y BCR0004. Estas dos describen en su texto una liberación en 20 años, "
        "que `carbon.soil_release` permite elegir para los tres escenarios; el neto se da de ambas formas. Bajo los "
        "30 cm, BCR0003 solo cuenta la diferencia con el suelo transformado.",
    ),
    "C3": Text(
        "Each year the baseline loses the reference rate times the stratum's area, until that area is used up.",
        "Cada año la línea base pierde la tasa de referencia por el área del estrato, hasta agotar esa área.",
    ),
    "C4": Text(
        "A stratum's observed loss is its opening cover less its closing cover. A gain is no loss and earns nothing, "
        "in the leakage zone too.",
        "La pérdida observada de un estrato es su cobertura inicial menos la final. Una ganancia no es pérdida ni "
        "genera créditos, tampoco en el área de fugas.",
    ),
    "C5": Text(
        "The leakage zone's usual loss comes from its own history: hectares lost over years under BCR0003, and the "
        "logarithmic rate times the later cover under BCR0004 and BCR0007. It is never negative.",
        "La pérdida habitual del área de fugas sale de su propia historia: hectáreas perdidas sobre años bajo "
        "BCR0003, y la tasa logarítmica por la cobertura final bajo BCR0004 y BCR0007. Nunca es negativa.",
    ),
    "C6": Text(
        "A stratum's leakage is its emission factor times the loss observed beyond the usual. A stratum that lost "
        "less than usual does not offset another.",
        "Las fugas de un estrato son su factor de emisión por la pérdida observada por encima de la habitual. Un "
        "estrato que perdió menos de lo habitual no compensa a otro.",
    ),
    "C7": Text(
        "Burnt biomass adds only CH4 and N2O: by IPCC's gas factors under BCR0003 and BCR0007, and from the carbon "
        "released under BCR0004, with its own warming potentials of 21 and 310. Burnt drained organic soil adds "
        "BCR0007 Eq. 22, CO2 included.",
        "La biomasa quemada solo suma CH4 y N2O: con los factores del IPCC bajo BCR0003 y BCR0007, y a partir del "
        "carbono liberado bajo BCR0004, con sus propios potenciales de calentamiento de 21 y 310. El suelo orgánico "
        "drenado que se quema suma BCR0007 Ec. 22, con su CO2.",
    ),
    "C8": Text(
        "A stratum that starts after the project counts from its own `start_date` (or `added_date`): its history "
        "ends then, its baseline loss begins then, and a conservation stratum's net is shared out over the time "
        "since. It has no part in periods that ended before: a restoration stratum's earlier fires fall in its first.",
        "Un estrato que empieza después del proyecto cuenta desde su propia `start_date` (o `added_date`): allí "
        "termina su periodo histórico y empieza su pérdida de línea base, y el neto de un estrato de conservación se "
        "reparte en el tiempo desde entonces. No participa en los periodos que terminaron antes: los incendios "
        "previos de un estrato de restauración caen en su primer periodo.",
    ),
    "C9": Text(
        "Where a stratum has soil mapping units, each is estimated and discounted alone, and they are then weighted "
        "by area.",
        "Si un estrato tiene unidades cartográficas de suelo, cada una se estima y se descuenta por separado, y "
        "luego se ponderan por área.",
    ),
    "C10": Text(
        "For deep soil under BCR0003, converted land's stock is taken at its upper limit if its uncertainty is over "
        "10%. The result is never below the measured top 30 cm.",
        "Para el suelo profundo bajo BCR0003, la existencia del suelo transformado se toma en su límite superior si "
        "su incertidumbre supera el 10 %. El resultado nunca es menor que los 30 cm superiores medidos.",
    ),
    "C11": Text(
        "BCR0003 Table 3 gives its defaults a 95% error, and its section 12 takes the lower limit of any factor over "
        "10%, so a twentieth of a default counts. The table has no tropical montane row, and none is borrowed.",
        "La Tabla 3 de BCR0003 da a sus valores un error del 95 %, y su sección 12 toma el límite inferior de todo "
        "factor que supere el 10 %, así que cuenta la vigésima parte del valor. La tabla no tiene fila tropical "
        "montana, y no se toma de otra.",
    ),
    "C12": Text(
        "BCR0004 waives the discount of a factor that the national inventory uses. The waiver holds for the "
        "`factors` rows so marked, and under no other methodology.",
        "BCR0004 exime del descuento al factor que usa el inventario nacional. La exención vale para las filas de "
        "`factors` así marcadas, y en ninguna otra metodología.",
    ),
    "C13": Text(
        "For the 20-year release, a period's loss is taken as even over time. Each hectare emits a twentieth when "
        "cleared, and another on each of the next 19 anniversaries.",
        "Para la liberación en 20 años, la pérdida de un periodo se supone uniforme en el tiempo. Cada hectárea "
        "emite una vigésima parte al transformarse, y otra en cada uno de los 19 aniversarios siguientes.",
    ),
    "C14": Text(
        "IPCC has no gas factors for peatland or wetland vegetation. Project fires take those of tropical forest, "
        "and baseline fires the lower ones of savanna.",
        "El IPCC no tiene factores de gases para la vegetación de turberas o humedales. Los incendios del proyecto "
        "toman los del bosque tropical, y los de línea base los de sabana, que son menores.",
    ),
    "W1": Text(
        "Each unit's soil emissions are worked out in both scenarios from their dated regimes. Drained soil takes "
        "BCR0003 Table 4 for CO2 and IPCC's Wetlands Supplement for CH4, ditches included, and N2O. Rewetted and "
        "flooded soils emit CH4 only. A natural regime emits nothing, as in IPCC, unless a factor is given.",
        "Las emisiones del suelo de cada unidad se calculan en ambos escenarios con sus regímenes fechados. El suelo "
        "drenado toma la Tabla 4 de BCR0003 para el CO2 y el Suplemento de Humedales del IPCC para el CH4, con las "
        "zanjas, y el N2O. Los suelos rehumedecidos e inundados solo emiten CH4. Un régimen natural no emite, como "
        "en el IPCC, salvo que se dé un factor.",
    ),
    "W2": Text(
        "Drained soil stops emitting when subsidence has used up its peat. The baseline must give depth and "
        "subsidence; without them, drainage in the project emits without end. The project's peat never counts as "
        "subsiding faster than the baseline's, and draining land that the baseline leaves wet cannot earn.",
        "El suelo drenado deja de emitir cuando la subsidencia agota su turba. La línea base debe dar la profundidad "
        "y la subsidencia; sin ellas, el drenaje del proyecto emite sin fin. La subsidencia del proyecto nunca "
        "cuenta como más rápida que la de la línea base, y drenar lo que esta deja húmedo no puede generar créditos.",
    ),
    "W3": Text(
        "Soil that the baseline drains is counted through drainage. Its share of the stratum is taken out of the "
        "baseline's soil factor for clearing, so that it does not earn twice. Project loss and leakage keep the whole "
        "factor.",
        "El suelo que la línea base drena se cuenta por el drenaje. Su parte del estrato se quita del factor de "
        "suelo por transformación de la línea base, para que no genere créditos dos veces. La pérdida del proyecto y "
        "las fugas conservan el factor entero.",
    ),
    "W4": Text(
        "BCR0007's optional methane has no equation. A unit's increase over the baseline is deducted, and a decrease "
        "earns nothing.",
        "El metano opcional de BCR0007 no tiene ecuación. Se descuenta el aumento de cada unidad sobre la línea "
        "base, y una disminución no genera créditos.",
    ),
}
