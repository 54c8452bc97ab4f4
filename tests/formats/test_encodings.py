"""A guess at a file's encoding never costs a character."""

import pytest

from picalint import check_file, fix_file
from tests.support import HEAD, A, B, record

CODE_PAGES = ["cp1252", "cp850", "mac-roman"]
GERMAN = "0500 Abxz\n4000 Küstenblätter für Köln\n"
NEEDS_UMLAUT = f"4249 Nachtrag!{A}!\n"
UNSURE = [
    ("4242 Supplement$tBogotá$dLima\n", "cp850"),
    ("4242 Supplement$tMuster†$dLima\n", "mac-roman"),
    ("4242 Supplement$t†$dLima\n", "mac-roman"),
    ("4242 Supplement$tBogot$dLima\n4242 Supplement$tBogotá$dLima\n", "cp850"),
    ("4242 Supplement$tBogotá$dLima\n4242 Supplement$tBogot$dLima\n", "cp850"),
    ("4201 Gruß“\n", "cp1252"),
    ("4201 Указатель статей\n", "cp1251"),
]


@pytest.mark.parametrize("codec", [*CODE_PAGES, "utf-8"])
def test_german_text_shows_its_encoding_and_is_fixed_in_it(folder, codec):
    path = folder.write("a.pica3", (GERMAN + NEEDS_UMLAUT).encode(codec))
    result = folder.run("check", "--fix")
    assert (result.returncode, result.err) == (0, "")
    assert path.read_bytes() == (GERMAN + f"4249 Ergänzung!{A}!\n").encode(codec)


@pytest.mark.parametrize(
    "word", ["„Gruß“", "»Gruß«", "Küste", "Blätter", "Köln", "Straße", "Übersicht", "Österreich"]
)
def test_one_german_word_is_enough_for_windows_1252(folder, word):
    text = f"{HEAD}4201 {word}\n{NEEDS_UMLAUT}"
    path = folder.write("a.pica3", text.encode("cp1252"))
    assert fix_file(path).fixed == 1
    assert path.read_bytes() == text.replace("Nachtrag", "Ergänzung").encode("cp1252")


@pytest.mark.parametrize("word", ["Iași", "Gazetʹ", "Bakı səhər", "Rīga", "Я", "海", "Supplеment"])
def test_rare_letters_in_utf_8_raise_no_doubt(folder, word):
    text = f"{HEAD}4201 {word}\n{NEEDS_UMLAUT}"
    assert fix_file(folder.write("a.pica3", text)).text == text.replace("Nachtrag", "Ergänzung")


@pytest.mark.parametrize(("line", "codec"), UNSURE[:2])
def test_umlauts_elsewhere_settle_what_a_byte_means(folder, line, codec):
    assert check_file(folder.write("a.pica3", (GERMAN + line).encode(codec))) == []


def test_a_no_break_space_in_plain_windows_1252_is_still_fixed(folder):
    path = folder.write("a.pica3", f"{GERMAN}4241 Supplement\xa0zu!{A}!\n".encode("cp1252"))
    assert fix_file(path).text == f"{GERMAN}4241 Supplement zu!{A}!\n"


@pytest.mark.parametrize(("line", "codec"), UNSURE)
def test_where_unsure_only_ascii_is_fixed(folder, line, codec):
    data = f"{HEAD}{line}4241 Beilage zu!{B}!\n{NEEDS_UMLAUT}".encode(codec)
    path = folder.write("a.pica3", data)
    result = fix_file(path, unsafe=True)
    assert path.read_bytes() == data.replace(b"Beilage", b"Supplement")
    assert result.findings[-1].fix is None
    assert "`--encoding`" in result.findings[-1].message


@pytest.mark.parametrize(("line", "codec"), UNSURE)
def test_a_named_encoding_is_no_guess(folder, line, codec):
    text = HEAD + line + "4241 Beilage zu !300000022!\n"
    path = folder.write("a.pica3", text.encode(codec))
    result = folder.run("check", "--fix", "--encoding", codec)
    assert (result.returncode, result.err) == (0, "")
    assert path.read_bytes() == text.replace("Beilage zu ", "Supplement zu").encode(codec)


def test_a_named_encoding_allows_the_withheld_fix(folder):
    text = HEAD + UNSURE[0][0] + NEEDS_UMLAUT
    path = folder.write("a.pica3", text.encode("cp850"))
    assert fix_file(path, encoding="cp850").fixed == 1
    assert path.read_bytes() == text.replace("Nachtrag", "Ergänzung").encode("cp850")


@pytest.mark.parametrize(
    "command", [["check"], ["check", "--diff"], ["links"], ["export", "--to", "pica-plain"]]
)
@pytest.mark.parametrize("source", ["a.pica3", "-"])
def test_every_command_says_when_it_is_unsure(folder, command, source):
    data = (HEAD + UNSURE[0][0]).encode("cp850")
    folder.write("a.pica3", data)
    result = folder.run(*command, source, stdin=data)
    assert f"{source}: the encoding is unsure" in result.err
    assert "cp850" in result.err
    assert "`--encoding`" in result.err


def test_standard_input_keeps_its_guessed_bytes(folder):
    data = f"{HEAD}{UNSURE[0][0]}4241 Beilage zu!{B}!\n{NEEDS_UMLAUT}".encode("cp850")
    result = folder.run("check", "--fix", "--unsafe-fixes", "-", stdin=data)
    assert result.stdout == data.replace(b"Beilage", b"Supplement")


def test_a_file_of_many_chunks_can_be_unsure(folder):
    data = (f"{HEAD}4201 {'Ebbe ' * 200}Flut\n\n" * 600 + HEAD + UNSURE[0][0]).encode("cp850")
    path = folder.write("a.pica3", data)
    assert "the encoding is unsure" in folder.run("check", "--fix", "--unsafe-fixes").err
    assert path.read_bytes() == data


def test_a_link_back_with_an_umlaut_is_not_written_into_an_unsure_file(project):
    project.write("a.pica3", record(A, f"4249 Ergänzung zu!{B}!"))
    data = record(B, title="Bogotá").encode("cp850")
    path = project.write("b.pica3", data)
    project.run("check", "--fix", "--unsafe-fixes")
    assert path.read_bytes() == data
    project.write("b.pica3", record(B))
    project.run("check", "--fix", "--unsafe-fixes")
    assert f"4249 Ergänzung!{A}!" in project.read("b.pica3")


def test_half_utf_8_and_half_windows_1252_is_unsure(folder):
    data = f"{HEAD}4201 Küste\n".encode() + f"4201 Köln\n{NEEDS_UMLAUT}".encode("cp1252")
    assert fix_file(folder.write("a.pica3", data), unsafe=True).fixed == 0
