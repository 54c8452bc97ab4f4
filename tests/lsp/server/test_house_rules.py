from tests.lsp.editor import CURSOR
from tests.support import HEAD

RULE = """\
[rules.HAUS001]
message = "One of *our* places"
when = { "0500" = "^A" }
field = "4030$p"
codes = "places.lst"
"""


async def test_the_editor_follows_the_configuration_and_its_list(start, project):
    project.write("picalint.toml", RULE)
    project.write("places.lst", "Husum\tAn der Nordsee\n")
    editor = await start()
    editor.open("a.pica3", HEAD + "4030 Kiel : Fördeverlag\n")
    await editor.shows("a.pica3", "HAUS001")
    editor.change_on_disk("places.lst", "Husum\nKiel\n")
    await editor.shows("a.pica3")
    editor.change_on_disk("picalint.toml", RULE.replace("$p", "$n").replace("001", "002"))
    await editor.shows("a.pica3", "HAUS002")


async def test_hovers_and_completion_know_them(start, project):
    project.write("picalint.toml", RULE)
    project.write("places.lst", "Husum\tAn der Nordsee\nBad $egeberg\n")
    editor = await start()
    offered = await editor.complete(f"{HEAD}4030 {CURSOR}", "a.pica3")
    assert {"Husum", "Bad $egeberg"} <= set(offered)
    assert "Husum" in await editor.complete(f"002@ $0Abxz\n033A $pHu{CURSOR}", "b.pica3")
    online = HEAD.replace("A", "O")
    assert "Husum" not in await editor.complete(f"{online}4030 {CURSOR}", "c.pica3")
    assert "HAUS001: One of" in str(await editor.hover(f"{HEAD}40{CURSOR}30 Kiel", "d.pica3"))
    on_value = str(await editor.hover(f"{HEAD}4030 Hu{CURSOR}sum : Verlag", "e.pica3"))
    assert "HAUS001" in on_value
    assert "An der Nordsee" in on_value
    assert "HAUS001" not in str(await editor.hover(f"{HEAD}4030 Kiel : Ve{CURSOR}rlag", "f.pica3"))


async def test_a_copy_s_location_is_offered_with_its_markers(start, project):
    project.write("picalint.toml", RULE.replace("4030$p", "7100$f"))
    project.write("places.lst", "Magazin\n")
    editor = await start()
    copy = f"{HEAD}7001 05-09-18 : x\n7100 A 1"
    assert "!!Magazin!!" in await editor.complete(f"{copy}${CURSOR}", "a.pica3")
    assert "Magazin" in await editor.complete(f"{copy}!!Ma{CURSOR}!!", "b.pica3")


async def test_the_editor_s_settings_may_name_them(start, project):
    project.write("picalint.toml", RULE)
    project.write("places.lst", "Husum\n")
    editor = await start(initialization_options={"ignore": ["HAUS001"]})
    editor.open("a.pica3", HEAD + "4030 Kiel : Fördeverlag\n4052 Band 1-\n")
    await editor.shows("a.pica3", "REC005")


async def test_what_a_schema_asks_in_vain_is_shown(start, project):
    project.write("picalint.toml", 'schema = "house.json"')
    project.write("house.json", '{"fields": {"002@": {"rules": ["odd"]}}}')
    editor = await start()
    editor.open("a.pica3", "002@ $0Xy\n")
    await editor.until(lambda: any("`rules`" in it.message for it in editor.client.messages))
