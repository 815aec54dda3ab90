"""The maps step of a run: derived once for each content, and its land cover stored as any other source."""

from dataclasses import dataclass

from ..schema.findings import Finding, Refusal, Source, errors
from ..schema.map_results import LAND_COVER_FILE, MapResults
from ..schema.text import Text
from ..sql.outcomes import Outcome
from ..sql.records import stored_sources
from .digests import CALCULATION_CODE, READING_CODE, code_digest, digest
from .layout import ARCHIVE
from .load import Piece, store_source
from .loaded import Load, once
from .maps import derive_maps, map_files
from .progress import announce
from .snapshot import Snapshot, archive_bytes

_TABLES_READ = ("strata", "plots", "accuracy_points", "land_cover")
_DERIVING = Text("Deriving land cover from the maps", "Obteniendo las coberturas a partir de los mapas")


@dataclass(frozen=True)
class Mapped:
    load: Load
    """With the derived land cover."""
    results: MapResults
    attachments: Snapshot
    findings: list[Finding]


def derive(load: Load) -> Mapped:
    """For a project with `[maps]`, whose tables have passed their checks."""
    settings, folder, warehouse = load.settings, load.snapshot.folder, load.warehouse
    with load.snapshot.laid_out() as area:
        files = {name: load.snapshot.files[name] for name in map_files(area, settings)}
        read = (files, [load.source_ids(name) for name in _TABLES_READ], settings.maps, settings.project)
        key = digest(
            "maps", read, settings.carbon, settings.periods, code_digest((*READING_CODE, *CALCULATION_CODE, "tasks"))
        )

        def work() -> Outcome:
            announce(_DERIVING)
            derived = derive_maps(area, settings, {name: load.table(name) for name in _TABLES_READ})
            if errors(derived.findings):
                raise Refusal(derived.findings)
            kept = {name: archive_bytes(folder, content) for name, content in derived.attachments.items()}
            if derived.land_cover is not None and source_key not in stored_sources(warehouse.connection):
                source = Source(0, "land_cover", LAND_COVER_FILE, None, kept[LAND_COVER_FILE], 0)
                store_source(warehouse, source_key, source, [Piece(derived.land_cover)])
            return Outcome({"results": derived.results.model_dump_json(), "attachments": kept}, derived.findings)

        source_key = digest("derived land cover", key)
        outcome = once(warehouse, key, work)
        if not all((folder / ARCHIVE / sha256).is_file() for sha256 in outcome.content["attachments"].values()):
            outcome = work()
    if cover := stored_sources(warehouse.connection).get(source_key):
        load = Load(warehouse, load.snapshot, [*load.stored, cover], load.findings)
    results = MapResults.model_validate_json(outcome.content["results"])
    return Mapped(load, results, Snapshot(folder, outcome.content["attachments"]), list(outcome.findings))
