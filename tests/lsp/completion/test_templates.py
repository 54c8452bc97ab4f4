from tests.support import HEAD


async def test_a_new_record_is_offered_only_where_one_can_start(editor):
    for text in ("onl‸", HEAD + "\nonl‸"):
        assert "0500 Obxz" in (await editor.complete(text))["Online-Ausgabe"].text_edit.new_text
    for text in ("4000 Seewind online‸", HEAD + "online‸"):
        assert await editor.complete(text) == {}


async def test_the_editor_can_ask_for_all_templates(editor):
    assert {it["catalogue"] for it in await editor.ask("templates")} == {"ZDB", "K10plus", "GND"}
