import pytest

from picalint_lsp.protocol.uris import key_of, path_of, uri_of
from tests.support import A, B, only_on_windows, record

pytestmark = only_on_windows("drive letters, shares, and names that ignore letter case")


@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///C:/K%C3%BCste/a.pica3", r"C:\Küste\a.pica3"),
        ("file:///c%3A/Lieferung%20%5B2024%5D/%231.p3", r"C:\Lieferung [2024]\#1.p3"),
        ("file://C:/a.pica3", r"C:\a.pica3"),
        ("file:/C:/a.pica3", r"C:\a.pica3"),
        ("file://localhost/C:/a.pica3", r"C:\a.pica3"),
        ("file://server/Erwerbung%24/a.pica3", r"\\server\Erwerbung$\a.pica3"),
        ("file:////server/share/a.pica3", r"\\server\share\a.pica3"),
        ("file://wsl%24/Debian/a.pica3", r"\\wsl$\Debian\a.pica3"),
    ],
)
def test_a_uri_names_its_file_and_is_made_again_from_it(uri, path):
    assert path_of(uri) == path
    assert key_of(uri_of(path.upper())) == key_of(uri)


@pytest.mark.parametrize("spelt", ["SUB/A.PICA3", "sub/a.pica3"])
async def test_a_file_opened_in_another_letter_case_is_one_file(start, project, spelt):
    text = record(A, f"4242 Supplement!{B}!")
    project.write("Sub/a.pica3", text)
    project.write("b.pica3", record(B))
    editor = await start()
    editor.open(spelt, text)
    await editor.shows(spelt, "LNK001")


async def test_so_it_is_when_the_whole_path_differs(start, project):
    text = record(A, f"4242 Supplement!{B}!")
    uri = "file:" + project.write("a.pica3", text).as_uri()[5:].upper()
    project.write("b.pica3", record(B))
    editor = await start()
    editor.open(uri, text)
    await editor.shows(uri, "LNK001")
