"""This module times the real server process, from a message until its answer has been read."""

import subprocess
from itertools import islice
from pathlib import Path
from statistics import mean, median

from benchmarks.language_server import Session, session, timed
from benchmarks.records import idn, project, records
from benchmarks.timing import PICALINT, Timing, show

_ROUNDS = 9
# What VS Code waits for edits when it saves.
_TIME_TO_SAVE = Timing(1.5)
_LINK = "4242 Supplement!"
_TITLE_WORDS = ("jahrbuch küste", "zeitschrift für kunst", "mitteilungen verein 77", "seewind")


def measure(folder: Path) -> None:
    sound = "\n".join(records(2000))
    faulty = sound.replace("/1ger", "/1deu").replace("Erscheint auch", "Erscheint aus")
    for name, text in (("", sound), (" with thousands of findings", faulty)):
        edit, opening = edit_against_opening(folder, text)
        show(f"Editor, 2,000 records{name}: edit against open", edit, opening, "at most 0.25")
    _measure_tabs(folder / "tabs")
    _measure_one_sided_links(folder / "one-sided")
    large = "\n".join(records(5000))
    work = "Fix on save, 5,000 records, against VS Code's limit"
    show(work, fixing(folder, large), _TIME_TO_SAVE, "under 1")
    each_faulty = large.replace("/1XA-", "/1xa-")
    show("  with a fix in each record", fixing(folder, each_faulty), _TIME_TO_SAVE)


def _measure_tabs(root: Path) -> None:
    """Compare the server's work for an edit in one of 2,000 files, with 20 tabs and with one."""
    files = sorted(project(root / "editor", 2000, per_file=1).rglob("*.pica3"))
    first = files[0].rename(root / "editor" / "a.pica3")
    costs = []
    for others in (files[1:20], []):
        with session(root) as server:
            start = server.cpu_seconds()
            server.open(first.read_text("utf-8"))
            server.wait_for_diagnostics()
            server.wait_until_idle()
            opening = server.cpu_seconds() - start
            for path in others:
                server.open(path.read_text("utf-8"), path.as_uri())
            server.wait_until_idle()
            costs.append(Timing(median(_cost_of_edit(server) for _ in range(3 * _ROUNDS))))
    show(
        "Editor, 2,000 files: an edit with 20 tabs against one tab",
        costs[0],
        costs[1],
        "at most 1.5",
    )
    show("  with 20 tabs, against opening the first", costs[0], Timing(opening), "at most 0.25")


def _cost_of_edit(server: Session) -> float:
    """Return the server's CPU time for a new line in the record, until all tabs are up to date."""
    start = server.cpu_seconds()
    server.type(1, 0, f"4201 Hinweis {server.version}\n")
    server.wait_for_diagnostics()
    server.wait_until_idle()
    return server.cpu_seconds() - start


def _measure_one_sided_links(root: Path) -> None:
    """Each of 2,000 open records links to three in an index, and none of those links back."""
    root.mkdir()
    targets = (f"0100 {idn(10_000 + it)}\n0500 Abxz\n4000 Beilage {it}\n" for it in range(6000))
    (root / "dump.pica3").write_text("\n".join(targets), "utf-8")
    command = [PICALINT, "index", "dump.pica3", "--output-file", "zdb.index"]
    subprocess.run(command, cwd=root, check=True, capture_output=True)
    text = "\n".join(
        record + "".join(f"{_LINK}{idn(10_000 + 3 * number + it)}!\n" for it in range(3))
        for number, record in enumerate(records(2000))
    )
    edit, opening = edit_against_opening(root, text, reference=[str(root / "zdb.index")])
    work = "Editor, 6,000 one-sided links into an index: edit against open"
    show(work, edit, opening, "at most 0.25")


def edit_against_opening(root: Path, text: str, **settings: object) -> tuple[Timing, Timing]:
    """The edit is the worst kind: a new link in the first record, which moves all other lines."""
    seconds: list[float] = []
    with session(root, **settings) as server:
        with timed(seconds):
            server.open(text)
            server.wait_for_diagnostics()
        for _ in range(_ROUNDS):
            with timed(seconds):
                server.type(1, 0, f"{_LINK}300000014!\n")
                server.wait_for_diagnostics()
    return Timing(median(seconds[1:])), Timing(seconds[0])


def fixing(root: Path, text: str) -> Timing:
    """Each time after an edit that has moved all lines."""
    seconds: list[float] = []
    with session(root) as server:
        server.open(text)
        start = {"line": 0, "character": 0}
        fix_all = {
            "textDocument": {"uri": server.uri},
            "range": {"start": start, "end": start},
            "context": {"diagnostics": [], "only": ["source.fixAll.picalint"]},
        }
        for number in range(3):
            server.type(1, 0, f"4201 Hinweis {number}\n")
            server.wait_for_diagnostics()
            with timed(seconds):
                actions = server.ask("textDocument/codeAction", fix_all)
            assert actions
    return Timing(median(seconds))


def measure_with_index(root: Path, index: Path, count: int) -> None:
    """Types title words into a link, letter by letter, in 2,000 records of the index."""
    text, reference = "\n".join(islice(records(count), 2000)), [str(index)]
    with_index: list[float] = []
    alone: list[float] = []
    with session(root, reference=reference) as first, session(root) as second:
        for server in (first, second):
            server.open(text)
            server.type(1, 0, f"{_LINK}\n")
            server.wait_for_diagnostics()
        for words in _TITLE_WORDS:
            for server, seconds in ((first, with_index), (second, alone)):
                _type_and_complete(server, words, seconds)
    work = "Completing a link with that index, against without"
    show(work, Timing(mean(with_index)), Timing(mean(alone)), "at most 3")
    edit, opening = edit_against_opening(root, text, reference=reference)
    show("Editor, 2,000 records and that index: edit against open", edit, opening, "at most 0.25")


def _type_and_complete(server: Session, words: str, seconds: list[float]) -> None:
    for column, letter in enumerate(words, len(_LINK)):
        at = {"textDocument": {"uri": server.uri}, "position": {"line": 1, "character": column + 1}}
        with timed(seconds):
            server.type(1, column, letter)
            server.ask("textDocument/completion", at)
        server.wait_for_diagnostics()
    server.type(1, len(_LINK), "", replacing=len(words))
    server.wait_for_diagnostics()
