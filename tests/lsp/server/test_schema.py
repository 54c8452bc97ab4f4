import json

from tests.lsp.editor import CURSOR

TEXT = "0500 Xy\n4999 MAG\n"


def schema(*codes):
    place = {"pica3": "", "label": "Raum", "codes": dict.fromkeys(codes, "Ein Raum")}
    fields = {
        "002@": {"pica3": "0500"},
        "047Z": {"pica3": "4999", "label": "Standort", "subfields": {"a": place}},
    }
    return json.dumps({"fields": fields})


async def test_a_schema_serves_the_editor_and_is_read_again_when_it_changes(start, project):
    project.write("picalint.toml", 'schema = "house.json"')
    project.write("house.json", schema("LS"))
    editor = await start()
    editor.open("a.pica3", TEXT)
    await editor.shows("a.pica3", "FLD004")
    assert "LS" in await editor.complete(f"0500 Xy\n4999 {CURSOR}", "b.pica3")
    assert any("4999" in it for it in await editor.complete(f"0500 Xy\n49{CURSOR}", "c.pica3"))
    assert "Standort" in str(await editor.hover(f"0500 Xy\n49{CURSOR}99 LS", "d.pica3"))
    editor.change_on_disk("house.json", schema("LS", "MAG"))
    await editor.shows("a.pica3")
    editor.change_on_disk("house.json", "{")
    await editor.until(lambda: any("no valid JSON" in it.message for it in editor.client.messages))
    editor.replace("a.pica3", "MAG", "X")
    await editor.shows("a.pica3", "FLD004")
