"""The HTML report as a file. `tests/editors/test_report_in_browser.py` uses it in a browser."""

import json
import re
from html.parser import HTMLParser

import pytest

from picalint.reports import html
from tests.support import HEAD, A, B, C, idn, record

ERROR = "4241 Beilage zu$tEbbe"
INFO = ("0200 9001:01-01-99", f"4242 !{idn(99)}!")


class Page(HTMLParser):
    """A page gives its elements, the text that shows without a script, and its data."""

    def __init__(self, source):
        super().__init__()
        self.elements, self.pieces, self.scripts = [], [], []
        self.feed(source)
        self.text = " ".join(" ".join(self.pieces).split())
        self.data = json.loads(self.scripts[0])

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, text):
        if self.cdata_elem == "script":
            self.scripts.append(text)
        elif self.cdata_elem != "style":
            self.pieces.append(text)


def page(folder, *arguments):
    return Page(folder.run("check", "--output-format", "html", *arguments).out)


def test_figures_and_charts_need_no_script(project):
    stamps = ("0200 1250:01-01-20", "0210 0012:01-01-21")
    project.write("a.pica3", "\n".join([record(A, ERROR, *stamps), record(B, *INFO), record(C)]))
    text = page(project, "--select", "REL003,REL024").text
    assert "Records checked 3 1 with infos only" in text
    assert "With an error or warning 33.3% 1 of 3 records" in text
    assert re.search("By rule REL003 .* Infos by rule REL024 .* By field 4241 ", text)
    assert "By library changed entered 0012 1 1250 1" in text


def test_a_chart_by_library_needs_records_that_name_one(project):
    project.write("a.pica3", record(A, ERROR))
    assert "By library" not in page(project).text


@pytest.mark.parametrize("lang", ["en", "de"])
def test_the_page_loads_nothing_and_record_text_adds_no_element(project, lang):
    project.write("a.pica3", record(A, "4242 x$tEbbe"))
    harmless = page(project, "--lang", lang, "--select", "REL002")
    markup = "</script><!--<img src=x>\"'&amp;$$data"
    project.write("a.pica3", record(A, f"4242 {markup}$tEbbe", title=markup))
    hostile = page(project, "--lang", lang, "--select", "REL002")
    assert hostile.elements == harmless.elements
    assert markup.replace("$$", "$") in hostile.data["texts"]
    assert ("html", {"lang": lang}) in hostile.elements
    addresses = [own.get("src") or own.get("href") for _, own in hostile.elements]
    assert set(addresses) == {None, "#work"}


def test_a_baseline_shows_what_is_new_and_what_was_mended(project):
    project.write("a.pica3", record(A, ERROR) + "\n" + record(B, ERROR + "<b>"))
    options = ("--select", "REL003")
    assert "2 errors" in page(project, "--write-baseline", "old.json", *options).text
    project.write("a.pica3", "\n".join([record(A, ERROR), record(B), record(C, ERROR)]))
    compared = page(project, "--baseline", "old.json", *options)
    assert "Since the baseline 1 new 1 mended 1 still there" in compared.text
    assert re.search(rf"Mended \(1\) .* {B} REL003 .* 4241 Beilage zu\$tEbbe<b>", compared.text)
    assert {A, B, C}.intersection(compared.data["texts"]) == {C}


def test_past_the_limit_infos_are_left_out_first_and_still_counted(project, monkeypatch):
    monkeypatch.setattr(html, "MOST_FINDINGS", 2)
    project.write("a.pica3", "\n".join([record(A, *INFO), record(B, *INFO), record(C, ERROR)]))
    result = project.run("check", "--output-format", "html", "--select", "REL003,REL024")
    limited = Page(result.out)
    assert {A, B, C}.intersection(limited.data["texts"]) == {A, C}
    assert "1 error 0 warnings 2 infos" in limited.text
    for text in (limited.text, result.err):
        assert "at most 2 findings, and leaves out 1 info." in text


def test_a_report_says_what_could_not_be_checked(project):
    project.write("a.pica3", HEAD)
    text = page(project, "a.pica3", "gone.pica3").text
    assert "Not everything was checked: the run itself had 1 error. gone.pica3" in text


def test_a_run_without_records_has_a_report_too(project):
    assert "Records checked 0" in page(project).text
