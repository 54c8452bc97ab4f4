import random

import pytest
from lsprotocol import types

from picalint import check_text
from picalint_lsp.features.diagnostics import for_editor
from tests.plugin_support import install_plugin
from tests.properties import PIECES
from tests.support import HEAD, ROOT, A, B, idn, record

FAULTY = HEAD + f"4241 Beilage zu!{B}!\n"
LINKING = record(A, f"4242 Supplement!{B}!")
EXAMPLES = {path.name: path.read_text("utf-8") for path in ROOT.glob("examples/records/*")}


def as_the_command_shows(editor, name, diagnostics):
    return [
        (it.code, it.message, it.range.start.line + 1, editor.marked(name, it.range))
        for it in diagnostics
    ]


async def test_diagnostics_equal_the_findings_of_the_command(any_encoding, project):
    editor = any_encoding
    odd = "\n" + HEAD + "4201 a\x85b\u2028c\x0cd\n4242 Supplement$t😀 ä 海$x3000-0017\n"
    for name, text in EXAMPLES.items():
        editor.change_on_disk(name, text + odd)
    for name, text in EXAMPLES.items():
        editor.open(name, text + odd)
        expected = []
        for it in project.findings(name):
            marked = (text + odd).split("\n")[it["line"] - 1][
                it["column"] - 1 : it["end_column"] - 1
            ]
            expected.append((it["code"], it["message"], it["line"], marked))
        diagnostics = await editor.shows(name, *(it[0] for it in expected))
        assert as_the_command_shows(editor, name, diagnostics) == expected


async def test_any_series_of_edits_ends_where_a_fresh_check_does(any_encoding):
    editor, name, chance = any_encoding, "untitled:Untitled-1", random.Random(7)
    pieces = [piece for piece in PIECES if piece not in ("\r", "\r\n", "\ufeff", "\x00")]
    editor.open(name, "\n".join(EXAMPLES.values()))
    for _ in range(60):
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(editor.texts[name]))
            end = min(start + chance.choice([0, 1, 2, 40]), len(editor.texts[name]))
            editor.edit(name, start, end, "".join(chance.choices(pieces, k=chance.randint(0, 3))))
        await editor.until(lambda: editor.published and editor.published.version == editor.version)
        assert as_the_command_shows(editor, name, editor.published.diagnostics) == [
            (
                it.code,
                for_editor(it.message, "en"),
                it.line,
                it.source[it.column - 1 : it.end_column - 1],
            )
            for it in check_text(editor.texts[name], path=name)
        ]


async def test_an_edit_updates_the_other_end_and_closing_goes_back_to_the_file(editor):
    editor.change_on_disk("a.pica3", LINKING)
    editor.change_on_disk("b.pica3", record(B))
    editor.open("a.pica3", LINKING)
    (diagnostic,) = await editor.shows("a.pica3", "LNK001")
    (other_end,) = diagnostic.related_information
    assert other_end.location.uri == editor.uri("b.pica3")
    assert editor.marked("b.pica3", other_end.location.range) == B
    editor.open("b.pica3", record(B))
    await editor.shows("b.pica3", "LNK001")
    editor.replace("b.pica3", "Seewind\n", f"Seewind\n4241 Supplement zu!{A}!\n")
    await editor.shows("a.pica3")
    editor.close("b.pica3")
    await editor.shows("a.pica3", "LNK001")
    editor.change_on_disk("b.pica3", record(B, f"4241 Supplement zu!{A}!"))
    await editor.shows("a.pica3")


async def test_an_edit_reaches_each_tab_that_sees_it(start, project):
    project.write("picalint.toml", 'exclude = ["draft.pica3"]')
    texts = {"a": LINKING, "draft": record(idn(9), f"4242 Supplement!{B}!"), "b": record(B)}
    for name, text in texts.items():
        project.write(f"{name}.pica3", text)
    editor = await start()
    for name, text in texts.items():
        editor.open(f"{name}.pica3", text)
        await editor.shows(f"{name}.pica3", "LNK001")

    def other_end_line(name):
        (diagnostic,) = editor.client.diagnostics[editor.uri(name)]
        return diagnostic.related_information[0].location.range.start.line

    editor.edit("b.pica3", 0, 0, "\n\n")
    await editor.until(lambda: other_end_line("a.pica3") == other_end_line("draft.pica3") == 2)
    editor.replace("b.pica3", "Abxz", "Aau")  # In K10plus, its number means another record.
    await editor.shows("a.pica3")
    await editor.shows("draft.pica3")


