"""How misprints in the four texts are read."""

from ..schema.text import Text

RULINGS: dict[str, Text] = {
    "M1": Text(
        "The loss rate is ln(A1/A2) a year. BCR0007 Eq. 27 and 29, BCR0003 11.2.2 and BCR0004 16.3.2 and 16.3.4 "
        "print ln(A2/A1), which is negative for a loss. Where cover grew, the rate is zero.",
        "La tasa de pérdida es ln(A1/A2) por año. BCR0007 Ec. 27 y 29, BCR0003 11.2.2 y BCR0004 16.3.2 y 16.3.4 "
        "imprimen ln(A2/A1), que es negativo cuando hay pérdida. Si la cobertura aumentó, la tasa es cero.",
    ),
    "M2": Text(
        "Net removals are actual less baseline less leakage, as in BCR0001 Eq. 22. BCR0007 Eq. 24 prints the first "
        "two the other way round.",
        "Las remociones netas son las reales menos la línea base menos las fugas, como en BCR0001 Ec. 22. BCR0007 "
        "Ec. 24 imprime las dos primeras al revés.",
    ),
    "M3": Text(
        "Biomass and soil emissions are added, as in BCR0004 16.5. Its 18.5.2 prints a minus sign.",
        "Las emisiones de la biomasa y del suelo se suman, como en BCR0004 16.5. Su sección 18.5.2 imprime una resta.",
    ),
    "M4": Text(
        "Each chosen pool counts once. BCR0007 Eq. 6 and 12 both hold litter, and neither holds the non-tree roots "
        "of Eq. 4.",
        "Cada depósito elegido cuenta una vez. Las Ec. 6 y 12 de BCR0007 incluyen ambas la hojarasca, y ninguna las "
        "raíces no arbóreas de la Ec. 4.",
    ),
    "M5": Text(
        "The sample size is n = (t/ε)² (Σ W S)². BCR0007 Eq. 1 prints the standard deviation twice.",
        "El tamaño de muestra es n = (t/ε)² (Σ W S)². BCR0007 Ec. 1 imprime dos veces la desviación estándar.",
    ),
    "M6": Text(
        "The quadratic mean diameter is √(ΣD²/n). BCR0004 16.2.3 prints n outside the root.",
        "El diámetro cuadrático medio es √(ΣD²/n). BCR0004 16.2.3 imprime n fuera de la raíz.",
    ),
    "M7": Text(
        "Sandy soil in a warm temperate moist climate holds 34 t C/ha, as in BCR0003 Table 3 and IPCC. BCR0001 Table "
        "7 prints 3.",
        "El suelo arenoso en clima templado cálido húmedo tiene 34 t C/ha, como en la Tabla 3 de BCR0003 y en el "
        "IPCC. La Tabla 7 de BCR0001 imprime 3.",
    ),
    "M8": Text(
        "Eligibility looks five years before the start, as BCR0007's Spanish text says. Its English 8.1.2, and "
        "BCR0001 9, print five years after.",
        "La elegibilidad se evalúa cinco años antes del inicio, como dice el texto en español de BCR0007. Su versión "
        "inglesa (8.1.2) y BCR0001 9 imprimen cinco años después.",
    ),
    "M9": Text(
        "The palm equation of BCR0007 Table 8 gives tonnes, though the table says kg. A palm of 20 cm and 15 m still "
        "comes to only 5.8 kg, so its use is a finding.",
        "La ecuación de palmas de la Tabla 8 de BCR0007 da toneladas, aunque la tabla dice kg. Aun así, una palma de "
        "20 cm y 15 m da solo 5,8 kg, por lo que usarla es un hallazgo.",
    ),
    "M10": Text(
        "Trees count in the project's stock change, as in BCR0004 16.7. The sum in its 16.7.2 omits them.",
        "Los árboles cuentan en el cambio de existencias del proyecto, como en BCR0004 16.7. La suma de 16.7.2 los "
        "omite.",
    ),
    "M11": Text(
        "Soil carbon in t/ha is carbon % × g/cm3 × cm, and plot size is in m2. The units printed in BCR0001 Eq. 23, "
        "BCR0007 Eq. 11 and BCR0004 16.4.2 do not balance.",
        "El carbono del suelo en t/ha es % de carbono × g/cm3 × cm, y el tamaño de parcela va en m2. Las unidades "
        "impresas en BCR0001 Ec. 23, BCR0007 Ec. 11 y BCR0004 16.4.2 no cuadran.",
    ),
    "M12": Text(
        "The merged cells for wetland soils in BCR0003 Table 3 read: boreal 146, cold temperate 87, warm temperate "
        "88 and tropical 86 t C/ha.",
        "Las celdas combinadas de suelos de humedal en la Tabla 3 de BCR0003 se leen: boreal 146, templado frío 87, "
        "templado cálido 88 y tropical 86 t C/ha.",
    ),
    "M13": Text(
        "Leakage is the increase in the leakage zone's emissions, as in BCR0003 13.1.4.2 and BCR0004 18.5.2. BCR0007 "
        "Eq. 25, 32 and 34, and the other two texts' ex-ante equations, deduct its usual emissions too. This "
        "reading favours the project, so the net is given both ways; `carbon.leakage_reading` chooses.",
        "Las fugas son el aumento de las emisiones del área de fugas, como en BCR0003 13.1.4.2 y BCR0004 18.5.2. Las "
        "Ec. 25, 32 y 34 de BCR0007, y las ecuaciones ex ante de los otros dos textos, descuentan también sus "
        "emisiones habituales. Esta lectura favorece al proyecto, así que el neto se da de ambas formas; se elige "
        "con `carbon.leakage_reading`.",
    ),
    "M14": Text(
        "Default soil gains run for 20 years, as BCR0001's prose and AR-TOOL16 say. The strict inequalities of its "
        "Eq. 19 would give 19.",
        "Las ganancias del suelo por defecto duran 20 años, como dicen el texto de BCR0001 y AR-TOOL16. Las "
        "desigualdades estrictas de su Ec. 19 darían 19.",
    ),
}
