"""A small project under review: records in the test database, sheets and logs in a folder."""

import csv

from checking import connect, make_settings, put

from landmrv.tasks.review import open_review
from landmrv.tasks.review_draws import draw_records
from landmrv.tasks.review_submission import submit


def stems(count=100, campaign="C1", start=1):
    """Ten to a plot."""
    return [
        {"campaign": campaign, "plot": f"P{(n - 1) // 10}", "tree": str(n), "species": "Inga edulis", "dbh_cm": n / 2}
        for n in range(start, start + count)
    ]


def read_sheet(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write_sheet(path, rows, **dialect):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)


class Office:
    """`forms` are the paper; `trees` are what was typed."""

    def __init__(self, folder, trees=None, settings=None, **tables):
        self.folder, self.settings = folder, settings or make_settings()
        self.trees = stems() if trees is None else trees
        self.forms = {(row["campaign"], row["tree"]): dict(row) for row in self.trees}
        self.connection = connect(trees=self.trees, **tables)

    def type(self, trees):
        self.trees = trees
        put(self.connection, "trees", trees)

    def add(self, trees):
        self.forms |= {(row["campaign"], row["tree"]): dict(row) for row in trees}
        self.type(self.trees + trees)

    def edit(self, tags, **values):
        self.type([{**row, **values} if row["tree"] in tags else row for row in self.trees])

    def note_correction(self, record, column, old_value=None):
        row = ["trees", record, column, old_value, "The form says so."]
        self.connection.execute("INSERT INTO applied_corrections VALUES (?, ?, ?, ?, ?)", row)

    def review(self, period="MP1"):
        return open_review(self.folder, self.connection, self.settings, self.settings.period(period))

    def sheet(self, period="MP1"):
        return self.folder / "reviews" / period / "trees.csv"

    def sample(self, period="MP1"):
        """The tags in the sheet."""
        draw_records(self.folder, self.review(period), {}, "csv")
        return [row["tree"] for row in read_sheet(self.sheet(period))]

    def fill(self, period="MP1", misread=(), skip=()):
        rows = read_sheet(self.sheet(period))
        for row in rows:
            if row["tree"] not in skip:
                row |= self.forms[row["campaign"], row["tree"]]
            if row["tree"] in misread:
                row["dbh_cm"] += 0.1
        write_sheet(self.sheet(period), rows)

    def submit(self, period="MP1"):
        return submit(self.folder, self.review(period), "Second reader")

    def pass_review(self, period="MP1"):
        tags = self.sample(period)
        self.fill(period)
        assert self.submit(period).state.tables["trees"].passed
        return tags

    def state(self, period="MP1"):
        return self.review(period).state()

    def blocked(self, period="MP1"):
        return any(condition.blocks_final for condition in self.state(period).conditions)

    def explain(self, words):
        path = self.folder / "reviews/MP1/follow-up/discrepancies.csv"
        write_sheet(path, [{**row, "explanation": words} for row in read_sheet(path)])
