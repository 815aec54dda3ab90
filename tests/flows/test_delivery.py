import json
import shutil
import zipfile

import fsspec
from running import answer, edit, landmrv
from tiny import append, final_project, reported_project, run

PACKAGE = "tiny-MP1-v002.zip"


def delivering_to(project, destination):
    append(project / "project.toml", f'\n[delivery]\ndestination = "{destination}"\n')
    return project


def test_a_final_package_is_delivered_once(tmp_path):
    project, inbox = delivering_to(final_project(tmp_path / "tiny"), "../inbox"), tmp_path / "inbox"
    answer("backfill", project, "--dry-run")
    assert not inbox.exists()
    code, out, _ = landmrv("finalize", project, "--period", "MP1", "--direct")
    assert (code, [path.name for path in inbox.iterdir()]) == (0, [PACKAGE])
    assert f"inbox/{PACKAGE}" in out
    with zipfile.ZipFile(inbox / PACKAGE) as package:
        written = (project / "reports/MP1/v002/results.json").read_bytes()
        assert written in [package.read(name) for name in package.namelist() if name.endswith("results.json")]

    # Neither a receiver that takes the file away nor a lost warehouse makes it go again.
    (inbox / PACKAGE).unlink()
    (project / "warehouse.duckdb").unlink()
    run(project, "MP1")
    assert not list(inbox.iterdir())


def test_a_draft_is_never_delivered(tmp_path):
    run(delivering_to(reported_project(tmp_path / "tiny"), "../inbox"))
    assert not (tmp_path / "inbox").exists()


def test_a_delivery_that_fails_is_made_by_a_later_run(tmp_path):
    bucket, place = fsspec.filesystem("memory"), f"{tmp_path.name}/inbox"
    project = delivering_to(final_project(tmp_path / "tiny"), "nosuch://inbox")
    code, _, err = landmrv("run", project, "--period", "MP1", "--direct")
    assert code == 1
    assert "reports/MP1/v002 is final, but its package was not delivered" in err

    edit(project / "project.toml", "nosuch://inbox", f"memory://{place}")
    bucket.pipe(f"{place}/{PACKAGE}", b"another's")
    assert landmrv("run", project, "--period", "MP1", "--direct")[0] == 1
    assert bucket.cat(f"{place}/{PACKAGE}") == b"another's"

    bucket.rm(f"{place}/{PACKAGE}")
    for _ in range(2):
        code, out, _ = landmrv("backfill", project, "--to", "MP1", "--direct", "--json")
        assert (code, json.loads(out)["projects"][0]["delivered"]) == (0, [f"memory://{place}/{PACKAGE}"])
        assert bucket.ls(place, detail=False) == [f"/{place}/{PACKAGE}"]
        # As if the run had been killed between sending the package and writing its receipt.
        shutil.rmtree(project / "archive/deliveries")
