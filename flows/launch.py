"""Starts the pipeline from a command, with or without Prefect."""

from ..schema.runs import ProjectRun
from .pipeline import Request, monitor


def launch(request: Request, *, direct: bool) -> ProjectRun:
    return monitor(request)
