import pytest

from tests.support import A, record

TEXT = record(A, title="Küstenblätter für Köln")


@pytest.fixture
async def editor(start):
    return await start(initialization_options={"reportsDocuments": True})


async def test_a_file_that_the_editor_misread_names_its_encoding(editor, project):
    for name, codec, read_as, better in [
        ("a.pica3", "cp1252", "utf-8", "windows1252"),
        ("b.pica3", "utf-8", "cp1252", "utf8"),
        ("c.pica3", "cp1252", "cp1252", None),
    ]:
        project.write(name, TEXT.encode(codec))
        editor.open(name, TEXT.encode(codec).decode(read_as, "replace"))
        await editor.status(name, reopenWith=better)
        editor.replace(name, editor.texts[name], TEXT)
        await editor.status(name, reopenWith=None)


async def test_unsaved_text_is_not_taken_for_misread(editor, project):
    project.write("a.pica3", TEXT.encode("cp1252"))
    editor.open("a.pica3", TEXT + "4201 Café\n")
    await editor.status("a.pica3", reopenWith=None)
