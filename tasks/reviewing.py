"""Where a period's review stands, for the run."""

from ..schema.review import ReviewState
from ..schema.settings.project import Period
from ..sql.outcomes import Outcome
from .digests import ALL_CODE, code_digest, digest
from .loaded import once
from .project import Project
from .review import review_files, review_state
from .snapshot import archive_bytes


class Review:
    def __init__(self, project: Project, period: Period) -> None:
        def work() -> Outcome:
            return Outcome(review_state(project.connection, project.settings, period, logs).model_dump_json())

        logs = review_files(project.folder, project.connection, project.settings, period)
        self.period = period
        self.files = {name: archive_bytes(project.folder, content) for name, content in logs.items()}
        """The SHA-256 of each log that the state rests on."""
        read = (project.load.snapshot.id, sorted(project.sources), self.files)
        self.key = digest("review", period.id, read, code_digest(ALL_CODE))
        self.state = ReviewState.model_validate_json(once(project.load.warehouse, self.key, work).content)
