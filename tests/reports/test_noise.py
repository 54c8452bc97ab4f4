"""Reports count records, leave out what the user doesn't need, and say what they lack."""

import json

import pytest

from picalint import check_text
from picalint.reports import sarif
from picalint.reports.counts import percentage
from picalint.reports.report import FORMATS
from tests.support import HEAD, A, B, C, idn, record

ERROR = "4241 Beilage zu$tEbbe"
INFO = ("0200 9001:01-01-99", f"4242 !{idn(99)}!")
RULES = ("--select", "REL003,REL024")


@pytest.fixture
def delivery(project):
    records = [record(A, ERROR, "4241 Beilage zu$tFlut"), record(B, *INFO), record(C)]
    project.write("a.pica3", "\n".join(records))
    return project


def test_the_summary_and_the_statistics_count_records(delivery):
    assert delivery.run("check", "--statistics", *RULES).out.splitlines()[:5] == [
        "2  REL003  error    [*] non-preferred-label   1 record",
        "1  REL024  info     [ ] pre-rda-relationship  1 record",
        "Catalogue: ZDB.",
        "Checked 1 file: 2 errors, 1 info.",
        "Records: 3 checked, 1 with an error or warning (33.3%), 1 with infos only.",
    ]
    counts = [(it["count"], it["records"]) for it in delivery.findings("--statistics", *RULES)]
    assert counts == [(2, 1), (1, 1)]
    german = delivery.run("check", "--lang", "de", *RULES).out
    assert "Datensätze: 3 geprüft, 1 mit Fehler oder Warnung (33,3 %), 1 nur mit" in german


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        (f"{HEAD}{ERROR}\n\n" * 2, "2 checked, 2 with"),
        (f"# A comment\n\n{HEAD}\nno field\n", "1 checked."),
        (f"0500 Abxz\n\n4000 Seewind\n{ERROR}\n", "1 checked, 1 with"),
        (f"{HEAD}{ERROR}\n# picalint: ignore[REL002]\n4030 Kiel\n{ERROR}n\n", "1 checked, 1 with"),
    ],
    ids=["alike", "no record", "stray blank line", "ignore comment"],
)
def test_each_record_counts_once(project, text, counts):
    project.write("a.pica3", text)
    assert f"Records: {counts}" in project.run("check").out


def test_only_the_checked_files_count_also_after_fixing(delivery):
    delivery.write("b.pica3", record(idn(8), ERROR) + "\n" + record(idn(9)))
    assert "Records: 2 checked, 1 with" in delivery.run("check", "b.pica3", *RULES).out
    assert "Records: 2 checked.\n" in delivery.run("check", "b.pica3", "--fix", *RULES).out


@pytest.mark.parametrize(
    ("part", "whole", "shown"),
    [(0, 0, "0%"), (1, 10**6, "<0.1%"), (1, 3, "33.3%"), (9999, 10_000, "99.9%"), (5, 5, "100%")],
)
def test_a_share_is_never_rounded_to_none_or_all(part, whole, shown):
    assert percentage(part, whole).en == shown


@pytest.mark.parametrize("name", [it for it in FORMATS if it not in ("xlsx", "pica-patch")])
def test_min_severity_holds_in_each_format(delivery, name):
    def mentions_info(*options):
        out = delivery.run("check", "--output-format", name, *RULES, *options).out
        return (B if name == "idns" else "REL024") in out

    assert mentions_info()
    assert not mentions_info("--min-severity", "warning")


def test_min_severity_in_the_configuration_the_api_and_a_baseline(delivery):
    delivery.write("picalint.toml", 'min-severity = "warning"')
    assert delivery.codes(*RULES) == ["REL003", "REL003"]
    assert "REL024" in delivery.codes("--min-severity", "info", *RULES)
    delivery.run("check", "--write-baseline", "old.json", *RULES)
    assert {it["code"] for it in json.loads(delivery.read("old.json"))["findings"]} == {"REL003"}
    delivery.write("picalint.toml", 'min-severity = "error"\nseverity = { REL024 = "error" }')
    assert "REL024" in delivery.codes(*RULES)
    text = record(B, *INFO)
    assert "REL024" in [finding.code for finding in check_text(text)]
    assert check_text(text, config={"min-severity": "warning"}) == []


def test_min_severity_makes_no_ignore_comment_or_baseline_entry_seem_unused(project):
    ignored = "# picalint: ignore-record[REL024]\n" + record(A, *INFO)
    project.write("a.pica3", ignored + "\n" + record(B, *INFO))
    project.run("check", "--write-baseline", "old.json")
    result = project.run("check", "--baseline", "old.json", "--min-severity", "warning")
    assert (result.returncode, result.err) == (0, "")


def test_many_infos_of_a_rule_are_folded_unless_it_is_selected(project):
    project.write("a.pica3", "\n".join(record(idn(it), *INFO) for it in range(10)))
    assert project.run("check", "--select", "REL").out.count("info[REL024]") == 10
    project.write("b.pica3", record(idn(10), *INFO) + "\n" + f"{HEAD}{ERROR}\n\n" * 11)
    out = project.run("check", "--select", "REL").out
    assert (out.count("info[REL024]"), out.count("error[REL003]")) == (2, 11)
    assert "info[REL024]: 10 more like the first" in out
    assert "11 errors, 11 infos" in out
    assert project.run("check", "--select", "REL024").out.count("info[REL024]") == 11


def test_idns_says_what_it_cannot_list(project):
    project.write("a.pica3", f"{record(A, ERROR)}\n{HEAD}{ERROR}\n\n{HEAD}{ERROR}\n\nno field\n")
    result = project.run("check", "--output-format", "idns", "--quiet")
    assert result.out == f"{A}\n"
    assert "2 records with findings but no IDN, the first at a.pica3:8." in result.err
    assert "1 finding outside any record, the first at a.pica3:14." in result.err


@pytest.mark.parametrize(
    ("shown", "accepted", "warning"),
    [(3, 9, ""), (2, 3, "GitHub shows only 2 of these 3"), (1, 2, "GitHub rejects")],
)
def test_sarif_warns_past_the_limits_of_github(delivery, monkeypatch, shown, accepted, warning):
    monkeypatch.setattr(sarif, "GITHUB_SHOWS", shown)
    monkeypatch.setattr(sarif, "GITHUB_ACCEPTS", accepted)
    result = delivery.run("check", "--output-format", "sarif", *RULES)
    assert len(json.loads(result.out)["runs"][0]["results"]) == 3
    assert result.err.startswith(warning) if warning else result.err == ""


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [
        ("r.html", (), b"<!doctype html>"),
        ("R.XLSX", (), b"PK"),
        ("r.csv", (), b"\xef\xbb\xbfppn,"),
        ("r.json", (), b'[\n  {"path"'),
        ("r.sarif", (), b'{\n  "$schema"'),
        ("r.log", (), b"error[REL003]"),
        ("r.html", ("--output-format", "concise"), b"a.pica3:"),
        ("r.csv", ("--statistics",), b"\xef\xbb\xbfcode,name,severity,count,fixable,records"),
        ("r.sarif", ("--statistics",), b"2  REL003"),
        ("r.html", ("--diff",), b"--- a.pica3"),
    ],
)
def test_the_ending_of_the_output_file_chooses_the_format(delivery, name, options, start):
    assert delivery.run("check", "--output-file", name, *options, *RULES).returncode == 1
    assert (delivery.path / name).read_bytes().startswith(start)
