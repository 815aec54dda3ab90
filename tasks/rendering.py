"""A draft's files, as bytes. Rendering is most of a long backfill's time, so there it runs on every core."""

from __future__ import annotations

import io
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import suppress
from typing import TYPE_CHECKING

from .assess import Assessment
from .processes import cores, worker_pool
from .project import Project
from .versions import RESULTS, TRACE

if TYPE_CHECKING:
    from ..reports.document import Subject
    from ..reports.workbook.basis import Basis

# A worker takes about as long to start as this many versions take to render.
_WORTH_WORKERS = 4
_MOST_WORKERS = 8


class Renderer:
    """Closing it stops its workers."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None
        self._begun: dict[Assessment, Future[dict[str, bytes]]] = {}

    def begin(self, project: Project, assessed: list[Assessment]) -> None:
        """Hands the drafts to workers, once there are enough of them."""
        drafts = [each for each in assessed if each.draft]
        if len(drafts) < _WORTH_WORKERS or cores() == 1:
            return
        self._pool = self._pool or worker_pool(min(cores(), _MOST_WORKERS))
        with suppress(BrokenExecutor), project.load.warehouse.session():
            for each in drafts:
                if each not in self._begun:
                    self._begun[each] = self._pool.submit(_render, *_contents(project, each))

    def files(self, project: Project, assessment: Assessment) -> dict[str, bytes]:
        with suppress(BrokenExecutor):
            if begun := self._begun.pop(assessment, None):
                return begun.result()
        return _render(*_contents(project, assessment))

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


def _contents(project: Project, assessment: Assessment) -> tuple[Subject, Basis]:
    """All that the files show, so that rendering them needs no warehouse."""
    from .calculate import completed
    from .changes import changes_in_new_version
    from .publish import report_subject
    from .workbook import workbook_basis

    draft = assessment.draft
    assert draft is not None
    changes = changes_in_new_version(project, assessment, draft.results, draft.trace)
    results = completed(draft).model_copy(update={"changes": changes})
    return report_subject(project, draft, results), workbook_basis(draft.data, draft.trace)


def _render(subject: Subject, basis: Basis) -> dict[str, bytes]:
    from ..reports.render import render_report
    from ..reports.workbook.book import write_book
    from .workbook import WORKBOOK

    write_book(workbook := io.BytesIO(), subject, basis)
    return {
        RESULTS: subject.results.model_dump_json(indent=2).encode(),
        TRACE: subject.trace.model_dump_json().encode(),
        WORKBOOK: workbook.getvalue(),
        **render_report(subject),
    }
