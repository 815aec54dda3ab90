"""Schedules, work pools and serving."""
