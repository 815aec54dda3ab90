"""One item of the checklist, and what it may be judged from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import polars as pl

from ...schema.period_data import PeriodData
from ...schema.plan_results import PlanResults
from ...schema.results import Figures
from ...schema.settings.compliance import ConditionId
from ...schema.text import Text
from ..plan.records import Record
from .verdict import Verdict


@dataclass(frozen=True)
class Facts:
    data: PeriodData
    figures: Figures
    plan: PlanResults

    @property
    def methodology(self) -> str:
        return self.data.settings.project.methodology

    def strata(self, activity: str | None = None) -> list[Record]:
        """Those that have begun by the period's end."""
        strata = self.data.strata(activity) if activity else self.data.tables["strata"]
        begun = pl.coalesce("start_date", "added_date").fill_null(self.data.period.end) <= self.data.period.end
        return strata.filter(begun).to_dicts()


@dataclass(frozen=True)
class Item:
    id: ConditionId
    references: Mapping[str, str]
    """For each methodology that asks for it, where."""
    title: Text
    judge: Callable[[Facts], Verdict | None] = lambda _: None
    """None if the data say nothing."""
    needed: Callable[[Facts], bool] = lambda _: True


def cited(**sections: str) -> dict[str, str]:
    return {methodology: f"{methodology} {section}" for methodology, section in sections.items()}


def restores_by_bcr0001(section: str) -> dict[str, str]:
    """BCR0003 hands restoration over to BCR0001."""
    return dict.fromkeys(("BCR0001", "BCR0003"), f"BCR0001 {section}")


def restores(facts: Facts) -> bool:
    return bool(facts.strata("restoration"))


def conserves(facts: Facts) -> bool:
    return bool(facts.strata("conservation"))
