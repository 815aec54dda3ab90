"""Every item of the checklist, in reading order."""

from ...schema.findings import Check, Finding
from ...schema.settings import Settings
from ...schema.text import Text
from .additionality import ADDITIONALITY
from .applicability import APPLICABILITY
from .item import Item
from .monitoring import MONITORING
from .scope import SCOPE

CHECKLIST: tuple[Item, ...] = (*APPLICABILITY, *SCOPE, *ADDITIONALITY, *MONITORING)

NOT_ASKED = Check(
    "declaration_not_asked",
    "warning",
    Text(
        "{methodology} has no such condition, so the declaration is not used.",
        "{methodology} no tiene esa condición, por lo que la declaración no se usa.",
    ),
    Text("Remove it, or use one of: {known}.", "Elimínela, o use una de: {known}."),
)


def is_applicability(item: Item) -> bool:
    """Only BCR0001 lists eligibility among them, but under all four the credits grow with the eligible area."""
    return item in APPLICABILITY or item.id == "eligibility"


def unused_declarations(settings: Settings) -> list[Finding]:
    methodology = settings.project.methodology
    known = [item.id for item in CHECKLIST if methodology in item.references]
    if methodology == "BCR0004":
        known.append("community_project")
    return [
        NOT_ASKED.in_settings(f"compliance.declared.{name}", methodology=methodology, known=known)
        for name in sorted(settings.compliance.declared)
        if name not in known
    ]
