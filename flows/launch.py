"""Starts the pipeline from a command, with or without Prefect."""

import os
from contextlib import suppress

from ..schema.findings import Refusal
from ..schema.runs import ProjectRun
from ..tasks.access import require_project
from ..tasks.snapshot import live_settings
from .pipeline import Request, monitor, periods_of


def silence_prefect() -> None:
    """Its logs still reach the server. Call it before Prefect is imported."""
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")


def launch(request: Request, *, direct: bool) -> ProjectRun:
    if direct:
        return monitor(request)
    check_usage(request)
    silence_prefect()
    from .monitoring import run_as_flow
    from .server import prefect_server

    with prefect_server():
        return run_as_flow(request)


def check_usage(request: Request) -> None:
    """A mistyped period need not wait for a server to start. A refusal is left for the flow to record."""
    require_project(request.folder)
    with suppress(Refusal):
        periods_of(request, live_settings(request.folder))
