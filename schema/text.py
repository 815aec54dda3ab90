"""Words that people read, in both of the product's languages."""

import datetime as dt
import unicodedata
from dataclasses import dataclass
from typing import Literal

Language = Literal["en", "es"]


@dataclass(frozen=True)
class Text:
    """One phrase in English and Spanish. Holding both in one value means that neither can be forgotten."""

    en: str
    es: str

    @classmethod
    def verbatim(cls, words: str) -> "Text":
        """A user's own words, or a symbol: the same in both languages."""
        return cls(words, words)

    def of(self, language: Language) -> str:
        return self.es if language == "es" else self.en

    def format(self, **values: object) -> "Text":
        """Fill `{name}` gaps. Only for phrases written in the code: a user's words go in as values."""
        return Text(
            self.en.format_map({name: spell(value, "en") for name, value in values.items()}),
            self.es.format_map({name: spell(value, "es") for name, value in values.items()}),
        )


def spell(value: object, language: Language) -> str:
    """A value inside a sentence. Numbers have no thousands mark, so that they can be searched for in a sheet."""
    match value:
        case Text():
            return value.of(language)
        case None:
            return ""
        case float():
            digits = f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.6g}"
            return digits.replace(".", ",") if language == "es" else digits
        case dt.date():
            return value.isoformat()
        case list() | tuple():
            return ", ".join(spell(item, language) for item in value)
    return str(value)


def fold(name: str) -> str:
    """A name without case, accents or punctuation, its words joined by `_`: how names are compared."""
    plain = (letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return "_".join("".join(letter if letter.isalnum() else " " for letter in plain).casefold().split())
