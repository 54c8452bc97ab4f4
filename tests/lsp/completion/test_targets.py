from tests.lsp.editor import GND, K10PLUS, PLAIN
from tests.support import A, B, idn, record

ONLINE, OTHER_ONLINE, PERSON, BODY = (idn(number) for number in range(50, 54))
ALSO_ONLINE = "4243 Erscheint auch als$nOnline-Ausgabe!‸"


async def offered(editor, text):
    """The IDNs, in the order shown."""
    return [it.text_edit.new_text.rstrip("!") for it in await editor.items(text)]


async def test_the_named_edition_comes_first_and_each_record_once(start, project):
    online = record(ONLINE, form="O")
    project.write(
        "b.pica3", "\n".join([record(B), record(OTHER_ONLINE, form="O", title="Bote"), online])
    )
    project.write("copy.pica3", online)
    project.write("book.pica3", f"0100 {idn(60)}\n{K10PLUS}")
    editor = await start()
    assert await offered(editor, record(A, ALSO_ONLINE)) == [ONLINE, OTHER_ONLINE, B]


async def test_a_name_field_links_to_authority_records_of_its_kind(start, project):
    person = GND.replace("\n", f"\n797 {PERSON}\n", 1)
    project.write("gnd.pica3", f"{person}\n005 Tb1\n797 {BODY}\n110 Holm-Gesellschaft\n")
    project.write("b.pica3", record(B, title="Holm-Bote"))
    editor = await start()
    assert await offered(editor, record(A, "3110 !holm‸")) == [BODY, PERSON]
    assert await offered(editor, record(A, "3000 !holm‸")) == [PERSON, BODY]
    assert await offered(editor, record(A, "4242 Supplement!holm‸")) == [B]


async def test_a_new_target_replaces_the_expansion_but_not_what_follows(start, project):
    project.write("gnd.pica3", f"005 Tb1\n797 {BODY}\n110 Hafenamt\n")
    project.write("b.pica3", record(B))
    editor = await start()
    for head, line, expected in [
        (record(A), f"3110 !‸{PERSON}!Holm$4isb", f"3110 !{BODY}!$4isb"),
        (PLAIN, f"039C $aSupplement$9‸{A}$8Bote", f"039C $aSupplement$9{B}"),
    ]:
        (item,) = await editor.items(head + line)
        assert editor.applied(editor.texts["a.pica3"], [item.text_edit]) == head + expected


async def test_a_work_is_an_authority_record_and_a_series_a_title(start, project):
    work, series = idn(61), idn(62)
    project.write("gnd.pica3", f"005 Tu1\n797 {work}\n130 Holm-Saga\n")
    project.write("b.pica3", record(B, title="Holm-Bote"))
    project.write("book.pica3", f"0100 {series}\n{K10PLUS}")
    editor = await start()
    assert await offered(editor, record(A, "3210 !holm‸")) == [work]
    assert await offered(editor, K10PLUS + "4180 #7#!see‸") == [series]


async def test_title_words_are_found_without_their_accents_as_in_an_index(start, project):
    project.write("b.pica3", record(B, title="L'Écho de la Küste"))
    editor = await start()
    for typed in ("echo kuste", "KÜSTE, l'éch"):
        assert await offered(editor, record(A, f"4242 Supplement!{typed}‸")) == [B]
