"""What `--diff` writes to a pipe or a file is a patch in the file's own bytes."""

import re

import pytest

from picalint.formats.encoding import UTF_8, Encoding
from picalint.reports.diff import patch, shown_diff
from tests.support import HEAD, A, needs

FAULTY = HEAD + f"4201 Küste, Straße und Häfen\n4241 Beilage zu!{A}!\n"
FILES = {
    "utf-8": FAULTY.encode(),
    "marked": FAULTY.encode("utf-8-sig"),
    "marked, first line changes": (" " + FAULTY).encode("utf-8-sig"),
    "marked, far from the start": ((HEAD + "\n") * 3 + FAULTY).encode("utf-8-sig"),
    "windows": FAULTY.replace("\n", "\r\n").encode("cp1252"),
    "dos": FAULTY.encode("cp850"),
    "invisible": FAULTY.replace("Stra", "Stra\xad\u200b").encode(),
    "no last line end": FAULTY.rstrip().encode(),
}


def applied(data, diff):
    """Line by line, as strictly as `patch`."""
    old, new, at = data.splitlines(keepends=True), [], 0
    diff = diff.replace(b"\n\\ No newline at end of file\n", b"\0")
    for line in re.findall(rb"[^\n\0]*[\n\0]", diff)[2:]:
        sign, text = line[:1], line[1:].rstrip(b"\0")
        if sign == b"@":
            start = int(re.match(rb"@ -(\d+)", text)[1]) - 1
            new, at = new + old[at:start], start
        if sign in b" -":
            assert old[at] == text
            at += 1
        if sign in b" +":
            new.append(text)
    return b"".join(new + old[at:])


@pytest.mark.parametrize("data", FILES.values(), ids=FILES)
def test_the_patch_does_what_fix_does(project, data):
    path = project.write("Küste.pica3", data)
    piped = project.run("check", "--diff")
    project.run("check", "--diff", "-o", "fixes.patch")
    project.run("check", "--fix")
    assert piped.stdout == (project.path / "fixes.patch").read_bytes()
    assert piped.stdout.startswith("--- Küste.pica3\n".encode())
    assert applied(data, piped.stdout) == path.read_bytes() != data
    assert "won't apply" not in piped.err


@needs("git")
@pytest.mark.parametrize("data", FILES.values(), ids=FILES)
def test_git_applies_it(project, data):
    project.write("Küste.pica3", data)
    diff = project.run("check", "--diff").stdout
    assert project.call("git", "apply", "-p0", stdin=diff).returncode == 0
    assert project.run("check", "--diff").out == ""


def test_the_mark_stays_first_when_a_line_comes_before_the_first():
    lines = ["--- a\n+++ a\n", "@@ -1,1 +1,2 @@\n", "+new\n", " old\n"]
    marked = Encoding("utf-8", "\ufeff".encode())
    data, _ = patch(iter(lines), marked, to_pipe=False)
    assert applied(marked.encode("old\n"), data) == marked.encode("new\nold\n")


def test_only_a_file_gets_what_a_terminal_would_obey():
    lines = ["--- a\n+++ a\n", "@@ -1,1 +1,1 @@\n", "-\x1b[2J\xad\n", "+\n"]
    assert patch(iter(lines), UTF_8, to_pipe=False) == ("".join(lines).encode(), True)
    data, applies = patch(iter(lines), UTF_8, to_pipe=True)
    assert (b"-<U+001B>[2J\xc2\xad\n" in data, applies) == (True, False)
    assert b"-<U+001B>[2J<U+00AD>\n" in shown_diff(lines, "utf-8")


@pytest.mark.parametrize("data", [FAULTY.encode("utf-16"), FAULTY.replace("\n", "\r").encode()])
def test_a_diff_that_no_tool_could_apply_is_readable_and_says_so(project, data):
    project.write("a.pica3", data)
    result = project.run("check", "--diff")
    assert f" 4201 Küste, Straße und Häfen\n-4241 Beilage zu!{A}!\n" in result.out
    assert "a.pica3: its diff is for reading" in result.err
