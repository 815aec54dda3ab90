"""Biodiversity by group and season, against the baseline (BCR0004 17.1 and 18.7)."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from ...schema.findings import Check, Finding
from ...schema.period_data import PeriodData
from ...schema.plan_results import Community, Diversity, Species
from ...schema.text import Text, fold
from .diversity import rarefied_richness, shannon, simpson
from .records import Record, grouped_by, oldest_period_first, sources, until_period_end
from .species_names import species_name

# Worst first.
THREATENED = ("extinct", "extinct_in_the_wild", "critically_endangered", "endangered", "vulnerable")
_INVASIVE = {"invasive", "widespreadinvasive", "invasora", "invasor", "invasoraampliamentedistribuida"}
_DATABASE_COLUMNS = ("basis", "point", "sample", "habitat", "protocol", "latitude", "longitude", "datum")

NO_NAME = Check(
    "occurrence_without_name",
    "error",
    Text("The record names no taxon.", "El registro no nombra ningún taxón."),
    Text("Fill in `scientificName` or `species`.", "Complete `nombre científico` o `especie`."),
)
UNIDENTIFIED = Check(
    "not_identified_to_species",
    "warning",
    Text(
        '"{written}" is not a species, so the record is left out of the indices.',
        '"{written}" no es una especie, por lo que el registro queda fuera de los índices.',
    ),
    Text(
        'Give its scientific name, or number it as a morphospecies: "Genus sp. 1".',
        'Indique su nombre científico, o numérela como morfoespecie: "Género sp. 1".',
    ),
)
NOT_A_SPECIES = Check(
    "status_not_of_a_species",
    "error",
    Text('"{species}" is not the name of a species.', '"{species}" no es el nombre de una especie.'),
    Text("Give the genus and the epithet.", "Indique el género y el epíteto."),
)
UNCOUNTED = Check(
    "occurrences_without_count",
    "note",
    Text(
        "{count} records give no number of individuals, and count as one each.",
        "{count} registros no indican el número de individuos, y cuentan como uno cada uno.",
    ),
    Text("Fill in `individualCount` where it is known.", "Complete `individuos` donde se conozca."),
)
INCOMPLETE = Check(
    "occurrences_incomplete",
    "note",
    Text(
        "{count} records leave this blank; BCR0004 18.7(e) or Darwin Core asks for it.",
        "{count} registros dejan esto en blanco; lo pide BCR0004 18.7(e) o Darwin Core.",
    ),
    Text("Fill it in. The indices do not depend on it.", "Complételo. Los índices no dependen de ello."),
)
TWO_SEASONS = Check(
    "month_in_two_seasons",
    "error",
    Text("Month {month} is listed more than once.", "El mes {month} aparece más de una vez."),
    Text("Give each month to one season.", "Asigne cada mes a una sola temporada."),
)


@dataclass
class _Survey:
    """One group's records in one season, in the baseline or in the period."""

    records: list[Record] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)

    def individuals(self, species: str) -> int | None:
        return self.counts[species] if self.counts else None

    def share_pct(self, species: str) -> float | None:
        return 100 * self.counts[species] / self.counts.total() if self.counts else None

    def diversity(self, other: "_Survey") -> Diversity | None:
        if not self.counts:
            return None
        counts = self.counts.values()
        common_size = min(self.counts.total(), other.counts.total())
        return Diversity(
            individuals=sum(counts),
            richness=len(counts),
            shannon=shannon(counts),
            simpson=simpson(counts),
            rarefied_richness=rarefied_richness(counts, common_size) if common_size else None,
        )


