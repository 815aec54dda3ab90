"""Serves the deployments from this process."""

import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from prefect import Flow, serve
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from ..flows.monitoring import monitor_period
from ..flows.server import prefect_server
from ..schema.findings import UsageError
from .portfolio import backfill, run_due


def serve_portfolio(
    folders: Sequence[Path],
    *,
    name: str,
    cron: str,
    port: int,
    workers: int | None,
    dask_address: str | None,
    ready: Callable[[str, list[str]], None],
) -> None:
    """Until Ctrl-C or SIGTERM. `ready` is given the API's address and the deployments' names."""
    try:
        schedule = Cron(cron)
    except ValueError:
        raise UsageError(f'"{cron}" is not a cron expression. "0 6 * * *" is every day at 06:00 UTC.') from None
    portfolio = {"folders": [str(each.resolve()) for each in folders], "workers": workers, "dask_address": dask_address}

    def deployment(flow: Flow[Any, Any], **options: Any) -> Any:
        return flow.to_deployment(name, tags=["landmrv"], entrypoint_type=EntrypointType.MODULE_PATH, **options)

    # Prefect's runner takes SIGTERM over once it has started. Until then it has to unwind as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), prefect_server(port) as address:
        deployments = [
            deployment(run_due, parameters=portfolio, schedule=schedule, concurrency_limit=1),
            deployment(backfill, parameters=portfolio),
            deployment(monitor_period),
        ]
        for each in deployments:
            each.apply()
        ready(address, [each.full_name for each in deployments])
        serve(*deployments, print_starting_message=False)
