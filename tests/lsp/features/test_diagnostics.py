from lsprotocol import types

from tests.support import HEAD, A


async def test_practice_from_before_rda_is_a_hint(editor):
    editor.open("a.pica3", f"0200 9001:01-01-04\n{HEAD}4244 f#!{A}!\n")
    (diagnostic,) = await editor.shows("a.pica3", "REL024")
    assert diagnostic.severity == types.DiagnosticSeverity.Hint


async def test_a_message_names_no_flag_and_offers_to_choose_the_catalogue(start):
    editor = await start(initialization_options={"profile": "zdb", "profileCommand": "choose"})
    at = editor.open("a.pica3", "0500 A‸au\n4000 Seewind\n")
    (diagnostic,) = await editor.shows("a.pica3", "REC004")
    assert "--" not in diagnostic.message
    assert (await editor.actions(at))[0].title == "Choose the catalogue…"
