"""The monitoring plan's records. None is needed for credits; each answers an item of the compliance checklist."""

from dataclasses import replace

from ..columns import Column, Table
from ..text import Text
from .shared import AREA_HA, DATE, PERIOD, SOURCE, SPECIES, STRATUM, described


def _words(name: str, spanish: str, description: str, *aliases: str, required: bool = False) -> Column:
    return Column(name, "text", Text(name.replace("_", " "), spanish), description, required=required, aliases=aliases)


def _choice(name: str, spanish: str, description: str, choices: dict[str, tuple[str, ...]]) -> Column:
    return Column(name, "choice", Text(name.replace("_", " "), spanish), description, required=True, choices=choices)


def _optional(column: Column, default: str | None = None) -> Column:
    return replace(column, required=False, default=default)


# fmt: off
_ACTIVITY = replace(_words("activity", "actividad", "As `activities` lists it.", "activity id", "id actividad",
                           required=True), refers_to="activities")
_ALTERNATIVE = replace(_words("alternative", "alternativa", "As `alternatives` lists it.", required=True),
                       refers_to="alternatives")
_NAME = _words("name", "nombre", "What it is, in a few words.", required=True)
_EVIDENCE = _words("evidence", "evidencia", "The documents that support it.", "soportes", "documentos de soporte")
_RESPONSIBLE = _words("responsible", "responsable", "Who answers for it, and in what role.")
_METHOD = _words("method", "metodología", "How it is monitored.", "método")
_FREQUENCY = _words("frequency", "frecuencia", "How often it is monitored.")
_WATCHED_BY = _words("indicator", "indicador", "What is measured to follow it.")
_OUTCOME = _words("result", "resultado", "What monitoring found in the period.")
_CORRECTIVE_ACTION = _words("corrective_action", "acción correctiva", "What was done about it.", "medida correctiva")
_LOT = _words("lot", "lote", "The planted lot's id in the GIS.", required=True)
_LATITUDE = Column("latitude", "number", Text("latitude", "latitud"), "WGS 84.", "degrees", minimum=-90, maximum=90,
                   aliases=("lat", "decimalLatitude"))
_LONGITUDE = Column("longitude", "number", Text("longitude", "longitud"), "WGS 84.", "degrees",
                    minimum=-180, maximum=180, aliases=("lon", "decimalLongitude"))
_LEVELS = {"low": ("baja", "bajo"), "medium": ("media", "medio"), "high": ("alta", "alto")}
_THREAT = Column("threat", "choice", Text("threat category", "categoría de amenaza"), "Red List category.",
                 aliases=("iucnRedListCategory", "IUCN", "UICN", "amenaza"), choices={
    "extinct": ("extinta", "EX"),
    "extinct_in_the_wild": ("extinta en estado silvestre", "EW"),
    "critically_endangered": ("en peligro crítico", "CR"),
    "endangered": ("en peligro", "EN"),
    "vulnerable": ("vulnerable", "VU"),
    "near_threatened": ("casi amenazada", "NT"),
    "least_concern": ("preocupación menor", "LC"),
    "data_deficient": ("datos insuficientes", "DD"),
    "not_evaluated": ("no evaluada", "NE"),
})

ACTIVITIES = Table(
    "activities", Text("activities", "actividades"), "What the project does (BCR0003 10, BCR0004 13, BCR0007 11).",
    key=("activity",), scope="date",
    columns=(
        replace(_ACTIVITY, description="The activity's id.", refers_to=None),
        _NAME,
        replace(DATE, description="The day on which it starts.", aliases=("start date", "fecha de inicio", "inicio")),
        Column("end_date", "date", Text("end date", "fecha de fin"), "The day on which it is planned to end."),
        _words("addresses", "causa atendida", "The cause of land-use change, or the removal, that it acts on."),
        _words("consultation", "consulta", "How it was agreed with those whom it concerns."),
        _RESPONSIBLE,
    ),
)

