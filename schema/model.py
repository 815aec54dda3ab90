"""The base of every settings section and stored result."""

from pydantic import BaseModel, ConfigDict


class Model(BaseModel):
    """Immutable, finite, and strict about names: a misspelt setting is refused, not ignored."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )
