"""The main job's commands."""

import typer


def register(app: typer.Typer) -> None:
    pass