INDICATORS = Table(
    "indicators", Text("indicators", "indicadores"),
    "Each activity's indicators in each period (BCR0003 Table 5, BCR0004 Table 9).",
    key=("period", "activity", "indicator"), scope="period",
    columns=(
        PERIOD,
        _ACTIVITY,
        _words("indicator", "indicador", "The indicator's id.", "indicator id", "id indicador", required=True),
        _NAME,
        _optional(_choice("type", "tipo", "What it measures.",
                          {"result": ("resultado",), "product": ("producto", "output"), "impact": ("impacto",)})),
        Column("goal", "number", Text("goal", "meta"), "The expected value.", required=True),
        Column("goal_date", "date", Text("goal date", "fecha de la meta"),
               "When the goal is due; the period's end when blank."),
        _optional(_choice("direction", "sentido", "Whether the goal is a floor or a ceiling.",
                          {"at_least": ("al menos", "mínimo"), "at_most": ("como máximo", "máximo")}), "at_least"),
        Column("cumulative", "boolean", Text("cumulative", "acumulado"),
               "The results of all periods so far add up to the goal.", default=False),
        _words("unit", "unidad", "Of the goal and the result.", "unidad de medida"),
        Column("result", "number", Text("result", "resultado"), "The value in this period alone."),
        _METHOD, _FREQUENCY, _RESPONSIBLE, _EVIDENCE,
        _words("remarks", "observaciones", "Anything that a verifier should know."),
    ),
)

RISKS = Table(
    "risks", Text("risks", "riesgos"), "Risks to permanence, assessed in each period (BCR0003 13.1.3, BCR0004 18.4).",
    key=("period", "risk"), scope="period",
    columns=(
        PERIOD,
        _words("risk", "riesgo", "The risk, in a few words.", required=True),
        _choice("category", "categoría", "`ownership`: people do not make the project's activities their own.", {
            "fire": ("incendios", "incendio"),
            "flood": ("inundaciones", "inundación"),
            "land_tenure": ("tenencia de la tierra", "tenencia"),
            "stakeholder_conflict": ("conflictos entre actores",),
            "ownership": ("falta de apropiación", "apropiación"),
            "governance": ("gobernanza",),
            "other": ("otro", "otra"),
        }),
        _optional(_choice("likelihood", "probabilidad", "The holder's judgement.", _LEVELS)),
        _optional(_choice("severity", "gravedad", "The holder's judgement.", _LEVELS)),
        _words("mitigation", "mitigación", "What lessens it.", "medida de mitigación"),
        _WATCHED_BY,
        _words("reporting", "reporte", "How, and to whom, it is reported."),
        _OUTCOME,
    ),
)

EFFECTS = Table(
    "effects", Text("effects", "efectos"), "Socio-environmental effects of the activities (BCR0004 14 and 18.3).",
    key=("period", "activity", "effect"), scope="period", aliases=("efectos socioambientales",),
    columns=(
        PERIOD,
        _ACTIVITY,
        _words("effect", "efecto", "The effect, in a few words.", required=True),
        _choice("sign", "carácter", "A negative effect needs a corrective action.",
                {"positive": ("positivo",), "negative": ("negativo",)}),
        _CORRECTIVE_ACTION, _WATCHED_BY, _METHOD, _FREQUENCY, _OUTCOME,
    ),
)

CAUSAL_CHAINS = Table(
    "causal_chains", Text("causal chains", "cadenas causales"),
    "How natural cover comes to be lost, in three links (BCR0003 9.7, BCR0004 12).",
    key=("chain",),
    columns=(
        _words("chain", "cadena", "The chain's id.", required=True),
        _words("underlying_cause", "causa subyacente", "What moves the agent to act."),
        _words("agent", "agente", "Who acts."),
        _words("direct_cause", "causa directa", "The action that removes natural cover.", required=True),
        described(_ACTIVITY, "The project activity that answers it.", required=False),
    ),
)

DRIVERS = Table(
    "drivers", Text("drivers", "motores"), "Drivers of transformation, for the MICMAC analysis (BCR0007 10).",
    key=("driver",), aliases=("motores de transformación",),
    columns=(_words("driver", "motor", "A short acronym, shown on the map.", "sigla", required=True), _NAME),
)

