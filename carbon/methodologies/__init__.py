"""One module for each methodology, holding only what sets it apart."""

from . import bcr0001, bcr0003, bcr0004, bcr0007
from .rules import Rules

METHODOLOGIES: dict[str, Rules] = {module.RULES.name: module.RULES for module in (bcr0001, bcr0003, bcr0004, bcr0007)}
