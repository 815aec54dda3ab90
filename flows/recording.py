"""Steps as Prefect tasks."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Generator
from contextlib import contextmanager, suppress
from typing import Any, ParamSpec, TypeVar
from uuid import UUID

import httpx
from prefect import Task, get_client, get_run_logger
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State
from prefect.events.worker import EventsWorker
from prefect.exceptions import ObjectNotFound
from prefect.logging.handlers import APILogWorker
from prefect.states import Completed, Failed

from ..schema.findings import Refusal, RefusalReason
from ..tasks.access import is_passing
from ..tasks.progress import LOGGER
from .pipeline import RETRY_DELAYS_SECONDS

P = ParamSpec("P")
T = TypeVar("T")

RECORDING_SECONDS = 30
STATE_NAMES: dict[RefusalReason, str] = {
    "waiting_for_inputs": "WaitingForInputs",
    "waiting_for_review": "WaitingForReview",
    "refused": "Refused",
}

# The server records tasks in order, some time after they end. Once it has the last one, it has them all.
LAST_TASK_RUN: deque[UUID | None] = deque(maxlen=1)


def stopped_state(reason: RefusalReason, message: str, data: object = None) -> State[Any]:
    """Waiting is no failure: nobody need be woken for it."""
    kind = Failed if reason == "refused" else Completed
    return kind(name=STATE_NAMES[reason], message=message, data=data)


class AsTasks:
    """Calls each step as a task that follows the one before.

    Arguments and results stay out of Prefect's hands: it would search them, hash them and try to store them.
    Skipping work is the warehouse's job, by content.
    """

    def __init__(self) -> None:
        self._previous: list[State[Any]] = []

    def __call__(self, step: Callable[P, T], subject: str = "", /) -> Callable[P, T]:
        def call(*args: P.args, **kwargs: P.kwargs) -> T:
            results: list[T] = []
            refusals: list[Refusal] = []

            def work() -> State[Any] | None:
                try:
                    with _logging_to_prefect():
                        results.append(step(*args, **kwargs))
                except Refusal as refusal:
                    refusals.append(refusal)
                    return stopped_state(refusal.reason, str(refusal), refusal)

            task = Task(
                work,
                name=step.__name__,
                description=step.__doc__,
                task_run_name=lambda: f"{step.__name__} {subject}".strip(),
                cache_policy=NO_CACHE,
                persist_result=False,
                retries=len(RETRY_DELAYS_SECONDS),
                retry_delay_seconds=list(RETRY_DELAYS_SECONDS),
                retry_condition_fn=_may_pass,
            )
            state = task(return_state=True, wait_for=self._previous)
            self._previous = [state] if state.is_completed() else []
            LAST_TASK_RUN.append(state.state_details.task_run_id)
            if refusals:
                raise refusals[0]
            # This raises the fault of a task that failed.
            state.result()
            return results[0]

        return call


def _may_pass(task: object, task_run: object, state: State[Any]) -> bool:
    return isinstance(state.data, BaseException) and is_passing(state.data)


class _ToPrefect(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.run_logger, self.thread = get_run_logger(), threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread == self.thread:
            self.run_logger.log(record.levelno, "%s", record.getMessage())


@contextmanager
def _logging_to_prefect() -> Generator[None]:
    handler = _ToPrefect()
    LOGGER.setLevel(logging.INFO)
    LOGGER.propagate = False
    LOGGER.addHandler(handler)
    try:
        yield
    finally:
        LOGGER.removeHandler(handler)


def send_records() -> None:
    """Events and logs leave in the background, and are lost if the process or the server ends first."""
    EventsWorker.drain_all(timeout=RECORDING_SECONDS)
    APILogWorker.drain_all(timeout=RECORDING_SECONDS)


def wait_for_records() -> None:
    send_records()
    task_run_id = LAST_TASK_RUN.pop() if LAST_TASK_RUN else None
    deadline = time.monotonic() + RECORDING_SECONDS
    with suppress(httpx.HTTPError), get_client(sync_client=True) as client:
        while task_run_id and time.monotonic() < deadline:
            with suppress(ObjectNotFound):
                state = client.read_task_run(task_run_id).state
                if state and state.is_final():
                    return
            time.sleep(0.1)
