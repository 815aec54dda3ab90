"""Rulings on time, plots, credits and quality control, which all four methodologies share."""

from ..schema.text import Text

RULINGS: dict[str, Text] = {
    "T1": Text(
        "A date stands for the moment its day begins, in years: the year plus the days gone over the days in that "
        "year. A period ends when the day after its last begins.",
        "Una fecha representa el momento en que empieza su día, en años: el año más los días transcurridos sobre los "
        "días de ese año. Un periodo termina cuando empieza el día siguiente al último.",
    ),
    "T2": Text(
        "Each limit of a period takes the nearest land-cover map, the earlier on a tie, within "
        "`carbon.map_tolerance_days` (183 unless set). The two maps must differ. Neighbouring periods share one, so "
        "no loss falls between them. If the first map is later than the start, the first period's loss is scaled up "
        "to cover the time since the start.",
        "Cada límite del periodo toma el mapa de coberturas más cercano, el anterior si hay empate, dentro de "
        "`carbon.map_tolerance_days` (183 si no se define). Los dos mapas deben ser distintos. Los periodos vecinos "
        "comparten uno, así que ninguna pérdida queda entre ellos. Si el primer mapa es posterior al inicio, la "
        "pérdida del primer periodo se aumenta en proporción para cubrir el tiempo desde el inicio.",
    ),
    "T3": Text(
        "The history runs, by the maps' real dates, from the one nearest 15 (BCR0003), 10 (BCR0004) or 5 (BCR0007) "
        "years before the start to the one nearest the start. It is a finding if it is over half a year short, or "
        "has too few dates.",
        "El periodo histórico va, según las fechas reales de los mapas, desde el más cercano a 15 (BCR0003), 10 "
        "(BCR0004) o 5 (BCR0007) años antes del inicio hasta el más cercano al inicio. Es un hallazgo si le falta "
        "más de medio año o tiene muy pocas fechas.",
    ),
    "T4": Text(
        "A vintage is a calendar year's part of the period. Fires and default soil terms belong to their own year; "
        "all else is shared out by time.",
        "Una vigencia es la parte de un año calendario que cae en el periodo. Los incendios y el suelo por defecto "
        "pertenecen a su propio año; lo demás se reparte según el tiempo.",
    ),
    "S1": Text(
        "Only live stems count, each over the area in which it was sampled. A listed plot without tree rows has no "
        "trees. One without quadrat, soil or transect rows was not sampled for that pool, and is left out of it.",
        "Solo cuentan los fustes vivos, cada uno sobre el área en que se muestreó. Una parcela listada sin filas de "
        "árboles no tiene árboles. Una sin filas de cuadrantes, suelo o transectos no se muestreó para ese depósito, "
        "y queda fuera de él.",
    ),
    "S2": Text(
        "Roots follow from each plot's above-ground tree biomass per hectare, not tree by tree: by Eq. 2 under "
        "BCR0007, and by BCR0001 Eq. 16 elsewhere. A plot without trees has none.",
        "Las raíces se obtienen de la biomasa aérea de árboles por hectárea de cada parcela, no árbol por árbol: con "
        "la Ec. 2 bajo BCR0007 y con BCR0001 Ec. 16 en las demás. Una parcela sin árboles no tiene raíces.",
    ),
    "S3": Text(
        "For each pool, a plot's quadrats give their total dry mass over their total area. Measured carbon replaces "
        "the carbon fraction, which is 0.37 for litter where BCR0001 applies.",
        "Para cada depósito, los cuadrantes de una parcela dan su masa seca total sobre su área total. El carbono "
        "medido reemplaza la fracción de carbono, que es 0,37 para la hojarasca donde aplica BCR0001.",
    ),
    "S4": Text(
        "A core is summed down to `carbon.soil_depth_cm`, cutting a layer that crosses it, and a plot is the mean of "
        "its cores. Depth not sampled is zero and a finding. A stratum's change covers only depths that all its "
        "cores sampled in both campaigns. BCR0007 Eq. 10 estimates bulk density only below 12% carbon, since it "
        "turns negative near 19%.",
        "Cada núcleo se suma hasta `carbon.soil_depth_cm`, recortando la capa que la cruza, y la parcela es el "
        "promedio de sus núcleos. La profundidad no muestreada vale cero y es un hallazgo. El cambio de un estrato "
        "solo cubre las profundidades que todos sus núcleos muestrearon en ambas campañas. BCR0007 Ec. 10 estima la "
        "densidad aparente solo con menos de 12 % de carbono, pues se vuelve negativa cerca del 19 %.",
    ),
    "S5": Text(
        "A plot's dead wood is π² Σ(d² × density) / (8 L), where L is the length of all its transects, empty ones "
        "too. Size classes are worked out apart, each over its own length, and added.",
        "La madera muerta de una parcela es π² Σ(d² × densidad) / (8 L), donde L es la longitud de todos sus "
        "transectos, incluidos los vacíos. Las clases de tamaño se calculan aparte, cada una sobre su longitud, y se "
        "suman.",
    ),
    "S6": Text(
        "One plot gives no variance, so a stratum with a single plot in a pool that counts is refused.",
        "Una sola parcela no da varianza, así que se rechaza el estrato que tenga una sola en un depósito que cuenta.",
    ),
    "S7": Text(
        "Intervals take no finite-population correction. They have as many degrees of freedom as there are plots "
        "less strata.",
        "Los intervalos no llevan corrección por población finita. Sus grados de libertad son el número de parcelas "
        "menos el de estratos.",
    ),
    "V1": Text(
        "A negative vintage earns nothing. It and any deficit carried in are made good from the period's positive "
        "vintages, oldest first, and the rest is carried on.",
        "Una vigencia negativa no genera créditos. Esa pérdida y el déficit anterior se compensan con las vigencias "
        "positivas del periodo, desde la más antigua, y el resto pasa al siguiente.",
    ),
    "V2": Text(
        "Credits are rounded down to whole tonnes, and the reserve up. `project.reserve_pct` is a setting because "
        "the registry has changed it: issuances show 15% until October 2022 and 20% since November 2023.",
        "Los créditos se redondean hacia abajo a toneladas enteras, y la reserva hacia arriba. `project.reserve_pct` "
        "es un ajuste porque el registro lo ha cambiado: las emisiones de créditos muestran 15 % hasta octubre de "
        "2022 y 20 % desde noviembre de 2023.",
    ),
    "V3": Text(
        "When a final period is corrected downward, its credits stay on record, and the excess joins the deficit "
        "that the next period must make good. No vintage falls below its record: what one lacks first comes off "
        "those that rose, earliest first. A final period's days never pass to another period.",
        "Cuando un periodo final se corrige a la baja, sus créditos siguen registrados, y el exceso se suma al "
        "déficit que debe compensar el periodo siguiente. Ninguna vigencia baja de lo registrado: lo que le falte se "
        "descuenta primero de las que subieron, empezando por la más antigua. Los días de un periodo final nunca pasan "
        "a otro periodo.",
    ),
    "Q1": Text(
        "The record review draws 10%, rounded up, of the records that the period uses in each field table. Any "
        "differing value makes a record wrong. If over 10% are wrong, the whole table is reviewed.",
        "La revisión de registros sortea el 10 %, redondeado hacia arriba, de los registros que el periodo usa en "
        "cada tabla de campo. Cualquier valor distinto hace erróneo el registro. Si más del 10 % son erróneos, se "
        "revisa toda la tabla.",
    ),
    "Q2": Text(
        "Automatic checks cover every record, but cannot see the paper forms, and so never replace the record review.",
        "Los controles automáticos cubren todos los registros, pero no ven los formularios de papel, y por eso nunca "
        "reemplazan la revisión.",
    ),
    "Q3": Text(
        "Under BCR0001 16.5.1, 10 to 20% of plots are measured again. A difference over 5% is an error, and if over "
        "5% of the measurements are errors, the sampling is repeated.",
        "Según BCR0001 16.5.1, se vuelve a medir del 10 al 20 % de las parcelas. Una diferencia mayor del 5 % es un "
        "error, y si más del 5 % de las mediciones lo son, se repite el muestreo.",
    ),
}
