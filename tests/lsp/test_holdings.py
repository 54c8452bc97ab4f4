"""Completion and hover in the holdings."""

import datetime

from tests.lsp.editor import K10PLUS, PLAIN
from tests.support import HEAD

COPY = "7001 23-12-16 : x\n4800 !300000014!Stadtbibliothek Seestadt\n7100 Z 12\n"


async def test_a_new_copy_gets_the_next_number_and_today_s_date(editor):
    today = datetime.date.today().strftime("%d-%m-%y")
    for text, line in [
        (HEAD + "70‸", f"7001 {today} : "),
        (HEAD + COPY + "70‸", f"7002 {today} : "),
        (HEAD + COPY + "[0002] Hafenbücherei\n70‸", f"7001 {today} : "),
        (K10PLUS + "E001 05-09-18 : z\nE‸", f"E002 {today} : "),
        (PLAIN + "208@/001 $a05-09-18$bz\n208@‸", f"208@/002 $a{today}$b"),
    ]:
        assert [it.text_edit.new_text for it in await editor.items(text)] == [line]


async def test_a_copy_is_offered_only_the_fields_that_it_may_still_take(editor):
    offered = await editor.complete(HEAD + COPY + "‸")
    assert {"7120", "8032", "7101", "4801"} <= offered.keys()
    assert not {"4201", "2010", "7100", "4800", "7001"} & offered.keys()
    assert "4201" in await editor.complete(HEAD + "‸\n" + COPY)


async def test_a_field_of_pica_plus_gets_the_number_of_its_copy(editor):
    assert list(await editor.complete(PLAIN + "208@/02 $a05-09-18$bx\n231@‸")) == ["231@/02"]


async def test_markers_are_offered_in_holdings(editor):
    assert {"$j", "$k", "$6"} <= (await editor.complete(HEAD + COPY + "7120 $d1$‸")).keys()


async def test_a_hover_names_the_copy_and_spells_out_its_holdings(start):
    editor = await start(client=None)
    shown = await editor.hover(HEAD + COPY + "71‸20 $d1$j1962$n15$k1976$0 $j1981$6")
    assert "Copy 1 · Stadtbibliothek Seestadt" in shown
    assert "1.1962 - 15.1976; 1981 -" in shown
