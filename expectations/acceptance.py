"""Warnings that the holder has accepted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..schema.findings import Finding
from ..schema.settings.checks import Acceptance
from .problems import CONFIRMABLE


def accepted(findings: Iterable[Finding], acceptances: Sequence[Acceptance]) -> list[Finding]:
    by_code: defaultdict[str, list[Acceptance]] = defaultdict(list)
    for acceptance in acceptances:
        by_code[acceptance.code].append(acceptance)

    def judge(finding: Finding) -> Finding:
        if finding.severity == "error" and finding.code not in CONFIRMABLE:
            return finding
        reason = next((each.reason for each in by_code[finding.code] if _covers(each, finding)), None)
        severity = "warning" if finding.severity == "error" else finding.severity
        return finding if reason is None else replace(finding, severity=severity, accepted=reason)

    return [judge(finding) for finding in findings]


def _covers(acceptance: Acceptance, finding: Finding) -> bool:
    named = ("table", "column", "campaign", "file", "sheet")
    in_rows = not acceptance.rows or finding.row in acceptance.rows
    return in_rows and all(getattr(acceptance, name) in (None, getattr(finding, name)) for name in named)
