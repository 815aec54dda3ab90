"""Where final packages go."""

from typing import Annotated

from pydantic import Field

from ..model import Model


class Delivery(Model):
    destination: Annotated[str, Field(pattern=r"\S", max_length=1000)]
    """Where each final version's package is sent, once: a folder, which may be relative to the project's, or an
    fsspec address such as `s3://bucket/packages`. Keep passwords out of it: project.toml is in every package."""
