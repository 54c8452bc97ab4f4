import pytest

from picalint.engine.checker import Checker, checker_for
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Resolver
from tests.support import A, B, idn, record

RECORDS = [
    record(A, f"4241 Beilage zu!{B}!", "4242  Supplement$tFlut"),
    record(B, "# picalint: ignore[REL003]", f"4241 Beilage zu!{A}!"),
    record(idn(7), "1500 /1deu"),
    record(idn(7), "1500 /1deu"),
    "no field\n",
    record(idn(8)),
]


@pytest.fixture
def checker(project):
    resolver = Resolver(Options(), load_rules().rules)
    return checker_for(resolver.settings_for(str(project.path / "a.pica3"), profile="zdb"))


def contents(scan):
    return scan.findings, scan.suppressions, [(it.line, it.text) for it in scan.summaries]


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4, 5), (5, 4, 3, 2, 1, 0), (2, 0, 0, 1), (3,)])
def test_it_gives_what_a_first_scan_gives(checker, order):
    earlier = checker.scan_text("a.pica3", "\n".join(RECORDS))
    text = "\n".join(RECORDS[at] for at in order)
    again = checker.scan_text("a.pica3", text, earlier)
    assert any(finding.fix for finding in again.findings)
    assert contents(again) == contents(checker.scan_text("a.pica3", text))


def test_only_a_changed_record_is_checked_again(checker, monkeypatch):
    text = "\n".join([RECORDS[0], RECORDS[2], RECORDS[5]])
    earlier, checked = checker.scan_text("a.pica3", text), []
    monkeypatch.setattr(Checker, "scan_record", lambda _, read, *rest: checked.append(read.idn))
    checker.scan_text("a.pica3", text.replace("4242  Supplement$tFlut\n", ""), earlier)
    assert checked == [A]
