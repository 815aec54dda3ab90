import codecs
import datetime as dt

import pytest

from landmrv.inputs import decoding
from landmrv.schema.findings import MAX_LISTED

TREES = "campaña,parcela,árbol,especie,DAP\nC1,Ñ-01,1,Cañaguate,12.5\nC1,Ñ-01,2,Ocotea sp.,30\n"
EXPECTED = [(2, "Ñ-01", "Cañaguate", 12.5), (3, "Ñ-01", "Ocotea sp.", 30.0)]
HEAD = "campaign,plot,tree,dbh_cm,height_m\n"


def rows(read):
    return read.records.select("source_row", "plot", "species", "dbh_cm").rows()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
def test_encodings(read, encoding):
    result = read("trees.csv", TREES.encode(encoding))
    assert (rows(result), result.codes) == (EXPECTED, [])


def test_big_endian_with_a_mark(read):
    assert rows(read("trees.csv", codecs.BOM_UTF16_BE + TREES.encode("utf-16-be"))) == EXPECTED


def test_a_code_page_is_noted_unless_it_is_stated(read):
    assert "cp1252" in read("trees.csv", TREES.encode("cp1252")).text
    content = "campaign,plot,tree\nC1,Лес,1\n".encode("cp1251")
    stated = read("trees.csv", content, '[reading]\nencoding = "cp1251"')
    assert (stated["plot"], stated.findings) == (["Лес"], [])


@pytest.mark.parametrize("name", ["Inga\u00a0edulis", "d’Orbigny", "Meë Mäfü", "0–30"])
def test_windows_punctuation_is_not_taken_for_another_code_pages_letters(read, name):
    result = read("trees.csv", f"campaign,plot,tree,species\nC,P,1,{name}\n".encode("cp1252"))
    assert result["species"] == [name.replace("\u00a0", " ")]


def test_another_script_is_not_guessed(read):
    assert read("trees.csv", "campaign,plot,tree\nC1,Дубрава,1\n".encode("cp1251")).codes == ["bad_encoding"]


def test_mixed_encodings_name_the_line(read):
    result = read("trees.csv", TREES.encode() + "C1,Ñ-01,3,Cedro,9\n".encode("cp1252"))
    assert result.codes == ["bad_encoding"]
    assert "Line 4" in result.text