async def test_opening_a_file_finds_changes_that_nobody_reported(editor, project):
    editor.open("first.pica3", HEAD)
    await editor.shows("first.pica3")
    project.write("b.pica3", record(B))
    editor.open("a.pica3", LINKING)
    assert len(await editor.shows("a.pica3", "LNK001")) == 1


async def test_a_client_that_reports_no_changes_on_disk_still_gets_them(start, project):
    editor = await start(client=None)
    editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3")
    project.write("b.pica3", record(B))
    await editor.shows("a.pica3", "LNK001")


async def test_configuration_is_picked_up_and_a_bad_one_is_shown(editor):
    editor.open("a.pica3", FAULTY)
    await editor.shows("a.pica3", "REL003")
    editor.change_on_disk("picalint.toml", 'ignore = ["REL003"]')
    await editor.shows("a.pica3")
    editor.change_on_disk("picalint.toml", "ignor = []")
    (message,) = await editor.until(lambda: editor.client.messages)
    assert "picalint.toml: unknown key `ignor`" in message.message
    editor.replace("a.pica3", "4000", "4001")
    await editor.shows("a.pica3", "REC001", "REC005")
    assert len(editor.client.messages) == 1


async def test_a_baseline_applies(editor, project):
    project.write("a.pica3", FAULTY)
    project.run("check", "--write-baseline", "known.json")
    editor.open("a.pica3", FAULTY)
    await editor.shows("a.pica3", "REL003")
    editor.change_on_disk("picalint.toml", 'baseline = "known.json"')
    await editor.shows("a.pica3")


async def test_the_editor_sets_language_and_rules_unless_the_project_does(start):
    editor = await start(locale="de-CH", initialization_options={"ignore": ["REC005"]})
    editor.open("a.pica3", FAULTY + "4342 x\n")
    (diagnostic,) = await editor.shows("a.pica3", "REL003")
    assert "ersetzt" in diagnostic.message
    settings = {"picalint": {"select": ["REC"], "lang": "auto"}}
    editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(settings))
    await editor.shows("a.pica3", "REC005")
    editor.change_on_disk("picalint.toml", 'lang = "en"\nignore = ["REC"]')
    (diagnostic,) = await editor.shows("a.pica3", "REL003")
    assert "says" in diagnostic.message


async def test_an_untitled_copy_of_a_file_is_no_duplicate(editor):
    editor.change_on_disk("a.pica3", record(A))
    editor.open("untitled:Untitled-1", record(A, "4342 x"))
    await editor.shows("untitled:Untitled-1", "REC005")


async def test_two_spellings_of_a_uri_are_one_document(editor):
    at = editor.open("file:///c%3A/K%C3%BCste/a.pica3", FAULTY.replace("Beilage", "Bei‸lage"))
    await editor.shows("file:///c%3A/K%C3%BCste/a.pica3", "REL003")
    at["text_document"] = editor.identifier("file:///C:/Küste/a.pica3")
    action, *_ = await editor.actions(at)
    assert list(action.edit.changes) == ["file:///c%3A/K%C3%BCste/a.pica3"]


async def test_a_plugin_that_prints_works(start, project):
    editor = await start(env=install_plugin(project))
    editor.open("a.pica3", HEAD)
    (diagnostic,) = await editor.shows("a.pica3", "ABC001")
    assert diagnostic.message == "made up"


@pytest.mark.parametrize("text", ['{"a": "@"}\n', HEAD + "4201 " + "a" * 100_001], ids=["", "long"])
async def test_the_server_recovers_from_a_text_that_it_cannot_check(editor, text):
    editor.open("a.pica3", text)
    await editor.shows("a.pica3", *(["SYN009"] if "@" in text else []))
    editor.replace("a.pica3", text, FAULTY)
    assert len(await editor.shows("a.pica3", "REL003")) == 1


SLOW_DISK = """
import os, sys, time

def hold(event, arguments):
    if event == "open" and str(arguments[0]).endswith("slow.pica3"):
        while not os.path.exists({go!r}):
            time.sleep(0.01)

sys.addaudithook(hold)
"""


async def test_indexing_shows_progress_and_blocks_no_request(start, project):
    project.write("slow.pica3", record(B))
    project.write(".site/sitecustomize.py", SLOW_DISK.format(go=str(project.path / "go")))
    editor = await start(env={"PYTHONPATH": str(project.path / ".site")})
    at = editor.open("a.pica3", record(A, f"4242‸ Supplement!{B}!"))
    reports = await editor.until(lambda: next(iter(editor.client.progress_reports.values()), None))
    await editor.client.text_document_hover_async(types.HoverParams(**at))
    assert reports[-1].kind != "end"
    project.write("go", "")
    await editor.shows("a.pica3", "LNK001")
    assert (reports[0].kind, reports[-1].kind) == ("begin", "end")
