"""tests/stored holds a project as the first release read it, with the baseline that it wrote.

Users keep such files for years, so those in tests/stored are never written anew.
"""

import json
import shutil

import pytest

from tests.support import ROOT

# The rules of that release. A later one may well find more in the same records.
LAST_RULES = {"SYN": 10, "ID": 5, "REC": 8, "REL": 24, "SCR": 4, "LNK": 10, "CFG": 1}
OLD_CODES = {f"{family}{n + 1:03}" for family, last in LAST_RULES.items() for n in range(last)}


@pytest.fixture
def stored(project):
    shutil.copytree(ROOT / "tests" / "stored", project.path, dirs_exist_ok=True)
    return project


@pytest.mark.parametrize(
    "path", [".", *(f"records/{it.name}" for it in sorted(ROOT.glob("tests/stored/records/*")))]
)
def test_the_gate_stays_open_and_no_entry_is_stale(stored, path):
    result = stored.run("check", path, "--output-format", "json")
    assert [it for it in json.loads(result.out) if it["code"] in OLD_CODES] == []
    assert result.err == ""


def test_the_ignore_comments_are_what_silences_their_file(stored):
    lines = stored.read("records/ignored.pica3").splitlines(keepends=True)
    stored.write("records/ignored.pica3", "".join(it for it in lines if it[0] != "#"))
    assert {"ID004", "REL003", "LNK001", "REC005"} <= set(stored.codes("records/ignored.pica3"))


def test_writing_the_baseline_anew_loses_no_entry(stored):
    def entries():
        items = json.loads(stored.read("picalint-baseline.json"))["findings"]
        return {(it["record"], it["code"], it["field"]) for it in items}

    before = entries()
    stored.run("check", "--write-baseline", "picalint-baseline.json")
    assert before <= entries()
    assert stored.codes() == []
