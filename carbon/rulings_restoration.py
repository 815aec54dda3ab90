"""Rulings on planting and restoration."""

from ..schema.text import Text

RULINGS: dict[str, Text] = {
    "R1": Text(
        "Change runs between undiscounted stocks, over all restoration strata together, from the previous period's "
        "campaign (at first the baseline's, or zero) to this one's. `independent` subtracts two stratified totals "
        "and adds their half-widths in quadrature; `remeasured` estimates from each plot's difference, leaving out "
        "unpaired plots. Only planted trees and their roots open at zero, once for each stratum. A measured pool "
        "without an opening, or a credited one without a closing, is refused.",
        "El cambio se mide entre existencias sin descuento, en todos los estratos de restauración juntos, desde la "
        "campaña del periodo anterior (al principio la de línea base, o cero) hasta la de este. `independent` resta "
        "dos totales estratificados y suma sus semianchos en cuadratura; `remeasured` estima con la diferencia de "
        "cada parcela, sin las que no tienen pareja. Solo los árboles plantados y sus raíces parten de cero, una vez "
        "por estrato. Se rechaza un depósito medido sin medición inicial, o uno acreditado sin medición final.",
    ),
    "R2": Text(
        "Where BCR0001 applies, trees and roots are one estimate at 90%. Table 4's share of its half-width is "
        "subtracted, from a loss too. A model discount of Table 3 replaces this with a share of the change's size.",
        "Donde aplica BCR0001, árboles y raíces son una sola estimación al 90 %. Se resta la parte del semiancho que "
        "indica la Tabla 4, también a una pérdida. Un descuento por modelo de la Tabla 3 la reemplaza por una parte "
        "de la magnitud del cambio.",
    ),
    "R3": Text(
        "Where BCR0001 applies, unmeasured dead wood and litter are Table 6's shares of the discounted change in "
        "trees and roots. A site at 2,000 m is lowland, and 1,000 or 1,600 mm of rain is in the middle band.",
        "Donde aplica BCR0001, la madera muerta y la hojarasca no medidas son las proporciones de la Tabla 6 del "
        "cambio descontado en árboles y raíces. Un sitio a 2000 m es tierra baja, y 1000 o 1600 mm de lluvia están "
        "en la franja media.",
    ),
    "R4": Text(
        "Where BCR0001 applies, mineral soil changes by default. If over 10% is disturbed, the loss falls on the "
        "stratum's start. The yearly rate, at most 0.8 t C/ha and possibly negative, runs for the 20 calendar years "
        "that follow, by time within each. Organic and wetland soils have none.",
        "Donde aplica BCR0001, el suelo mineral cambia por defecto. Si se perturba más del 10 %, la pérdida cae en "
        "el inicio del estrato. La tasa anual, de 0,8 t C/ha como máximo y que puede ser negativa, corre los 20 años "
        "calendario siguientes, según el tiempo en cada uno. Los suelos orgánicos y de humedal no la tienen.",
    ),
    "R5": Text(
        "Under BCR0004 and BCR0007 each pool is estimated alone, at 95%. A gain with over 10% uncertainty counts at "
        "its lower limit, down to zero, and a loss at its mean. A stratum that never measured a pool has no change "
        "in it.",
        "Bajo BCR0004 y BCR0007 cada depósito se estima por separado, al 95 %. Una ganancia con más de 10 % de "
        "incertidumbre cuenta en su límite inferior, hasta cero, y una pérdida en su promedio. Un estrato que nunca "
        "midió un depósito no tiene cambio en él.",
    ),
    "R6": Text(
        "Under BCR0004, if the closing campaign has no soil samples in restoration strata, each gains 0.5 t C/ha a "
        "year for 20 years from its start.",
        "Bajo BCR0004, si la campaña de cierre no tiene muestras de suelo en los estratos de restauración, cada uno "
        "gana 0,5 t C/ha al año durante 20 años desde su inicio.",
    ),
    "R7": Text(
        "Fires in restoration strata follow ruling C7 under BCR0007, and AR-TOOL08 under the other three, which cite "
        "it.",
        "Los incendios en estratos de restauración siguen el criterio C7 bajo BCR0007, y AR-TOOL08 bajo las otras "
        "tres, que la citan.",
    ),
    "R8": Text(
        "Baseline removals and displacement come from their tables, or are zero by a declaration that BCR0001 15.1 "
        "and 15.3 allow it. Failing both, a draft takes zero and no final report is made.",
        "Las remociones de línea base y el desplazamiento salen de sus tablas, o valen cero por una declaración de "
        "que BCR0001 15.1 y 15.3 lo permiten. Sin ninguna de las dos, el borrador toma cero y no se emite informe "
        "final.",
    ),
    "R9": Text(
        "Where BCR0001 applies, measured shrubs, dead wood and litter are each estimated at 90% and discounted by "
        "Table 4. Shrubs without quadrats come from crown cover at both ends of the period. It has no method for "
        "soil samples, herbs or aquatic plants, which do not count.",
        "Donde aplica BCR0001, los arbustos, la madera muerta y la hojarasca medidos se estiman cada uno al 90 % y "
        "se descuentan con la Tabla 4. Los arbustos sin cuadrantes salen de la cobertura de copa en ambos extremos "
        "del periodo. No tiene método para muestras de suelo, herbáceas ni plantas acuáticas, que no cuentan.",
    ),
    "R10": Text(
        "AR-TOOL08's 5% threshold is taken over the restoration area. Fires that reach it only in a later period of "
        "the same year are charged in that one. A fuel or combustion factor given for the fire replaces the tool's "
        "default, and stands under three years old take its highest.",
        "El umbral del 5 % de AR-TOOL08 se toma sobre el área de restauración. Los incendios que solo lo alcanzan en "
        "un periodo posterior del mismo año se cargan en ese. El combustible o el factor de combustión dado para el "
        "incendio reemplaza el de la herramienta, y los rodales de menos de tres años toman su valor más alto.",
    ),
    "R11": Text(
        "BCR0007 Eq. 14 gives baseline emissions of restoration strata from fire and lost wetland, but Eq. 24 does "
        "not use them. They are reported and earn nothing.",
        "BCR0007 Ec. 14 da las emisiones de línea base de los estratos de restauración por incendios y pérdida de "
        "humedal, pero la Ec. 24 no las usa. Se informan y no generan créditos.",
    ),
    "R12": Text(
        "A boreal climate is not marked dry or moist, as BCR0001 Tables 8 and 9 need. The higher factor is taken, "
        "which leaves less to gain.",
        "El clima boreal no se distingue en seco o húmedo, como piden las Tablas 8 y 9 de BCR0001. Se toma el factor "
        "más alto, que deja menos por ganar.",
    ),
    "R13": Text(
        "Soil disturbed before the project's start still bears its loss, in the first vintage.",
        "El suelo perturbado antes del inicio del proyecto carga igualmente su pérdida, en la primera vigencia.",
    ),
    "R14": Text(
        "Land lost from a restoration stratum emits all its carbon in that period, at no less than the closing "
        "campaign's measured stock, and is left out of the stratum's area afterwards. This holds under all four "
        "methodologies.",
        "El área que pierde un estrato de restauración emite todo su carbono en ese periodo, no menos que la "
        "existencia medida en la campaña de cierre, y después se excluye del área del estrato. Vale para las cuatro "
        "metodologías.",
    ),
}
