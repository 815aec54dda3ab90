"""Botanical names as field teams write them, reduced to what a reference table can match."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ...schema.text import fold

_DOUBTS = {"cf", "cfr", "aff"}
_BELOW_SPECIES = {"subsp", "ssp", "var", "x"}
_UNNAMED = re.compile(r"(spp?|nn|ni|indet[a-z]*|unknown|unidentified|desconocid[oa]|mor(f|ph)o[a-z]*)?(\d.*)?")
_FAMILY_ENDING = "aceae"


@dataclass(frozen=True)
class Taxon:
    """A name as far as it is known, in lower case. A part that is not known is empty."""

    family: str = ""
    genus: str = ""
    epithet: str = ""
    variety: str = ""
    """What follows subsp., var. or a hybrid's ×."""
    doubted: str = ""
    """`genus` or `epithet`: the first part that cf., aff. or a question mark puts in doubt."""

    def certain(self) -> "Taxon":
        """Without the parts in doubt."""
        if not self.doubted:
            return self
        return Taxon(self.family, "" if self.doubted == "genus" else self.genus)


@lru_cache(maxsize=2**15)
def _words(written: str | None) -> tuple[str, ...]:
    marked = re.sub(r"([^\s_?]+)\s*\?", r"cf \1", (written or "").replace("×", " x "))
    without_authors = re.sub(r"\([^)]*\)", " ", marked)
    return tuple(fold(without_authors.replace("-", "")).split("_"))


def _named(word: str) -> str:
    return "" if _UNNAMED.fullmatch(word) else word


def read_taxon(species: str | None, family: str | None = None, genus: str | None = None) -> Taxon:
    """`species` is a full name, or only the epithet when `genus` is given. Authors' names are ignored."""
    words, genus_words = _words(species), _words(genus)
    if genus and words[: len(genus_words)] != genus_words:
        words = genus_words + words
    families = [_named(word) for word in _words(family) if word not in _DOUBTS]
    families += [word for word in words if word.endswith(_FAMILY_ENDING)]
    known_family = next(filter(None, families), "")
    parts: list[str] = []
    doubted = variety = ""
    for position, word in enumerate(words):
        if word in _DOUBTS:
            doubted = doubted or ("epithet" if parts else "genus")
        elif len(parts) == 2:
            if word in _BELOW_SPECIES:
                variety = "".join(words[position + 1 : position + 2])
                break
        elif not _named(word) or word.endswith(_FAMILY_ENDING):
            break
        elif word != "x":
            parts.append(word)
    return Taxon(known_family, *(*parts, "", "")[:2], variety=variety, doubted=doubted)
