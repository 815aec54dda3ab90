"""Schedules, work pools and serving."""

# It turns telemetry off, which must happen before Prefect is imported.
from .. import flows as flows
