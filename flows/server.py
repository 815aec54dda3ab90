"""The Prefect server that a command talks to: the configured one, or one of its own on loopback."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Generator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
from filelock import FileLock
from prefect import get_client
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

from ..schema.findings import UsageError
from ..schema.text import Text
from ..tasks.progress import announce
from .recording import wait_for_records

# The first start creates Prefect's database, which takes half a minute on an idle machine.
STARTUP_SECONDS = 300
SHUTDOWN_SECONDS = 15
LOOPBACK = "127.0.0.1"

_STARTING = Text(
    "Starting a local Prefect server, which takes a while (--direct runs without one)",
    "Iniciando un servidor local de Prefect, lo que tarda un poco (--direct funciona sin él)",
)
_STARTING_TO_SERVE = Text("Starting a local Prefect server", "Iniciando un servidor local de Prefect")


@contextmanager
def prefect_server(port: int | None = None) -> Generator[str]:
    """Gives the API's address. With a `port`, a server of our own also has the UI and the scheduler."""
    if configured := get_current_settings().api.url:
        _require_reachable(configured)
        yield configured
        return
    announce(_STARTING_TO_SERVE if port else _STARTING)
    with _own_server(port) as address, temporary_settings({PREFECT_API_URL: address}):
        try:
            yield address
        finally:
            wait_for_records()


def _require_reachable(address: str) -> None:
    with get_client(sync_client=True) as client:
        if fault := client.api_healthcheck():
            raise ConnectionError(
                f"Prefect's server at {address} does not answer ({fault}). "
                "Start it, or unset PREFECT_API_URL, or use --direct."
            )


@contextmanager
def _own_server(wanted_port: int | None) -> Generator[str]:
    home = Path(get_current_settings().home)
    home.mkdir(parents=True, exist_ok=True)
    log = home / "landmrv-server.log"
    port = _free_port(wanted_port)
    origin = f"http://{LOOPBACK}:{port}"
    unproxied = ",".join(filter(None, [os.environ.get("no_proxy") or os.environ.get("NO_PROXY"), LOOPBACK]))
    # Two servers that create one database at the same time both fail.
    starting = FileLock(home / "landmrv-server.lock")
    with _environment({"PREFECT_API_URL": f"{origin}/api", "no_proxy": unproxied}), log.open("ab") as output, starting:
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.server_process", str(port)],
            env=_server_environment(origin, embedded=wanted_port is None),
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            # Ctrl-C must not reach it before the run has recorded that it was stopped.
            start_new_session=True,
        )
        try:
            _wait_until_healthy(server, origin, log)
            starting.release()
            yield f"{origin}/api"
        finally:
            try:
                server.communicate(timeout=SHUTDOWN_SECONDS)
            except subprocess.TimeoutExpired:
                server.kill()
                server.wait()


def _server_environment(origin: str, *, embedded: bool) -> dict[str, str]:
    defaults = {
        # It has no password, so no web page from elsewhere may call it.
        "PREFECT_SERVER_CORS_ALLOWED_ORIGINS": f"{origin},{origin.replace(LOOPBACK, 'localhost')}",
        "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
        "PREFECT_SERVER_DATABASE_TIMEOUT": "60",
    }
    brief = {"PREFECT__SERVER_EPHEMERAL": "1", "PREFECT_UI_ENABLED": "0", "PREFECT_API_BLOCKS_REGISTER_ON_START": "0"}
    environment = {**defaults, **os.environ, "PREFECT__SERVER_FINAL": "1", **(brief if embedded else {})}
    return {**environment, "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING"}


def _free_port(wanted: int | None) -> int:
    with socket.socket() as probe:
        if os.name != "nt":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, wanted or 0))
        except OSError:
            raise UsageError(
                f"Port {wanted} is in use. Choose another with --port; or, if a Prefect server is there, "
                f"set PREFECT_API_URL=http://{LOOPBACK}:{wanted}/api."
            ) from None
        return probe.getsockname()[1]


def _wait_until_healthy(server: subprocess.Popen[bytes], origin: str, log: Path) -> None:
    deadline = time.monotonic() + STARTUP_SECONDS
    with httpx.Client(trust_env=False) as client:
        while server.poll() is None and time.monotonic() < deadline:
            with suppress(httpx.TransportError):
                if client.get(f"{origin}/api/health").is_success:
                    return
            time.sleep(0.1)
    raise ConnectionError(f"Prefect's server did not start; {log} says why. --direct runs without it.")


@contextmanager
def _environment(values: Mapping[str, str]) -> Generator[None]:
    """For the processes started meanwhile."""
    before = {name: os.environ.get(name) for name in values}
    os.environ.update(values)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
