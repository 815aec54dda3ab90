"""Read project.toml."""

import tomllib

from pydantic import ValidationError

from ..schema.findings import Check, Refusal
from ..schema.settings import Settings
from ..schema.text import Language, Text

INVALID = Check("invalid_setting", "error", Text("{why}", "{why}"), Text("Correct it.", "Corríjalo."))


def read_settings(content: bytes) -> Settings:
    try:
        return Settings.model_validate(tomllib.loads(content.decode("utf-8-sig")))
    except ValidationError as error:
        raise Refusal(INVALID.in_settings(".".join(map(str, e["loc"])), why=e["msg"]) for e in error.errors()) from None
    except ValueError as error:
        raise Refusal([INVALID.in_settings("", why=str(error))]) from None


def settings_language(content: bytes) -> Language:
    return "es" if b'language = "es"' in content else "en"
