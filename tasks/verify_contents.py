"""An unpacked package: its files against its sums, and its parts against each other. Nothing in it is trusted."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

from pydantic import ValidationError

from ..schema.findings import SETTINGS_FILE, Refusal
from ..schema.manifest import Manifest
from ..schema.model import Model
from ..schema.package import PACKAGE_FORMAT, Difference, PackageInfo
from ..schema.results import FORMAT_VERSION, EarlierPeriod, Results
from ..schema.text import Text
from ..sql.warehouse import NEWER
from . import package_layout as layout
from . import verify_words as words
from .layout import ARCHIVE
from .package_zip import BYTES, TOO_LARGE, UNSAFE_NAME, clashing, is_relative_path, unpack
from .verify_compare import differing
from .versions import MANIFEST, RESULTS, TRACE

M = TypeVar("M", bound=Model)

MOST_DOCUMENT_BYTES = 200 * 10**6
REPORT_MANIFEST, REPORT_RESULTS, REPORT_TRACE = (f"{layout.REPORT}/{name}" for name in (MANIFEST, RESULTS, TRACE))
REPORT_FILES = (RESULTS, TRACE, "report.html", "report.pdf", "calculations.xlsx")

_SUM = re.compile(r"([0-9a-f]{64})  (.+)")
_HEADING = {"project", "period", "version", "status"}


@dataclass
class Audit:
    """What has been found so far."""

    differences: list[Difference] = field(default_factory=list)
    checked: list[Text] = field(default_factory=list)
    not_checked: list[Text] = field(default_factory=list)
    cautions: list[Text] = field(default_factory=list)
    report_compared: bool = False

    def differs(self, kind: words.Kind, file: str, **values: object) -> None:
        self.differences.append(Difference(code=kind.code, file=file, message=kind.message.format(**values)))

    def values_differ(
        self, kind: words.Kind, file: str, path: str, packaged: Any, expected: Any, **values: str
    ) -> None:
        shown = {"packaged": words.shown(packaged), "expected": words.shown(expected)}
        message = kind.message.format(**shown, **values)
        self.differences.append(
            Difference(code=kind.code, file=file, field=path, message=message, packaged=packaged, expected=expected)
        )

    def agree(self, file: str, packaged: Any, other_file: str, expected: Any, path: str = "") -> None:
        for each in differing(packaged, expected, path):
            self.values_differ(words.DISAGREES, file, each.path, each.packaged, each.expected, other=other_file)


class Contents:
    def __init__(self, path: Path, scratch: Path) -> None:
        self.folder = scratch
        self.files = unpack(path, scratch / ARCHIVE)
        """The SHA-256 of each file, by its name in the zip."""
        if layout.SUMS not in self.files:
            raise Refusal([words.NOT_A_PACKAGE.finding({"name": layout.SUMS}, file=path.name)])

    def path(self, name: str) -> Path:
        return self.folder / ARCHIVE / self.files[name]

    def read(self, name: str) -> bytes:
        if name not in self.files:
            raise Refusal([words.NOT_A_PACKAGE.finding({"name": name})])
        if (size := self.path(name).stat().st_size) > MOST_DOCUMENT_BYTES:
            raise Refusal([TOO_LARGE.finding({"what": BYTES, "size": size, "most": MOST_DOCUMENT_BYTES}, file=name)])
        return self.path(name).read_bytes()

    def plain(self, name: str) -> Any:
        """JSON as it is written. A key that comes twice would read differently in different programs."""
        try:
            return json.loads(self.read(name).decode(), object_pairs_hook=_once_each)
        except (ValueError, RecursionError) as error:
            raise Refusal([words.UNREADABLE.finding({"why": str(error)[:200]}, file=name)]) from None

    def model(self, kind: type[M], name: str) -> M:
        match self.plain(name):
            case {"format": int(written)} if written > (PACKAGE_FORMAT if kind is PackageInfo else FORMAT_VERSION):
                raise Refusal([NEWER.finding(file=name)])
        try:
            return kind.model_validate_json(self.read(name))
        except ValidationError as error:
            first = error.errors()[0]
            why = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
            raise Refusal([words.UNREADABLE.finding({"why": why[:200]}, file=name)]) from None

    def manifest(self, name: str) -> Manifest:
        """One whose inputs can safely be laid out under their names."""
        manifest = self.model(Manifest, name)
        unsafe = [each for each in manifest.inputs if not _stays_inside(each)] or clashing(manifest.inputs)
        unsafe += [each for each in manifest.inputs.values() if not re.fullmatch("[0-9a-f]{64}", each)]
        if unsafe:
            raise Refusal(UNSAFE_NAME.finding({"name": each[:200]}, file=name) for each in unsafe)
        if SETTINGS_FILE not in manifest.inputs:
            raise Refusal([words.NOT_A_PACKAGE.finding({"name": SETTINGS_FILE}, file=name)])
        return manifest


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key comes twice")
    return found


def _stays_inside(name: str) -> bool:
    on_windows = PureWindowsPath(name)
    climbs = any(not part.strip(". ") for part in on_windows.parts)
    return is_relative_path(name) and "\0" not in name and not on_windows.anchor and not climbs


def check_sums(contents: Contents, audit: Audit) -> None:
    listed: dict[str, str] = {}
    for number, line in enumerate(contents.read(layout.SUMS).decode(errors="replace").split("\n"), start=1):
        if (found := _SUM.fullmatch(line)) and found[2] not in listed:
            listed[found[2]] = found[1]
        elif line:
            audit.differs(words.BAD_SUM_LINE, layout.SUMS, line=number)
            break
    present = {name: sha256 for name, sha256 in contents.files.items() if name != layout.SUMS}
    _check_files(present, listed, layout.SUMS, audit)
    for name in sorted(present.keys() - listed.keys()):
        audit.differs(words.EXTRA, name, list=layout.SUMS)
    audit.checked.append(words.CHECKED_SUMS.format(count=len(present)))


def _check_files(present: Mapping[str, str], listed: Mapping[str, str], lister: str, audit: Audit) -> None:
    named = {each.file for each in audit.differences if each.code in (words.MISSING.code, words.ALTERED.code)}
    for name, sha256 in listed.items():
        if present.get(name) != sha256 and name not in named:
            audit.differs(words.ALTERED if name in present else words.MISSING, name, list=lister)


def check_parts(contents: Contents, info: PackageInfo, manifest: Manifest, results: Results, audit: Audit) -> None:
    """What a forger who rewrites the sums must also get right."""
    inputs = layout.input_members(layout.PROJECT, manifest.inputs)
    listed = {member: manifest.inputs[name] for name, member in inputs.items()}
    listed |= {f"{layout.REPORT}/{name}": manifest.files.get(name, "") for name in REPORT_FILES}
    _check_files(contents.files, listed, REPORT_MANIFEST, audit)
    audit.agree(layout.INFO, _fields(info, _HEADING), REPORT_RESULTS, _fields(results, _HEADING))
    _check_version(REPORT_MANIFEST, manifest, REPORT_RESULTS, results, audit)

    known = {layout.SUMS, layout.INFO, layout.README, layout.ISSUANCE, layout.SCHEMA, REPORT_MANIFEST, *listed}
    for key, is_final in layout.earlier_versions(manifest, results).items():
        known |= _check_earlier(contents, manifest, results, key, is_final, audit)
    extra = {each.file for each in audit.differences if each.code == words.EXTRA.code}
    for name in sorted(contents.files.keys() - known - extra):
        audit.differs(words.EXTRA, name, list=REPORT_MANIFEST)


def check_issuance(contents: Contents, manifest: Manifest, results: Results, audit: Audit) -> None:
    packaged, expected = contents.read(layout.ISSUANCE), layout.issuance_csv(manifest, results)
    lines = zip_longest(*(each.decode(errors="replace").split("\r\n") for each in (packaged, expected)))
    for number, (line, due) in enumerate(lines, start=1):
        if line != due:
            audit.values_differ(words.DISAGREES, layout.ISSUANCE, f"[{number}]", line, due, other=REPORT_RESULTS)
            break
    audit.checked.append(words.CHECKED_ISSUANCE)


def _fields(model: Model, names: set[str]) -> dict[str, Any]:
    return model.model_dump(mode="json", include=names)


def _check_version(file: str, manifest: Manifest, results_file: str, results: Results, audit: Audit) -> None:
    shared = {*_HEADING, "vintages"}
    audit.agree(file, _fields(manifest, shared), results_file, _fields(results, shared))


def _check_earlier(
    contents: Contents, manifest: Manifest, results: Results, key: layout.VersionKey, is_final: bool, audit: Audit
) -> set[str]:
    """Gives the names that the version may have in the zip."""
    (period, number), place = key, layout.earlier_folder(key)
    manifest_file, results_file = f"{place}/{MANIFEST}", f"{place}/{RESULTS}"
    if manifest_file not in contents.files or results_file not in contents.files:
        if is_final:
            audit.differs(words.MISSING, place, list=REPORT_MANIFEST)
        else:
            audit.not_checked.append(words.DRAFT_ABSENT.format(period=period, version=number))
        return set()
    its_manifest, its_results = contents.manifest(manifest_file), contents.model(Results, results_file)
    listed = {results_file: its_manifest.files.get(RESULTS, "")}
    _check_version(manifest_file, its_manifest, results_file, its_results, audit)
    expected = {"project": results.project, "period": period, "version": number}
    expected |= {"status": "final"} if is_final else {}
    audit.agree(results_file, _fields(its_results, set(expected)), REPORT_RESULTS, expected)

    final = manifest.on_record.get(period)
    if final and final.version == number:
        issued = _fields(its_results, {"vintages"})
        audit.agree(REPORT_MANIFEST, _fields(final, {"vintages"}), results_file, issued, f"on_record.{period}")
    elif period == results.period and its_results.status == "final" and (not final or final.version < number):
        audit.differs(words.NOT_ON_RECORD, REPORT_MANIFEST, period=period, version=number)
    for entry in results.history:
        if (entry.period, entry.version) == key:
            stated = _fields(its_results, set(EarlierPeriod.model_fields))
            audit.agree(REPORT_RESULTS, entry.model_dump(mode="json"), results_file, stated, f"history.{period}")
            held = [_fields(each, {"on_record"})["on_record"].get(period) for each in (manifest, its_manifest)]
            audit.agree(REPORT_MANIFEST, held[0], manifest_file, held[1], f"on_record.{period}")
    if results.changes and key == (results.period, results.changes.from_version):
        optional = {f"{place}/{TRACE}": its_manifest.files.get(TRACE, "")}
        for name, member in layout.replaced_inputs(its_manifest, manifest).items():
            optional[member] = its_manifest.inputs[name]
        listed |= {name: sha256 for name, sha256 in optional.items() if name in contents.files}
    _check_files(contents.files, listed, manifest_file, audit)
    return {manifest_file, *listed}
