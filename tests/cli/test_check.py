import json
from subprocess import PIPE

import pytest

from tests.support import HEAD, A, B, needs, record

FAULTY = record(A, f"4241 Beilage zu!{B}!", f"4242 Suplement!{B}!")


def test_the_full_format(project):
    project.write("a.pica3", FAULTY)
    result = project.run("check", "--ignore", "REL002")
    assert result.returncode == 1
    assert result.out == (
        "error[REL003]: The format says `Supplement zu` for `Beilage zu`\n"
        " --> a.pica3:4:6\n"
        "  |\n"
        f"4 | 4241 Beilage zu!{B}!\n"
        "  |      ^^^^^^^^^^\n"
        "help: Write `Supplement zu` (safe fix)\n"
        "\n"
        "Catalogue: ZDB.\n"
        "Checked 1 file: 1 error.\n"
        "Records: 1 checked, 1 with an error or warning (100%).\n"
        "1 can be fixed with `--fix`.\n"
    )
    assert project.run("check", "--ignore", "REL002", "--quiet").out.endswith("fix)\n\n")


def test_carets_line_up_under_wide_and_combining_characters(project):
    project.write("a.pica3", HEAD + "4242 Supplement$t海風 a\u0308\u0332$t海\n")
    assert f"  | {' ' * len('4242 Supplement$t.... .')}^^^^\n" in project.run("check").out


def test_a_windows_1252_console_gets_what_it_can_show(project):
    project.write("a.pica3", HEAD + "4242 Supplement$tЖa\u0308$tx\n")
    output = project.run("check", env={"PYTHONIOENCODING": "cp1252"}).stdout.decode("cp1252")
    source, carets = output.splitlines()[3:5]
    assert source.endswith("$t<U+0416>ä$tx")
    assert carets.index("^") == source.rindex("$")


def test_a_reader_that_leaves_early_is_no_fault(project):
    project.write("a.pica3", (HEAD + "4342 x\n\n") * 3000)
    with project.start("picalint", "check", stdout=PIPE, stderr=PIPE) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


def test_concise_json_and_statistics(project):
    project.write("a.pica3", FAULTY)
    concise = project.run("check", "--output-format", "concise").out.splitlines()
    assert [line.split()[:2] for line in concise] == [
        ["a.pica3:4:6:", "REL003"],
        ["a.pica3:5:6:", "REL002"],
    ]
    place = {"path": "a.pica3", "line": 4, "column": 6, "end_line": 4, "end_column": 16}
    assert project.findings()[0] == place | {
        "code": "REL003",
        "name": "non-preferred-label",
        "severity": "error",
        "message": "The format says `Supplement zu` for `Beilage zu`",
        "idn": A,
        "tag": "4241",
        "fix": {
            "title": "Write `Supplement zu`",
            "safe": True,
            "edits": [place | {"text": "Supplement zu"}],
        },
    }
    assert "1  REL003  error    [*] non-preferred-label" in project.run("check", "--statistics").out
    assert [it["count"] for it in project.findings("--statistics")] == [1, 1]


@pytest.mark.parametrize("text", [FAULTY, FAULTY.rstrip(), FAULTY.replace("\n", "\r\n")])
@needs("git")
def test_a_diff_writes_nothing_and_can_be_applied(project, text):
    text = "\n".join([FAULTY.replace(A, "300000030"), HEAD * 1, HEAD, text])
    project.write("a b.pica3", text)
    result = project.run("check", "--diff", "--unsafe-fixes")
    assert (result.returncode, project.read("a b.pica3")) == (1, text)
    assert project.call("git", "apply", "-p0", stdin=result.stdout).returncode == 0
    mended = text.replace("Beilage", "Supplement").replace("Suplement", "Supplement")
    assert project.read("a b.pica3") == mended
    assert project.run("check", "--diff").returncode == 0


def test_standard_input_is_fixed_to_standard_output_in_its_encoding(project):
    result = project.run("check", "-", "--fix", stdin=FAULTY.encode("utf-16"))
    assert result.stdout == FAULTY.replace("Beilage", "Supplement").encode("utf-16")
    assert result.returncode == 1
    assert "REL002" in result.err


def test_named_standard_input_takes_the_place_of_its_file(project):
    project.write("a.pica3", record(A))
    project.write("b.pica3", record(B))
    unsaved = record(A, f"4242 Supplement!{B}!")
    assert project.places("-", "--stdin-filename", "a.pica3", stdin=unsaved) == ["LNK001 a.pica3:4"]
    assert project.places("-", stdin=unsaved) == []


def test_a_declared_encoding_is_read_and_written(project):
    path = project.write("a.pica3", (HEAD + "4249 ergänzung$tÖl\n").encode("cp850"))
    assert project.codes("--encoding", "cp850", "--fix") == []
    assert path.read_bytes() == (HEAD + "4249 Ergänzung$tÖl\n").encode("cp850")


def test_an_output_file_is_utf_8_and_never_a_record_file(project):
    project.write("a.pica3", FAULTY)
    result = project.run("check", "--output-format", "json", "--output-file", "out/report.json")
    assert (result.returncode, result.out) == (1, "")
    assert len(json.loads(project.read("out/report.json"))) == 2
    for command in (["check"], ["links"], ["export", "--to", "marcxml"]):
        assert project.run(*command, "--output-file", "a.pica3").returncode == 2
    assert project.read("a.pica3") == FAULTY


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "--select", "REL0O3"], "did you mean `REL003`"),
        (["check", "--encoding", "rot13"], "unknown encoding"),
        (["check", "--jobs", "0"], "from 1"),
        (["check", "--config", "gone.toml"], "gone.toml: can't be read"),
        (["check", "--baseline", "gone.json"], "gone.json: can't be read"),
        (["check", "-", "a.pica3"], "take no other path"),
        (["check", "--output-file", "/dev/full"], "can't be written"),
        (["rule", "self-lnk"], "did you mean `self-link`"),
        (["export"], "--to"),
        ([], "usage"),
    ],
)
def test_bad_usage_names_its_cause(project, arguments, cause):
    project.write("a.pica3", FAULTY)
    result = project.run(*arguments)
    assert result.returncode == 2
    assert cause in result.err


def test_a_rule_is_explained_by_code_or_name(folder):
    explained = folder.run("rule", "rel003").out
    assert explained == folder.run("rule", "non-preferred-label").out
    assert "Wrong:\n\n    4241 Beilage zu" in explained
    assert "Falsch:" in folder.run("rule", "REL003", "--lang", "de").out
    assert [line[:6] for line in folder.run("rule", "CFG").out.splitlines()][:1] == ["CFG001"]
    assert len(folder.run("rule", "SCR").out.splitlines()) == 4


def test_a_check_imports_nothing_slow(project):
    project.write("a.pica3", FAULTY)
    imports = project.run("check", env={"PYTHONPROFILEIMPORTTIME": "1"}).err
    assert "picalint.engine" in imports
    for module in ("lsprotocol", "pygls", "picalint_lsp", "rich", "pymarc", "multiprocessing"):
        assert module not in imports