INFLUENCES = Table(
    "influences", Text("influences", "influencias"),
    "The direct influence matrix, one cell a row (BCR0007 Tables 4 and 5).",
    key=("driver", "influenced"),
    columns=(
        replace(_words("driver", "motor", "The driver that influences.", "from", "de", required=True),
                refers_to="drivers"),
        _words("influenced", "motor influido", "The driver that depends on it.", "to", "sobre", required=True),
        Column("score", "integer", Text("score", "calificación"), "0 none, 1 low, 2 moderate, 3 high.",
               required=True, minimum=0, maximum=3, aliases=("puntaje", "influence", "influencia")),
    ),
)

PLANTINGS = Table(
    "plantings", Text("plantings", "siembras"),
    "What was planted (BCR0001 Table 11). A later row of a lot and species is a replanting.",
    key=("lot", "species", "date"), scope="date",
    columns=(
        _LOT,
        described(SPECIES, "As `survival` names it.", required=True),
        described(DATE, "The day of planting."),
        STRATUM,
        described(AREA_HA, "The whole lot's area, the same in all its rows."),
        Column("planted", "integer", Text("trees planted", "árboles sembrados"), "Of this species, in the whole lot.",
               required=True, minimum=1, maximum=1e9, aliases=("sembrados", "plántulas")),
        Column("prepared_ha", "number", Text("site preparation", "área preparada"),
               "The part of the lot that was prepared for planting.", "ha", minimum=0, maximum=1e8),
        _LATITUDE, _LONGITUDE,
    ),
)

SURVIVAL = Table(
    "survival", Text("survival", "supervivencia"),
    "Counts of live planted trees: three months after planting, then yearly (BCR0001 16.2).",
    key=("lot", "species", "date"), scope="date", aliases=("sobrevivencia",),
    columns=(
        _LOT,
        described(SPECIES, "As `plantings` names it.", required=True),
        described(DATE, "The day of the count."),
        Column("alive", "integer", Text("trees alive", "árboles vivos"), "In the area counted.",
               required=True, minimum=0, maximum=1e9, aliases=("vivos",)),
        Column("counted_ha", "number", Text("area counted", "área contada"), "The whole lot when blank.", "ha",
               above=0, maximum=1e8),
    ),
)

DISTURBANCES = Table(
    "disturbances", Text("disturbances", "disturbios"),
    "Events that damaged the project's land (BCR0001 16.3). A fire also needs its row in `fires`.",
    key=("date", "stratum", "kind", "lot"), scope="date", aliases=("perturbaciones",),
    columns=(
        DATE,
        STRATUM,
        _choice("kind", "tipo", "What happened.", {
            "fire": ("incendio",), "pest": ("plaga",), "disease": ("enfermedad",), "windthrow": ("vendaval",),
            "flood": ("inundación",), "drought": ("sequía",), "grazing": ("pastoreo",), "felling": ("tala",),
            "other": ("otro",),
        }),
        described(_LOT, "The lot or place.", required=False),
        described(AREA_HA, "Area affected."),
        described(SPECIES, "The species affected."),
        _LATITUDE, _LONGITUDE, _CORRECTIVE_ACTION,
        _words("boundary_change", "cambio de límites", "How the project's boundary changed, if it did."),
    ),
)

