"""What each class of a map stands for."""

from dataclasses import dataclass

from ...schema.map_results import Cover
from ...schema.settings.maps import Legend
from ...schema.text import fold

# Second-hand, and not an official list: a project's own legend wins over it.
CORINE_COLOMBIA = Legend(
    natural=("311", "312", "314", "321", "322", "411", "412", "413"),
    transformed=("1", "2", "315"),
    forest=("311", "312", "313", "314", "315"),
)


@dataclass(frozen=True)
class Meaning:
    cover: Cover
    stratum: str | None = None
    forest: bool = False


class Key:
    """A legend, ready for look-up."""

    def __init__(self, legend: Legend) -> None:
        self._by_prefix = legend.corine
        self._meanings: dict[str, Meaning] = {}
        self.repeated: list[str] = []
        for name, meaning in _entries(legend):
            if self._meanings.setdefault(self._plain(name), meaning) != meaning:
                self.repeated.append(name)
        self._default = dict(_entries(CORINE_COLOMBIA)) if legend.corine else {}
        self._forest = {self._plain(name) for name in legend.forest + (CORINE_COLOMBIA.forest if legend.corine else ())}
        self.strata = list(legend.natural) if isinstance(legend.natural, dict) else []
        self.knows_forest = legend.corine or "forest" in legend.model_fields_set

    def meaning(self, name: str | None) -> Meaning | None:
        """None for a class that the legend does not place."""
        if name is None:
            return Meaning("no_information")
        plain = self._plain(name)
        forms = [plain[:end] for end in range(len(plain), 0, -1)] if self._by_prefix and plain.isdigit() else [plain]
        found = next((each[form] for each in (self._meanings, self._default) for form in forms if form in each), None)
        return found and Meaning(found.cover, found.stratum, not self._forest.isdisjoint(forms))

    def _plain(self, name: str) -> str:
        digits = name.strip().replace(".", "") if self._by_prefix else name.strip()
        return digits if digits.lstrip("-").isdigit() else fold(name)


def _entries(legend: Legend) -> list[tuple[str, Meaning]]:
    natural = legend.natural.items() if isinstance(legend.natural, dict) else [(None, legend.natural)]
    groups = [
        *((Meaning("natural", stratum), names) for stratum, names in natural),
        (Meaning("transformed"), legend.transformed),
        (Meaning("other"), legend.other),
        (Meaning("no_information"), legend.no_information),
    ]
    return [(name, meaning) for meaning, names in groups for name in names]
