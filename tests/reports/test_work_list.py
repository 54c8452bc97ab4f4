"""The CSV and the workbook give each finding its record's facts and its correction."""

import csv
import gzip
import io
import zipfile

import openpyxl
import pytest

from picalint import check_text
from picalint.fixes.edits import edited
from picalint.reports import xlsx
from picalint.rules import BUILT_IN_RULES
from tests.support import HEAD, A, B, C, idn, record, with_head

ZEROS = "010000011"
SERIAL = (
    "001A $01250:29-09-16\n001B $00012:02-10-20$t14:42:48.000\n002@ $0Abxz\n"
    f"003@ $0{ZEROS}\n006Z $02433247-1\n021A $aDie @Fo\u0308rde$dein Blatt\n"
    "039B $aBeilage zu$tSeewind\n"
)
DUMP = SERIAL.replace("$", "\x1f").replace("\n", "\x1e") + "\n"
OLD = ("0200 9001:01-01-99", f"4241 !{C}!")


def rows(folder, *arguments):
    text = folder.run("check", "--output-format", "csv", *arguments).out
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"), newline="")))


def workbook(folder, *arguments):
    result = folder.run("check", "--output-file", "work.xlsx", *arguments)
    assert result.returncode in (0, 1), result.err
    return openpyxl.load_workbook(io.BytesIO((folder.path / "work.xlsx").read_bytes()))


def table(sheet):
    head, *body = sheet.values
    return [dict(zip(head, row, strict=True)) for row in body]


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.pp", SERIAL), ("a.dat", DUMP), ("a.dat.gz", gzip.compress(DUMP.encode()))],
    ids=["plain", "normalized", "gzip"],
)
def test_the_csv_adds_facts_and_corrections_after_its_old_columns(project, name, content):
    project.write(name, content)
    (row,) = rows(project, name, "--select", "REL003")
    assert ",".join(list(row)[:10]) == "ppn,rule,level,message,path,line,column,tag,name,field"
    assert dict(list(row.items())[10:]) == {
        "title": "Die Förde",
        "zdb_number": "2433247-1",
        "pica3_tag": "4241",
        "correction": "039B $aSupplement zu$tSeewind",
        "fix": "Write `Supplement zu`",
        "safe": "true",
        "changed_by": "0012",
        "created_by": "1250",
    }


@pytest.mark.parametrize(
    "stamps",
    [
        "Eingabe: KAUB:03-05-18 Änderung: DDSU:22-10-18 12:00:22 Status: KAUB:10-07-18\n",
        "0200 KAUB:03-05-18\n0210 DDSU:22-10-18 12:00:22\n",
    ],
)
def test_libraries_come_from_the_stamps_or_the_header_of_a_download(project, stamps):
    project.write("a.pica3", stamps + HEAD + "4241 Beilage zu$tEbbe\n")
    (row,) = rows(project, "--select", "REL003")
    assert (row["created_by"], row["changed_by"]) == ("KAUB", "DDSU")


def test_a_correction_may_add_a_field_to_another_record(project):
    project.write("a.pica3", record(A, f"4241 Supplement zu!{B}!") + "\n" + record(B, title="Flut"))
    (row,) = rows(project, "--select", "LNK001")
    assert (row["title"], row["correction"]) == ("Seewind", f"4242 Supplement!{A}!")
    assert row["fix"].count(B) == 1


def test_a_correction_under_another_tag_names_that_in_pica3(project):
    fields = f"001A $09001:01-01-99\n002@ $0Abxz\n021A $aSeewind\n039D $aEngl. Ausg.$9{B}\n"
    project.write("a.pp", fields)
    (row,) = rows(project, "a.pp", "--select", "REL024")
    assert (row["pica3_tag"], row["correction"][:4]) == ("4243", "039X")
    assert row["fix"].endswith("(PICA3 4248)")


def test_a_correction_is_what_its_fix_writes():
    corrected = 0
    for rule in BUILT_IN_RULES.values():
        text = with_head(rule.wrong)
        for finding in check_text(text):
            if finding.correction and finding.correction.field:
                fixed, _ = edited(text, finding.fix.edits)
                assert f"\n{finding.correction.field}\n" in f"\n{fixed}\n", finding.code
                corrected += 1
    assert corrected > 20


@pytest.mark.parametrize(
    ("lines", "correction"),
    [("4030 Kiel :\nFördeverlag\n", "4030 Kiel : Fördeverlag"), ("4030 \n", "")],
    ids=["joined", "removed"],
)
def test_a_correction_may_join_or_remove_lines(project, lines, correction):
    project.write("a.pica3", HEAD + lines)
    (row,) = [row for row in rows(project) if row["fix"]]
    assert row["correction"] == correction