OCCURRENCES = Table(
    "occurrences", Text("occurrences", "registros biológicos"),
    "Species records (BCR0004 17.1 and 18.7). Darwin Core's terms are accepted as headers.",
    key=("occurrence",), scope="date", aliases=("occurrence", "ocurrencias"),
    columns=(
        _words("occurrence", "registro", "The record's id.", "occurrenceID", "ID del registro biológico",
               required=True),
        replace(DATE, description="The day of the record.", aliases=("eventDate", "fecha del evento")),
        _words("scientific_name", "nombre científico", "With or without its author. Give this or `species`.",
               "scientificName"),
        _words("species", "especie", "The accepted name, as GBIF adds it; wins over `scientific_name`."),
        _words("taxon_rank", "categoría del taxón", "A rank above species keeps the record out of the indices.",
               "taxonRank"),
        Column("individuals", "integer", Text("individuals", "individuos"), "One when blank.", minimum=0, maximum=1e9,
               aliases=("individualCount", "número de individuos", "abundancia")),
        replace(_optional(_choice("presence", "presencia", "Absences are not counted.", {
            "present": ("presente", "detected"), "absent": ("ausente", "notDetected"),
        }), "present"), aliases=("occurrenceStatus", "estado del registro biológico")),
        _words("group", "grupo", "The group whose indices it joins, such as birds; `taxon_class` when blank."),
        _words("taxon_class", "clase", "Taxonomic class.", "class"),
        _words("season", "temporada", "When blank, from `compliance.biodiversity.seasons`.", "época"),
        _THREAT,
        _words("establishment", "grado de establecimiento", "`invasive` or `widespreadInvasive` marks the species.",
               "degreeOfEstablishment"),
        _words("basis", "base del registro", "Such as HumanObservation.", "basisOfRecord"),
        _words("point", "punto", "The sampling point.", "locationID"),
        _words("sample", "muestra", "The sample or visit.", "eventID"),
        _words("habitat", "hábitat", "The type of wetland.", "tipo de humedal"),
        _words("protocol", "protocolo", "The type of sampling.", "samplingProtocol", "protocolo de muestreo"),
        _LATITUDE, _LONGITUDE,
        _words("datum", "datum geodésico", "Of the coordinates.", "geodeticDatum"),
    ),
)

SPECIES_STATUS = Table(
    "species_status", Text("species status", "estado de las especies"),
    "Species of concern (BCR0004 17.1). A row holds from its period until the species' next row.",
    key=("period", "species"), scope="period",
    columns=(
        PERIOD,
        described(SPECIES, "Scientific name.", required=True),
        _THREAT,
        Column("endemic", "boolean", Text("endemic", "endémica"), "Found only in the region.", default=False),
        Column("invasive", "boolean", Text("invasive", "invasora"), "Alien and spreading.", default=False),
        _optional(_choice("role", "función", "Why the project follows it.", {
            "bioindicator": ("bioindicadora",), "flagship": ("bandera",), "umbrella": ("sombrilla",),
        })),
        SOURCE,
    ),
)

CONSERVATION_VALUES = Table(
    "conservation_values", Text("conservation values", "valores de conservación"),
    "High conservation values and their state in each period (BCR0004 17.1).",
    key=("period", "value"), scope="period", aliases=("HCV", "AVC"),
    columns=(
        PERIOD,
        _words("value", "valor", "The value, in a few words.", required=True),
        _choice("category", "categoría", "HCV 1 to 4, in this order.", {
            "species_diversity": ("diversidad de especies", "HCV 1", "HCV1", "AVC 1", "AVC1"),
            "landscapes": ("paisajes", "HCV 2", "HCV2", "AVC 2", "AVC2"),
            "habitats": ("hábitats", "HCV 3", "HCV3", "AVC 3", "AVC3"),
            "ecosystem_services": ("servicios ecosistémicos", "HCV 4", "HCV4", "AVC 4", "AVC4"),
        }),
        _words("attributes", "atributos", "What places it in the category."),
        _words("objective", "objetivo", "What the project means to achieve for it."),
        _optional(_choice("trend", "tendencia", "Against the baseline.",
                          {"improving": ("mejora",), "stable": ("estable",), "declining": ("empeora",)})),
    ),
)

PRESSURES = Table(
    "pressures", Text("pressures", "presiones"), "Pressures on biodiversity in each period (BCR0004 17.2).",
    key=("period", "pressure"), scope="period",
    columns=(
        PERIOD,
        _words("pressure", "presión", "The pressure, in a few words.", required=True),
        _choice("category", "categoría", "One of the five of the Convention on Biological Diversity.", {
            "habitat_loss": ("pérdida de hábitat",), "climate_change": ("cambio climático",),
            "pollution": ("contaminación",), "overexploitation": ("sobreexplotación",),
            "invasive_species": ("especies invasoras",),
        }),
        _words("effect", "efecto", "What it does to which groups or species."),
        replace(_words("value", "valor", "The conservation value that it threatens."), refers_to="conservation_values"),
        _words("measure", "medida", "What avoids or lessens it."),
    ),
)

