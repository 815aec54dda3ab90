"""Many projects side by side. One that is refused, or that takes its process down, does not stop the rest."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..schema.findings import SETTINGS_FILE, UsageError
from ..schema.runs import ProjectRun
from ..schema.text import Text
from ..tasks.processes import cores, worker_pool
from ..tasks.progress import announce
from .pipeline import Request, monitor

# Starts a project's run, and gives a function that waits for it.
Submit = Callable[[Request], Callable[[], ProjectRun]]
# Given a number of workers.
StartPool = Callable[[int], AbstractContextManager[Submit]]

_FINISHED = Text("Finished {project} ({done} of {total})", "Terminado {project} ({done} de {total})")


def find_projects(folders: Iterable[Path]) -> list[Path]:
    """Each folder that is a project, and the projects directly inside each that is not. None twice."""
    found: dict[Path, Path] = {}
    for folder in map(Path, folders):
        inside = [] if (folder / SETTINGS_FILE).exists() else sorted(folder.glob(f"*/{SETTINGS_FILE}"))
        for project in [settings.parent for settings in inside] or [folder]:
            found.setdefault(project.resolve(), project)
    return list(found.values())


def backfill_requests(folders: Iterable[Path], first: str | None, last: str | None, dry_run: bool) -> list[Request]:
    return [Request(folder, "backfill", last, first, dry_run) for folder in find_projects(folders)]


def contained(run: Callable[[Request], ProjectRun], request: Request) -> ProjectRun:
    """Whatever goes wrong becomes this one project's outcome."""
    try:
        return run(request)
    except Exception as error:
        return _failed(request, error)


def _failed(request: Request, error: BaseException) -> ProjectRun:
    message = str(error) if isinstance(error, OSError | UsageError) else f"{type(error).__name__}: {error}"
    return ProjectRun(folder=str(request.folder), outcome="failed", message=message)


def run_projects(requests: Sequence[Request], start_pool: StartPool, workers: int) -> list[ProjectRun]:
    """In the order of `requests`."""
    runs: dict[Request, ProjectRun] = {}

    def finished(request: Request, run: ProjectRun) -> None:
        runs[request] = run
        announce(_FINISHED.format(project=run.label, done=len(runs), total=len(requests)))

    # A process that dies takes the pool's other work with it, and nothing tells whose fault it was. The first of
    # the unfinished is then run alone, where it can harm no other, and the rest go into a new pool.
    while unfinished := [request for request in requests if request not in runs]:
        with start_pool(workers) as submit:
            for request, wait in [(request, _guarded(submit, request)) for request in unfinished]:
                if not isinstance(outcome := wait(), Exception):
                    finished(request, outcome)
        if suspect := next((request for request in unfinished if request not in runs), None):
            with start_pool(1) as submit:
                outcome = _guarded(submit, suspect)()
            finished(suspect, _failed(suspect, outcome) if isinstance(outcome, Exception) else outcome)
    return [runs[request] for request in requests]


def _guarded(submit: Submit, request: Request) -> Callable[[], ProjectRun | Exception]:
    def wait() -> ProjectRun | Exception:
        try:
            return started if isinstance(started, Exception) else started()
        except Exception as error:
            return error

    try:
        started = submit(request)
    except Exception as error:
        started = error
    return wait


def worker_count(asked: int | None, projects: int) -> int:
    return max(1, min(asked or cores(), projects))


def run_directly(requests: Sequence[Request], workers: int | None) -> list[ProjectRun]:
    count = worker_count(workers, len(requests))
    if count == 1 and workers != 1:
        requests = [replace(request, every_core=True) for request in requests]
    return run_projects(requests, _processes if count > 1 else _this_process, count)


@contextmanager
def _this_process(workers: int) -> Generator[Submit]:
    yield lambda request: partial(contained, monitor, request)


@contextmanager
def _processes(workers: int) -> Generator[Submit]:
    pool = worker_pool(workers)
    try:
        yield lambda request: pool.submit(contained, monitor, request).result
    finally:
        pool.shutdown(cancel_futures=True)
