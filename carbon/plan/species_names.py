"""One name for each species, however a record writes it."""

import re

from ...schema.text import fold

_DOUBTS = {"cf", "aff"}
_UNNAMED = {"sp", "spp", "indet", "morfo", "morfoespecie", "morphospecies"}
_RANKS_ABOVE_SPECIES = {
    *("kingdom", "phylum", "class", "order", "family", "subfamily", "tribe", "genus", "subgenus"),
    *("reino", "filo", "clase", "orden", "familia", "subfamilia", "tribu", "genero", "subgenero"),
}


def species_name(written: str, rank: str | None = None) -> str | None:
    """`Genus epithet`, or `Genus sp. 1` for a numbered morphospecies. None if it is not identified that far."""
    without_brackets = re.sub(r"\([^)]*\)", " ", written).replace("_", " ")
    words = [word for word in without_brackets.split() if fold(word) and fold(word) not in _DOUBTS]
    if len(words) < 2:
        return None
    genus, epithet = words[0].capitalize(), words[1]
    numbered = re.fullmatch(r"([a-z]+)_?0*(\d+)", fold(" ".join(words[1:])))
    if numbered and numbered[1] in _UNNAMED:
        return f"{genus} sp. {numbered[2]}"
    if fold(epithet) in _UNNAMED or fold(rank or "") in _RANKS_ABOVE_SPECIES:
        return None
    # A capital after a genus begins its author's name, as in "Ardea Linnaeus, 1758", unless nothing else follows.
    is_author = epithet.istitle() and len(words) > 2
    if is_author or not epithet.replace("-", "").isalpha():
        return None
    return f"{genus} {epithet.lower()}"
