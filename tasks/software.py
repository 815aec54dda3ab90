"""What made a version: enough to tell whether this installation would write the same bytes."""

import platform
from functools import cache
from importlib import metadata
from pathlib import Path

from .digests import ALL_CODE, code_digest, digest

CODE = "landmrv-code"
_LIBRARIES = (
    *("babel", "duckdb", "great-expectations", "jinja2", "markdown-it-py", "matplotlib", "numpy", "pillow"),
    *("polars", "pyarrow", "pydantic", "scipy", "typst", "xlsxwriter"),
)
_TEMPLATES = Path(__file__).resolve().parents[1] / "reports" / "templates"


@cache
def software() -> dict[str, str]:
    templates = {path.name: path.read_text(encoding="utf-8") for path in _TEMPLATES.glob("[!.]*.*")}
    return {
        "landmrv": metadata.version("landmrv"),
        CODE: digest(code_digest(ALL_CODE), templates),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        **{name: metadata.version(name) for name in _LIBRARIES},
    }
