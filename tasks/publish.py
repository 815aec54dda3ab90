"""A calculated period to its folder in reports/, whole or not at all."""

import datetime as dt
from pathlib import Path

from ..reports.document import Subject
from ..reports.holder_files import report_files
from ..schema.manifest import Manifest
from ..schema.results import Results
from ..schema.text import Text
from .assess import Assessment, remember
from .calculate import Draft
from .digests import file_sha256
from .layout import put_in_place, staging, version_path
from .progress import announce
from .project import Project
from .rendering import Renderer
from .software import software
from .versions import MANIFEST, Version

_WRITING = Text("Writing {path}", "Escribiendo {path}")


def write_version(project: Project, assessment: Assessment, draft: Draft, renderer: Renderer) -> Version:
    results = draft.results
    path = version_path(results.period, results.version)
    # A try that was cut short after the rename has only the warehouse left to tell.
    if not (project.folder / path).exists():
        announce(_WRITING.format(path=path))
        with staging(project.folder) as area:
            for name, content in renderer.files(project, assessment).items():
                (area / name).write_bytes(content)
            manifest = _manifest(project, assessment, draft, area)
            (area / MANIFEST).write_bytes(manifest.model_dump_json(indent=2).encode())
            put_in_place(area, project.folder / path)
    version = project.versions.add(results.period, results.version)
    remember(project, assessment, version)
    return version


def report_subject(project: Project, draft: Draft, results: Results) -> Subject:
    attachments = project.load.snapshot.contents(report_files(project.settings, results.period))
    if project.maps:
        attachments |= project.maps.attachments.contents(project.maps.attachments.files)
    return Subject(project.settings, results, draft.trace, draft.scope.tables, attachments)


def _manifest(project: Project, assessment: Assessment, draft: Draft, area: Path) -> Manifest:
    results = draft.results
    return Manifest(
        project=results.project,
        period=results.period,
        version=results.version,
        status=results.status,
        written_at=dt.datetime.now(dt.UTC).replace(microsecond=0),
        fingerprint=assessment.fingerprint,
        dependencies=assessment.dependencies,
        on_record=assessment.on_record,
        vintages=results.vintages,
        inputs=dict(sorted({**project.load.snapshot.files, **draft.review.files}.items())),
        software=software(),
        files={path.name: file_sha256(path) for path in sorted(area.iterdir())},
    )
