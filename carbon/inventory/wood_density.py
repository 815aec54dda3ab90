"""Wood density from a reference table, by species, genus or family."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

import polars as pl

from ...schema.inventory_results import DensityOrigin
from .taxa import Taxon, read_taxon


class Match(NamedTuple):
    wood_density: float
    rank: DensityOrigin


Record = tuple[Taxon, float]


def _mean_of_species(records: Iterable[Record]) -> float:
    """Each species counts once, however many records it has. `fmean` is exact, so order does not matter."""
    by_species: dict[str, list[float]] = defaultdict(list)
    for taxon, density in records:
        by_species[taxon.epithet].append(density)
    return fmean(map(fmean, by_species.values()))


def _mean_of_genera(records: Iterable[Record]) -> float:
    by_genus: dict[str, list[Record]] = defaultdict(list)
    for record in records:
        by_genus[record[0].genus].append(record)
    return fmean(map(_mean_of_species, by_genus.values()))


class DensityReference:
    """The `wood_densities` table. Records average to species, species to genera, and genera to families."""

    def __init__(self, table: pl.DataFrame) -> None:
        self._genera: dict[str, list[Record]] = defaultdict(list)
        self._families: dict[str, list[Record]] = defaultdict(list)
        self.unnamed_rows: list[int] = []
        """Positions of the rows that name no taxon, and so can match nothing."""
        rows = table.select("species", "family", "genus", "wood_density").iter_rows()
        for position, (species, family, genus, density) in enumerate(rows):
            taxon = read_taxon(species, family, genus).certain()
            if taxon.genus:
                self._genera[taxon.genus].append((taxon, density))
            if taxon.family:
                self._families[taxon.family].append((taxon, density))
            if not (taxon.genus or taxon.family):
                self.unnamed_rows.append(position)

    def match(self, taxon: Taxon, *, strict: bool) -> Match | None:
        """The mean at the closest rank that the table has (ruling F1)."""
        if strict:
            taxon = taxon.certain()
        congeners = [
            (other, density)
            for other, density in self._genera.get(taxon.genus, ())
            if not (strict and taxon.family and other.family not in ("", taxon.family))
        ]
        same_species = [record for record in congeners if taxon.epithet and record[0].epithet == taxon.epithet]
        same_variety = [record for record in same_species if record[0].variety == taxon.variety]
        if closest := same_variety or (same_species if not (strict and taxon.variety) else []):
            return Match(fmean(density for _, density in closest), "species")
        if congeners:
            return Match(_mean_of_species(congeners), "genus")
        if taxon.family in self._families:
            return Match(_mean_of_genera(self._families[taxon.family]), "family")
        return None
