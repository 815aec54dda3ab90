import pytest
from reading import settings_with

from landmrv.inputs.discovery import discover

TREES = "campaign,plot,tree,dbh_cm\nC,P,1,5\n"


def found(folder, names, more=""):
    for name in names:
        (folder / "inputs" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "inputs" / name).touch()
    read, findings = discover(folder, settings_with(more))
    return [name.removeprefix("inputs/") for name in read], [(each.code, each.severity, each.file) for each in findings]


def test_tables_are_found_and_litter_is_not(tmp_path):
    tables = ["Árboles.XLSX", "dwca/occurrence.txt", "plots.parquet", "soil/2022/lab.csv", "strata.tsv"]
    litter = ["~$Árboles.xlsx", ".~lock.strata.tsv#", ".DS_Store", "soil/._lab.csv", "Thumbs.db"]
    assert found(tmp_path, tables + litter) == (sorted(tables), [])


def test_nothing_else_is_passed_over_in_silence(tmp_path):
    assert found(tmp_path, ["notes.txt", "trees.csv.bak", "trees/2021.xls"]) == (
        [],
        [
            ("unmatched_input", "warning", "inputs/notes.txt"),
            ("unmatched_input", "warning", "inputs/trees.csv.bak"),
            ("unsupported_format", "error", "inputs/trees/2021.xls"),
        ],
    )


def test_files_and_folders_can_be_listed_as_no_data(tmp_path):
    more = '[reading]\nignore_files = ["inputs/old", "*.pdf", "trees [copy].csv"]'
    assert found(tmp_path, ["old/trees.csv", "a/form.PDF", "trees [copy].csv"], more) == ([], [])


def test_links_that_cannot_be_followed_are_errors(tmp_path):
    (tmp_path / "inputs").mkdir()
    (tmp_path / "inputs/trees.csv").symlink_to(tmp_path / "gone")
    (tmp_path / "inputs/soil").symlink_to(tmp_path)
    assert [code for code, _, _ in found(tmp_path, [])[1]] == ["unreadable_file"] * 2


def test_a_mapped_file_must_exist(tmp_path):
    more = '[[reading.sources]]\nfile = "inputs/plants.csv"\ntable = "trees"'
    assert found(tmp_path, [], more) == ([], [("missing_source", "error", "project.toml")])


@pytest.mark.parametrize("name", ["ARBOLES.csv", "Árboles 2021.csv", "trees_C2021.csv", "trees/a.csv", "2021/tree.csv"])
def test_names_of_a_table(read, name):
    assert list(read(name, TREES).tables) == ["trees"]


@pytest.mark.parametrize("name", ["inventario.csv", "trees (1).csv", "trees - copia.csv"])
def test_records_under_another_name_stop_the_run(read, name):
    result = read(name, TREES)
    assert (result.tables, result.codes) == ({}, ["unmatched_records"])
    assert "seems to hold trees" in result.text


def test_another_kind_of_table_is_a_warning(read):
    assert read("contactos.csv", "teléfono,correo\n1,a\n").codes == ["unmatched_input"]
