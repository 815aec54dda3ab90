"""What the processes that tests start are given to do."""

import importlib
import os
import signal

import duckdb

from landmrv.cli.main import app
from landmrv.schema.runs import ProjectRun


def run_first_period(folder):
    app(["run", str(folder), "--period", "MP1", "--direct"])


def run_until(folder, place):
    """The process kills itself as it calls `module:function`."""
    module, function = place.split(":")
    imported = importlib.import_module(f"landmrv.{module}")
    assert hasattr(imported, function)
    setattr(imported, function, lambda *_, **__: os.kill(os.getpid(), signal.SIGKILL))
    run_first_period(folder)


def run_with_files_up_to(folder, most_bytes):
    """The system refuses to write past this size in any file, as it does when the disk is full."""
    import resource

    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    quiet = os.open(os.devnull, os.O_WRONLY)
    os.dup2(quiet, 1), os.dup2(quiet, 2)
    resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))
    run_first_period(folder)


def hold_warehouse(folder, pipe):
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True):
        pipe.send("holding")
        pipe.recv()


def die_on_fatal(request):
    """A project's run that takes its process down, as one that exhausts the memory does."""
    if request.folder.name == "fatal":
        os.kill(os.getpid(), signal.SIGKILL)
    return ProjectRun(folder=str(request.folder), outcome="done")
