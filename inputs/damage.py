"""Turn a parser's failure on damaged bytes into a refusal."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..schema.findings import Refusal
from .file_problems import DAMAGED


@contextmanager
def refusing_damage(form: str) -> Iterator[None]:
    """Zip, XML, Thrift and Rust parsers have no common error, and a Rust panic is not even an `Exception`."""
    try:
        yield
    except (Refusal, MemoryError):
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise Refusal([DAMAGED.finding({"form": form})]) from error