@pytest.mark.parametrize("separator", [";", "\t", "|", ", ", " ; "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_separators_and_line_ends(read, separator, line_end):
    result = read("trees.csv", TREES.replace(",", separator).replace("\n", line_end))
    assert (rows(result), result.codes) == (EXPECTED, [])


def test_excel_hides_the_separator_line_so_it_is_no_row(read):
    assert rows(read("trees.csv", "sep=;\n" + TREES.replace(",", ";").rstrip())) == EXPECTED


@pytest.mark.parametrize("chunk_bytes", [7, 40, 2**20])
def test_rows_are_numbered_as_a_spreadsheet_does(read, monkeypatch, chunk_bytes):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", chunk_bytes)
    result = read(
        "trees.csv",
        'Inventario, 2021\n\n,campaign,plot,"tree\n id",species, DAP \n,C1,P,1,"Inga\nedulis",5\n\n,,,,,\n'
        ',C1,P,2,"Ficus ""a"", b",x\n , , , , , \n,C1,P,3,,7\n,Total,,,,12\n',
    )
    assert result["source_row"] == [4, 7, 9]
    assert result["species"] == ["Inga\nedulis", 'Ficus "a", b', None]
    assert result.places == [("not_a_number", 7, "dbh_cm")]
    assert [(each.code, each.row) for each in result.findings if each.severity == "note"] == [
        ("title_rows", 3),
        ("skipped_row", 10),
    ]


def test_a_quotation_mark_inside_a_cell_is_a_character(read):
    result = read("trees.csv", 'campaign,plot,tree,species\nC1,P,1,palo de 5"\nC1,P,2,Inga\nC1,P,3,palo de 7"\n')
    assert (result["species"], result.codes) == (['palo de 5"', "Inga", 'palo de 7"'], [])


@pytest.mark.parametrize("last", ["Inga", 'Inga"', '"Inga"'])
def test_a_stray_opening_quotation_mark_never_swallows_rows(read, last):
    result = read("trees.csv", f'campaign,plot,tree,species\nC1,P,1,a\nC1,P,2,"Ficus\nC1,P,3,b\nC1,P,4,{last}\n')
    assert result.places == [("bad_quotes", 3, None)]


@pytest.mark.parametrize("row", ["C1,P,2,12,5,8", "C1,P,2,12,5,"])
@pytest.mark.parametrize("first", [True, False])
def test_an_unquoted_decimal_comma_is_refused(read, row, first):
    result = read("trees.csv", HEAD + (f"{row}\nC1,P,1,9,8\n" if first else f"C1,P,1,9,8\n{row}\n"))
    assert result.places == [("too_many_cells", 2 if first else 3, None)]


def test_a_short_row_cannot_hide_a_long_one(read):
    result = read("trees.csv", HEAD + "C1,P,1,9,8\nC1,P,2,12,5,\nC1,P,3,9\n")
    assert result.places == [("too_many_cells", 3, None), ("too_few_cells", 4, None)]


def test_a_file_cut_short_is_reported(read):
    assert read("trees.csv", HEAD + "C1,P,1,9,8\nC1,P,2,1").places == [("too_few_cells", 3, None)]


def test_headers_repeated_on_each_page_are_skipped(read):
    result = read("trees.csv", f"{HEAD}C1,P,1,9,8\n{HEAD}C1,P,2,7,6\n")
    assert (result["source_row"], result.codes) == ([2, 4], [])


@pytest.mark.parametrize("row", ["TOTAL,,,21,", ",,Promedio:,10.5,", "Total general,-,-,21,", "Total,,3,21,16"])
def test_totals_are_skipped_with_a_note(read, row):
    result = read("trees.csv", f"{HEAD}C1,P,1,9,8\nC1,P,2,12,8\n{row}\n")
    assert (result["dbh_cm"], [(each.code, each.row) for each in result.findings]) == ([9, 12], [("skipped_row", 4)])


@pytest.mark.parametrize("name", ["Total", "Total P1", "Promedio P1", "Prom.", "MEDIA"])
def test_a_total_dressed_as_a_tree_is_refused(read, name):
    assert read("trees.csv", f"{HEAD}C1,P,1,9,8\nC1,P,{name},21,\n").places == [("total_as_record", 3, "tree")]


def test_names_that_only_resemble_totals_are_kept(read):
    assert read("trees.csv", f"{HEAD}C1,Media,SUM-01,9,8\nC1,Sum 3,Promesa,21,\n").places == []


def test_a_name_written_once_for_its_group_is_filled_down_on_request(read, monkeypatch):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", 40)
    content = f"{HEAD}C1,P,1,9,8\n,,2,12,8\n,Total,,21,\n,Q,1,7,\n" + "".join(f",,{n},7,\n" for n in range(2, 9))
    assert read("trees.csv", content)["plot"][:3] == ["P", None, "Q"]
    filled = read("trees.csv", content, '[reading]\nfill_down = ["campaign", "plot"]')
    assert (filled["campaign"], filled["plot"]) == (["C1"] * 10, ["P"] * 2 + ["Q"] * 8)


def test_a_record_that_starts_with_total_is_kept(read):
    result = read("strata.csv", "stratum,activity,area_ha\nTotal shade,conservation,5\nMedia,,7\n")
    assert result["stratum"] == ["Total shade", "Media"]


def test_records_above_the_headers_are_not_taken_for_a_title(read):
    assert read("trees.csv", f"C1,P,1,9,8\n{HEAD}C1,P,2,7,6\n").places == [("record_above_header", 1, None)]


def test_headers_alone_are_an_empty_table(read):
    result = read("trees.csv", HEAD)
    assert (result.records.height, result.findings) == (0, [])


@pytest.mark.parametrize(
    ("content", "code"), [(b"", "empty_file"), (b"C1,P,1,9\n", "no_header"), (b"\x89PNG\0\1\2\3", "damaged_file")]
)
def test_files_with_no_table(read, content, code):
    assert read("trees.csv", content).codes == [code]


def test_a_flood_of_findings_is_counted_across_batches(read, monkeypatch):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", 30_000)
    result = read("trees.csv", HEAD + "C1,P,1,x,8\n" * (MAX_LISTED + 4000))
    assert len(result.findings) == MAX_LISTED + 1
    assert (result.findings[-1].count, result.findings[-1].campaign) == (4000, "C1")


def test_a_darwin_core_download(read):
    terms = [f"term{number}" for number in range(220)]
    lines = [
        ["gbifID", "occurrenceID", "eventDate", "locality", "scientificName", "individualCount", "class", *terms],
        ["1", "a:1", "2021-03-04T23:30-05:00", '"El Jardín', "Ara macao (L., 1758)", "2", "Aves", *[""] * 220],
        ["2", "a:2", "2021-03-04/2021-03-06", 'finca "La Paz"', "Inia geoffrensis", "", "Mammalia", *[""] * 220],
    ]
    result = read("dwca/occurrence.txt", "\n".join(map("\t".join, lines)))
    assert result.records.select("occurrence", "date", "scientific_name", "individuals", "taxon_class").rows() == [
        ("a:1", dt.date(2021, 3, 4), "Ara macao (L., 1758)", 2, "Aves"),
        ("a:2", dt.date(2021, 3, 4), "Inia geoffrensis", None, "Mammalia"),
    ]
    assert [finding.code for finding in result.findings] == ["unread_terms"]


@pytest.mark.parametrize(
    ("content", "row"),
    [
        (HEAD + "C1,P," + "x" * 40_000 + ",1,1\n", 2),
        (HEAD + "C1,P,1,1,1\nC1,P,'" + "x" * 200_000 + '",1\n', 3),
        (HEAD.strip() + ",x" * 1000 + "\n", None),
        ("x" * 5_000_000, None),
    ],
    ids=["cell", "cell in an odd row", "columns", "line"],
)
def test_limits(read, content, row):
    assert read("trees.csv", content).places == [("over_limit", row, None)]