def test_a_missing_field_is_listed_under_its_own_tag(project):
    project.write("a.pp", f"002@ $0Abxz\n003@ $0{A}\n")
    assert [row["pica3_tag"] for row in rows(project, "a.pp", "--select", "REC001")] == ["4000"]
    (row,) = table(workbook(project, "a.pp", "--select", "REC001")["Findings"])
    assert (row["PICA3"], row["Field"]) == ("4000", "(missing)")


def test_the_workbook_has_a_row_for_each_finding_with_a_filter_and_a_frozen_head(project):
    project.write("a.dat", DUMP)
    book = workbook(project, "a.dat", "--select", "REL003")
    assert book.sheetnames == ["Summary", "Findings"]
    sheet = book["Findings"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", "A1:O2")
    assert table(sheet) == [
        {
            "IDN": ZEROS,
            "ZDB number": "2433247-1",
            "Title": "Die Förde",
            "Severity": "error",
            "Rule": "REL003",
            "PICA3": "4241",
            "Field": "039B $aBeilage zu$tSeewind",
            "Message": "The format says `Supplement zu` for `Beilage zu`",
            "Correction": "039B $aSupplement zu$tSeewind",
            "What to do": "Write `Supplement zu`",
            "Safe fix": "yes",
            "Last changed by": "0012",
            "Entered by": "1250",
            "File": "a.dat",
            "Line": 1,
        }
    ]
    assert sheet["A2"].number_format == "@"


def test_the_summary_counts_records_and_compares_with_a_baseline(project):
    faults = ["4241 Beilage zu$tEbbe", "4241 Beilage zu$tFlut"]
    records = [record(A, *faults), record(B, faults[0]), record(C), record(idn(9))]
    project.write("a.pica3", "\n".join(records))
    options = ("--select", "REL003", "--lang", "de")
    summary = {row[0]: row[1:5] for row in workbook(project, *options)["Übersicht"].values}
    assert summary["Geprüfte Datensätze"][0] == 4
    assert summary["Mit Fehler oder Warnung"][:2] == (2, 0.5)
    assert summary["REL003"] == summary["4241"] == (2, 0.5, 0, 3)

    project.run("check", "--write-baseline", "old.json", *options)
    project.write("a.pica3", "\n".join([records[0], record(B), record(C, faults[1])]))
    book = workbook(project, "--baseline", "old.json", *options)
    summary = {row[0]: row[1] for row in book["Übersicht"].values}
    assert [summary[it] for it in ("Neue Meldungen", "Behoben", "Bekannt und noch offen")] == [
        1,
        1,
        2,
    ]
    assert [row["IDN"] for row in table(book["Meldungen"])] == [C]
    assert [(row["IDN"], row["Feld"]) for row in table(book["Behoben"])] == [(B, faults[0])]


@pytest.mark.parametrize(
    "title", ["=1+1", "{=SUM(A1)}", "https://example.org", "<r><t>a</t></r>", "1e5", "a & <b>"]
)
def test_text_stays_text_in_the_workbook(project, title):
    project.write("a.pica3", record(A, f"4242 {title}$tEbbe", title=title))
    book = workbook(project, "--select", "REL002")
    (row,) = table(book["Findings"])
    assert (row["Title"], row["Field"]) == (title, f"4242 {title}$tEbbe")
    with zipfile.ZipFile(project.path / "work.xlsx") as archive:
        sheets = [archive.read(it) for it in archive.namelist() if "worksheets/" in it]
    assert not [sheet for sheet in sheets if b"<f>" in sheet or b"<f " in sheet]
    assert not [sheet for sheet in sheets if b"hyperlink" in sheet]


def test_control_characters_and_long_fields_fit_into_cells(project):
    title = "a\x07" + "b" * 40_000
    project.write("a.pica3", record(A, f"4241 Beilage zu$t{title}", title=title))
    found = table(workbook(project)["Findings"])
    assert any("a<U+0007>b" in row["Field"] for row in found)
    assert max(len(str(cell)) for row in found for cell in row.values()) < 32_767


def test_past_the_last_row_infos_are_left_out_first(project, monkeypatch):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 2)
    records = [record(A, *OLD), record(B, *OLD), record(idn(9), "4241 Beilage zu$tEbbe")]
    project.write("a.pica3", "\n".join(records))
    book = workbook(project, "--select", "REL003,REL024")
    assert [row["IDN"] for row in table(book["Findings"])] == [A, idn(9)]
    assert "leaves out 1 info." in book["Summary"]["A3"].value


def test_a_workbook_needs_a_file_that_can_be_written(project):
    project.write("a.pica3", HEAD)
    result = project.run("check", "--output-format", "xlsx")
    assert (result.returncode, result.out, "--output-file" in result.err) == (2, "", True)
    (project.path / "taken.xlsx").mkdir()
    result = project.run("check", "--output-file", "taken.xlsx")
    assert (result.returncode, "taken.xlsx: can't be written" in result.err) == (2, True)
