"""Made-up answers for the demo. Nothing else ever fills a review sheet, and the log marks these as made up."""

from pathlib import Path

from ..reports.review_sheets import csv_lines, text_rows
from ..schema.settings import Settings
from ..schema.settings.project import Period
from ..schema.text import Text
from ..sql import reviews
from ..sql.warehouse import Connection
from .review import open_review, sheets_folder
from .review_draws import draw_records
from .review_submission import submit

_REVIEWER = Text("Made-up reviewer of the demo", "Revisor ficticio de la demostración")


def fill_made_up_review(folder: Path, connection: Connection, settings: Settings, period: Period) -> None:
    review = open_review(folder, connection, settings, period)
    draw_records(folder, review, {}, "csv")
    for table in review.tables:
        used = reviews.columns_with_values(connection, table)
        columns = [name for name in table.names if name in used]
        rows = text_rows(review.standing(table).records, columns)
        (folder / sheets_folder(period) / f"{table.name}.csv").write_bytes(csv_lines([columns, *rows]))
    submit(folder, review, _REVIEWER.of(settings.project.language), made_up=True)
