"""Equations and default factors. Pure: no files, Prefect or DuckDB."""
