import pytest
from lsprotocol import types

from tests.support import HEAD, A, B, record


async def chosen(editor, line, label):
    """The line after choosing the item."""
    items = await editor.complete(HEAD + line)
    return editor.applied(editor.texts["a.pica3"], [items[label].text_edit]).removeprefix(HEAD)


async def test_labels_are_those_of_the_field_and_direction(editor):
    items = await editor.complete(HEAD + "4243 ‸")
    assert list(items) == ["Erscheint auch als", "Erscheint mit", "Äquivalent"]
    items = await editor.complete(HEAD + "4244 s#‸")
    assert (len(items), "Fortsetzung von" in items) == (8, False)
    assert items["Aufgegangen in"].detail == "Reciprocal: 4244 f#Darin aufgegangen"
    assert len(await editor.complete(HEAD + "4244 ‸")) == 16


async def test_a_label_goes_on_as_a_snippet(editor):
    assert await chosen(editor, "4244 Aufg‸", "Aufgegangen in") == "4244 s#Aufgegangen in!"
    line = await chosen(editor, "4243 ‸", "Erscheint auch als")
    assert line.startswith("4243 Erscheint auch als\\$n${1|Online-Ausgabe,")
    assert line.endswith(",Druck-Ausgabe|}!")
    assert await chosen(editor, "4241 Ent‸", "Enthalten in") == "4241 Enthalten in!995344744!"


async def test_a_replaced_word_finds_its_label(editor):
    item = (await editor.complete(HEAD + "4241 Beilage‸"))["Supplement zu"]
    assert item.filter_text == "Beilage zu"
    assert editor.marked("a.pica3", item.text_edit.range) == "Beilage"


async def test_a_client_without_snippets_gets_plain_text(start):
    editor = await start(client=None)
    assert await chosen(editor, "4243 Ersch‸", "Erscheint auch als") == "4243 Erscheint auch als$n"
    items = await editor.complete(HEAD + "4242 ‸")
    assert items["Supplement"].insert_text_format == types.InsertTextFormat.PlainText


CHOICES = [
    (f"4244 f#Teilweise Fo‸rts von!{A}!", "Ersatz von", f"4244 f#Ersatz von!{A}!"),
    (f"4244 ‸f#Ersatz von!{A}!", "Ersetzt durch", f"4244 s#Ersetzt durch!{A}!"),
    (f"4244 f#‸!{A}!", "Ersatz von", f"4244 f#Ersatz von!{A}!"),
    ("4249 $T01$UCyrl%%Erga\u0308n‸$t😀", "Index zu", "4249 $T01$UCyrl%%Index zu$t😀"),
    (
        "4243 Erscheint auch als$nOn‸l, 2010-",
        "CD-Ausgabe",
        "4243 Erscheint auch als$nCD-Ausgabe, 2010-",
    ),
    (
        "4248 Parallele Sprachausgabe$ndänisch, e‸",
        "englisch",
        "4248 Parallele Sprachausgabe$ndänisch, englisch",
    ),
    ("4242 Supplement$t😀 ä$‸", "$d", "4242 Supplement$t😀 ä$d"),
    ("4212 $T01$UCy‸Ветер", "Cyrl", "4212 $T01$UCyrl%%Ветер"),
    ("4242 $T01$U‸Latn%%Supplement", "Cyrl", "4242 $T01$UCyrl%%Supplement"),
    ("42‸", "4243", "4243 "),
    ("42‸41 Supplement", "4242", "4242 Supplement"),
]


async def test_an_item_replaces_the_right_stretch(any_encoding):
    for line, label, expected in CHOICES:
        assert await chosen(any_encoding, line, label) == expected


async def test_subfields_that_may_still_come(editor):
    assert list(await editor.complete(HEAD + "4249 Index$tA$dB$‸")) == ["$d", "$e", "$f", "$h"]
    assert list(await editor.complete(HEAD + f"4249 Index$‸!{A}!")) == ["$n"]
    assert list(await editor.complete(HEAD + f"4249 Index!{A}!$‸")) == []


async def test_tags_come_with_their_names(editor):
    items = await editor.complete(HEAD + "‸")
    assert items["4025"].detail == "Zählung von fortlaufenden Ressourcen"
    assert "4245" not in items


@pytest.mark.parametrize(
    "line", ["4000 Ahoi!‸", "4242 Supplement$tAhoi!‸", f"4242 Supplement!{A}!--Abxz‸", "# 42‸"]
)
async def test_free_text_gets_no_offers(editor, line):
    assert await editor.complete(HEAD + line) == {}


async def test_records_are_found_by_title(start, project):
    project.write("b.pica3", record(B, title="Der @Fo\u0308rdebote") + "\n" + record(A))
    editor = await start()
    assert list(await editor.complete(HEAD + "4242 Supplement!‸")) == ["Seewind", "Der Fördebote"]
    for line in (
        "4242 Supplement!der förde‸",
        "4242 Supplement!‸!",
        f"4242 Supplement!‸{A}!--Abxz--: x",
    ):
        assert await chosen(editor, line, "Der Fördebote") == f"4242 Supplement!{B}!"
    assert list(await editor.complete(HEAD + "4242 Supplement!FÖRDE‸")) == ["Der Fördebote"]
