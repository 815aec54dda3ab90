"""A requirement of the methodology, and whether the project meets it."""

from typing import Literal

from .model import Model
from .text import Text


class Condition(Model):
    id: str
    title: Text
    reference: str
    """Where it is required, such as "BCR0007 5(f)"."""
    state: Literal["met", "failed", "open"]
    """`open`: the data cannot tell, and the holder has not declared it."""
    basis: Literal["computed", "declared"]
    detail: Text
    """The figures or evidence behind the state; when not met, what to do."""
    blocks_final: bool = False
    """True when this state stops `finalize`."""
