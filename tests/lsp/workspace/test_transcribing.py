import gzip

import pytest
from lsprotocol import types

from tests.support import A, B, record

FORMS = [("pica-normalized", "b.dat"), ("pica-xml", "b.xml")]
LINKING = record(A, f"4242 Supplement!‸{B}!")


def converted(project, form, name, *fields):
    project.write("source.pica3", record(B, *fields, title="Küste 😀"))
    project.run("convert", "source.pica3", "--to", form, "--output-file", name)
    (project.path / "source.pica3").unlink()
    return project.read(name)


@pytest.mark.parametrize(("form", "name"), FORMS)
async def test_an_open_file_gets_findings_at_their_places_and_no_edits(start, project, form, name):
    text = converted(project, form, name, "4242 Supplement$tBote$X30000017")
    editor = await start()
    at = editor.open(name, text.replace("30000017", "‸30000017"))
    (diagnostic,) = await editor.shows(name, "ID003")
    assert editor.marked(name, diagnostic.range) == "30000017"
    assert not await editor.actions(at)

    editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3", "LNK001")
    editor.replace(name, "30000017", "3000-0017")
    await editor.shows(name, "LNK001")


@pytest.mark.parametrize(("form", "name"), FORMS)
async def test_a_closed_file_is_a_target_but_is_never_edited(start, project, form, name):
    converted(project, form, name)
    editor = await start()
    at = editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3", "LNK001")
    (found,) = await editor.client.text_document_definition_async(types.DefinitionParams(**at))
    assert editor.marked(name, found.range) == B
    edited = {uri for it in await editor.actions(at) for uri in it.edit.changes}
    assert edited == {editor.uri("a.pica3")}


async def test_nor_is_a_gzipped_one(start, project):
    project.write("b.pica3.gz", gzip.compress(record(B).encode()))
    editor = await start()
    at = editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3", "LNK001")
    assert [it.title for it in await editor.actions(at)] == ["Ignore LNK001 here"]


async def test_a_damaged_record_is_named(editor):
    editor.open("b.dat", "002@ \x1f0Abxz\x1e021A \x1faSeewind\x1enonsense\x1e\n")
    (message,) = await editor.until(lambda: editor.client.messages)
    assert "nonsense" in message.message