def biodiversity(data: PeriodData) -> tuple[list[Community], list[Species], list[Finding]]:
    settings = data.settings.compliance.biodiversity
    baseline_until = settings.baseline_until or data.settings.project.start_date - dt.timedelta(days=1)
    used = until_period_end(data, "occurrences").filter(
        (pl.col("date") <= baseline_until) | (pl.col("date") >= data.period.start),
        pl.col("presence").ne_missing("absent") & pl.col("individuals").ne_missing(0),
    )
    records, findings = _identified(used)
    listed, status_findings = _status_by_species(data)
    months = Counter(month for season in settings.seasons.values() for month in season)
    twice = [month for month, times in months.items() if times > 1]
    findings += [TWO_SEASONS.in_settings("compliance.biodiversity.seasons", month=month) for month in twice]

    season_of = {month: season for season, its_months in settings.seasons.items() for month in its_months}
    groups = _one_spelling(record["group"] or record["taxon_class"] for record in records)
    seasons = _one_spelling(record["season"] or season_of.get(record["date"].month) for record in records)
    surveys: dict[tuple[str | None, str | None], tuple[_Survey, _Survey]] = {}
    for record, group, season in zip(records, groups, seasons, strict=True):
        if (group, season) not in surveys:
            surveys[group, season] = _Survey(), _Survey()
        survey = surveys[group, season][record["date"] > baseline_until]
        survey.records.append(record)
        survey.counts[record["name"]] += record["individuals"] or 1

    communities, species = [], []
    noted = {name: _status_in_records(same) for name, same in grouped_by(records, lambda row: row["name"]).items()}
    for group, season in sorted(surveys, key=lambda key: (fold(key[0] or ""), fold(key[1] or ""))):
        baseline, period = surveys[group, season]
        both = baseline.records + period.records
        communities.append(
            Community(
                group=group,
                season=season,
                baseline=baseline.diversity(period),
                period=period.diversity(baseline),
                sources=sources("occurrences", both),
            )
        )
        for name, same in sorted(grouped_by(both, lambda row: row["name"]).items()):
            status = listed.get(name, {})
            threat = status.get("threat") or noted[name]["threat"]
            species.append(
                Species(
                    group=group,
                    season=season,
                    species=name,
                    baseline_individuals=baseline.individuals(name),
                    baseline_pct=baseline.share_pct(name),
                    individuals=period.individuals(name),
                    abundance_pct=period.share_pct(name),
                    threat=threat,
                    threatened=threat in THREATENED,
                    endemic=bool(status.get("endemic")),
                    invasive=bool(status.get("invasive")) or noted[name]["invasive"],
                    role=status.get("role"),
                    sources=sources("occurrences", same) + sources("species_status", [status] if status else []),
                )
            )
    return communities, species, findings + status_findings + _notes(used)


def _identified(occurrences: pl.DataFrame) -> tuple[list[Record], list[Finding]]:
    """The records that reach a species, each with its `name`."""
    rows = occurrences.with_columns(written=pl.coalesce("species", "scientific_name"))
    spellings = rows.select("written", "taxon_rank").rows()
    names = {spelling: spelling[0] and species_name(*spelling) for spelling in set(spellings)}
    rows = rows.with_columns(name=pl.Series([names[spelling] for spelling in spellings], dtype=pl.String))
    blank, unnamed = pl.col("written").is_null(), pl.col("name").is_null()
    findings = NO_NAME.on_rows(rows.filter(blank), "occurrences", "scientific_name")
    findings += UNIDENTIFIED.on_rows(rows.filter(unnamed & ~blank), "occurrences", "scientific_name")
    return rows.filter(~unnamed).drop(_DATABASE_COLUMNS).to_dicts(), findings


def _status_by_species(data: PeriodData) -> tuple[dict[str, Record], list[Finding]]:
    latest, findings = {}, []
    for record in oldest_period_first(data, "species_status"):
        if name := species_name(record["species"]):
            latest[name] = record
        else:
            findings.append(NOT_A_SPECIES.on_record(record, "species_status", "species"))
    return latest, findings


def _status_in_records(records: list[Record]) -> Record:
    """What a species' own Darwin Core records say of it."""
    threats = sorted({record["threat"] for record in records} - {None})
    worst = [threat for threat in THREATENED if threat in threats] + threats
    degrees = {fold(degree).replace("_", "") for degree in {record["establishment"] or "" for record in records}}
    return {"threat": worst[0] if worst else None, "invasive": bool(degrees & _INVASIVE)}


def _one_spelling(labels: Iterable[str | None]) -> list[str | None]:
    """`Aves` and `aves` are one group, shown as first written."""
    written = list(labels)
    first: dict[str, str] = {}
    shown = {label: first.setdefault(fold(label), label) for label in dict.fromkeys(written) if label is not None}
    return [None if label is None else shown[label] for label in written]


def _notes(occurrences: pl.DataFrame) -> list[Finding]:
    checks = {"individuals": UNCOUNTED} | dict.fromkeys(_DATABASE_COLUMNS, INCOMPLETE)
    return [
        check.finding({"count": blanks}, table="occurrences", column=column)
        for column, check in checks.items()
        if (blanks := occurrences[column].null_count())
    ]
