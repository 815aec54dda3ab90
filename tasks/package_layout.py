"""Where things are in a package of format 1. Packaging and verifying both go by this, so it must not change."""

import csv
import datetime as dt
import io
import unicodedata
from collections.abc import Iterable, Mapping

from ..schema.manifest import Manifest
from ..schema.results import Results
from .layout import folder_name

SUMS, INFO, README = "SHA256SUMS", "package.json", "README.txt"
ISSUANCE, SCHEMA = "issuance.csv", "results.schema.json"
REPORT, PROJECT, EARLIER = "report", "project", "earlier"

VersionKey = tuple[str, int]

_ISSUANCE_COLUMNS = (
    *("project", "period", "version", "status", "methodology", "vintage", "start", "end"),
    *("net_tco2e", "credits", "reserve", "tradable", "credits_on_record"),
)


def folded(name: str) -> str:
    """The same for names that some file system takes for one."""
    return unicodedata.normalize("NFC", name).casefold()


def portable(name: str) -> str:
    """A path that any system can unpack. Most are left as they are."""
    return "/".join(folder_name(part).replace("%25", "%") for part in name.split("/"))


def input_members(root: str, names: Iterable[str]) -> dict[str, str]:
    """Each input's name in the zip. Of two that differ only in case, the second goes to a folder of its own."""
    members: dict[str, str] = {}
    seen: dict[str, int] = {}
    for name in sorted(names):
        path = portable(name)
        seen[folded(path)] = count = seen.get(folded(path), 0) + 1
        members[name] = f"{root}{'' if count == 1 else f'~{count}'}/{path}"
    return members


def earlier_folder(key: VersionKey) -> str:
    return f"{EARLIER}/{folder_name(key[0])}/v{key[1]:03d}"


def earlier_versions(manifest: Manifest, results: Results) -> dict[VersionKey, bool]:
    """The other versions that this one speaks of, and whether each is final."""
    return {
        **({(results.period, results.changes.from_version): False} if results.changes else {}),
        **{(each.period, each.version): each.status == "final" for each in results.history},
        **{(period, final.version): True for period, final in manifest.on_record.items()},
    }


def replaced_inputs(replaced: Manifest, manifest: Manifest) -> dict[str, str]:
    """The names in the zip of those inputs of a replaced version whose content is not there already."""
    present = set(manifest.inputs.values())
    names = [name for name, sha256 in replaced.inputs.items() if sha256 not in present]
    return input_members(f"{earlier_folder((replaced.period, replaced.version))}/{PROJECT}", names)


def sums_text(sha256s: Mapping[str, str]) -> bytes:
    """As `sha256sum` writes and checks it."""
    return "".join(f"{sha256s[name]}  {name}\n" for name in sorted(sha256s)).encode()


def issuance_csv(manifest: Manifest, results: Results) -> bytes:
    final = manifest.on_record.get(results.period)
    on_record = {each.year: each.credits for each in final.vintages} if final else {}
    heading = [_inert(results.project), _inert(results.period), results.version, results.status, results.methodology]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_ISSUANCE_COLUMNS)
    for each in results.vintages:
        # If the period's dates have changed, a year on record may now lie outside it.
        dates = ["", ""]
        if results.start.year <= each.year <= results.end.year:
            dates = [max(results.start, dt.date(each.year, 1, 1)), min(results.end, dt.date(each.year, 12, 31))]
        counts = [each.credits, each.reserve, each.tradable, on_record.get(each.year, 0)]
        writer.writerow([*heading, each.year, *dates, f"{each.net_tco2e:z.3f}", *counts])
    return text.getvalue().encode()


def _inert(words: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    return f"'{words}" if words.lstrip().startswith(("=", "+", "-", "@", "'")) else words
