"""One period's review log: read with every hash and draw checked, and added to."""

import datetime as dt
import hashlib
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from ..schema.findings import Check, Refusal
from ..schema.review import Draw
from ..schema.review_log import Entry, LoggedDraw, Submission
from ..schema.text import Text
from . import sampling

NO_IDS = pl.Series("id", [], pl.UInt64)

ALTERED = Check(
    "review_log_altered",
    "error",
    Text(
        "This file of the review log is missing, or is not as landmrv wrote it.",
        "Este archivo del registro de la revisión falta o no está como landmrv lo escribió.",
    ),
    Text(
        "Delete it, and the warehouse's copy is put back; or restore it from a backup.",
        "Bórrelo y se repondrá la copia del almacén de datos, o restáurelo desde un respaldo.",
    ),
)


@dataclass(frozen=True)
class Drawn:
    draw: Draw
    population: pl.DataFrame
    sample: pl.DataFrame


class Log:
    def __init__(self, folder: str, files: Mapping[str, bytes]) -> None:
        """`files` are by their names in the project; those outside `folder` are passed over."""
        self.folder = folder
        self.files: dict[str, bytes] = {}
        self.entries: list[Entry] = []
        self.draws: list[Drawn] = []
        self.answers: list[dict[str, pl.DataFrame]] = []
        """For each submission, by table."""
        self._last: str | None = None
        for _ in range(sum(name.startswith(f"{folder}/") and name.endswith(".json") for name in files)):
            self._read_next(files)

    @property
    def submissions(self) -> list[Submission]:
        return [entry.submission for entry in self.entries if entry.submission]

    @property
    def campaigns(self) -> set[str]:
        return {campaign for entry in self.entries for campaign in entry.campaigns}

    def draws_of(self, table: str) -> list[Drawn]:
        return [each for each in self.draws if each.draw.table == table]

    def add_draws(self, draws: Sequence[Drawn], campaigns: Sequence[str]) -> dict[str, bytes]:
        """The new files."""
        frames, logged = {}, []
        for number, each in enumerate(draws, start=1):
            population, sample = (self._name(f"{each.draw.table}-{part}-{number}") for part in ("population", "sample"))
            frames |= {population: each.population.sort("id"), sample: each.sample}
            logged.append(LoggedDraw(draw=each.draw, population=population, sample=sample))
        return self._add(frames, draws=logged, campaigns=list(campaigns))

    def add_submission(self, submission: Submission, answers: Mapping[str, pl.DataFrame]) -> dict[str, bytes]:
        """The new files."""
        names = {table: self._name(f"{table}-answers") for table in answers}
        frames = {names[table]: frame for table, frame in answers.items()}
        return self._add(frames, submission=submission.model_copy(update={"answers": names}))

    def _name(self, subject: str) -> str:
        return f"{len(self.entries) + 1:04d}-{subject}.parquet"

    def _next_entry(self) -> str:
        return f"{self.folder}/{len(self.entries) + 1:04d}.json"

    def _add(self, frames: Mapping[str, pl.DataFrame], **content: object) -> dict[str, bytes]:
        parts = {name: _parquet(frame) for name, frame in frames.items()}
        now = dt.datetime.now(dt.UTC).replace(microsecond=0)
        hashes = {name: _sha256(part) for name, part in parts.items()}
        entry = Entry.model_validate({"written_at": now, "previous": self._last, "files": hashes, **content})
        # On one line, so that no tool changes its line ends; and last, so that a crash leaves no entry half there.
        new = {f"{self.folder}/{name}": part for name, part in parts.items()}
        new[self._next_entry()] = entry.model_dump_json().encode()
        self._read_next(new)
        return new

    def _read_next(self, files: Mapping[str, bytes]) -> None:
        name = faulty = self._next_entry()
        try:
            entry = Entry.model_validate_json(files[name])
            _require(entry.previous == self._last)
            frames = {}
            for part, sha256 in entry.files.items():
                faulty = f"{self.folder}/{part}"
                _require(_sha256(files[faulty]) == sha256)
                frames[part] = pl.read_parquet(io.BytesIO(files[faulty]))
                self.files[faulty] = files[faulty]
            faulty = name
            for each in entry.draws:
                self.draws.append(self._repeated(Drawn(each.draw, frames[each.population], frames[each.sample])))
            if entry.submission:
                self.answers.append({table: frames[part] for table, part in entry.submission.answers.items()})
        except (KeyError, ValueError, TypeError, pl.exceptions.PolarsError):
            raise Refusal([ALTERED.finding(file=faulty)]) from None
        self.entries.append(entry)
        self.files[name], self._last = files[name], _sha256(files[name])

    def _repeated(self, logged: Drawn) -> Drawn:
        """A logged draw is believed only if making it again gives the same records."""
        draw, taken = logged.draw, sampled_ids(self.draws_of(logged.draw.table))
        again, ids = sampling.draw(draw.table, draw.reason, logged.population["id"], draw.size, taken)
        _require(again == draw and ids.equals(logged.sample["id"].sort()))
        return logged


def sampled_ids(draws: Iterable[Drawn]) -> pl.Series:
    return pl.concat([NO_IDS, *(each.sample["id"] for each in draws)])


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _parquet(frame: pl.DataFrame) -> bytes:
    content = io.BytesIO()
    frame.write_parquet(content)
    return content.getvalue()