ALTERNATIVES = Table(
    "alternatives", Text("alternatives", "alternativas"),
    "Land uses that could be the baseline (additionality step 1).",
    key=("alternative",),
    columns=(
        replace(_ALTERNATIVE, description="The land use, in a few words.", refers_to=None),
        _choice("kind", "tipo", "`project` is the project's own activity, without carbon credits; list it once.", {
            "continuation": ("continuación",), "project": ("proyecto",), "other": ("otra", "otro"),
        }),
        Column("lawful", "boolean", Text("lawful", "legal"), "It complies with every mandatory rule.", required=True),
        Column("unenforced_pct", "number", Text("unenforced", "incumplimiento"),
               "If unlawful: the share of the smallest administrative unit around the project where the rule is "
               "broken.", "%", minimum=0, maximum=100),
        _EVIDENCE,
    ),
)

BARRIERS = Table(
    "barriers", Text("barriers", "barreras"), "One row for each barrier and each alternative that it prevents.",
    key=("barrier", "alternative"),
    columns=(
        _words("barrier", "barrera", "The barrier, in a few words.", required=True),
        _ALTERNATIVE,
        _choice("category", "categoría", "BCR0001 lists all eight; BCR0003 and BCR0004 the first four.", {
            "investment": ("inversión",), "institutional": ("institucional",), "social": ("social",),
            "land_tenure": ("tenencia de la tierra", "tenencia"), "technological": ("tecnológica",),
            "tradition": ("tradición",), "ecological": ("ecológica",), "market": ("mercado",),
        }),
        _EVIDENCE,
    ),
)

CASH_FLOWS = Table(
    "cash_flows", Text("cash flows", "flujos de caja"),
    "Money in and out of each alternative, for the investment analysis (BCR0001 11.2, BCR0004 11.2.1).",
    key=("alternative", "year", "kind", "item"), aliases=("flujo de caja",),
    columns=(
        _ALTERNATIVE,
        Column("year", "integer", Text("year", "año"), "Calendar years, or years from 0; the earliest is undiscounted.",
               required=True, minimum=0, maximum=2300),
        _choice("kind", "tipo", "The first two are paid and the others received. `revenue` includes subsidies.", {
            "investment": ("inversión",), "cost": ("costo",), "revenue": ("ingreso",),
            "carbon_revenue": ("ingreso por carbono",),
        }),
        _words("item", "concepto", "Tells apart amounts of one kind in one year."),
        Column("amount", "number", Text("amount", "monto"), "Never negative, and all in one currency.",
               required=True, minimum=0, maximum=1e18, aliases=("valor",)),
    ),
)

HOLDINGS = Table(
    "holdings", Text("holdings", "predios"),
    "Who holds the project's land in each period, for BCR0004's positive list (11.2.1 c).",
    key=("period", "holding"), scope="period",
    columns=(
        PERIOD,
        _words("holding", "predio", "The property.", required=True),
        _words("holder", "titular", "Its owner or holder; a code will do.", "propietario", required=True),
        described(AREA_HA, "The whole property, inside the project or not."),
        described(_EVIDENCE, "The proof of ownership or tenure."),
    ),
)
# fmt: on

TABLES = (
    ACTIVITIES,
    INDICATORS,
    RISKS,
    EFFECTS,
    CAUSAL_CHAINS,
    DRIVERS,
    INFLUENCES,
    PLANTINGS,
    SURVIVAL,
    DISTURBANCES,
    OCCURRENCES,
    SPECIES_STATUS,
    CONSERVATION_VALUES,
    PRESSURES,
    ALTERNATIVES,
    BARRIERS,
    CASH_FLOWS,
    HOLDINGS,
)
