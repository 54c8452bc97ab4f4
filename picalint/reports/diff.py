"""What the fixes would change, as a unified diff."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import pairwise
from typing import Any

from picalint.forms.splitting import lines_with_ends
from picalint.messages import printable
from picalint.reports.report import with_slashes


class _RecordMatcher(SequenceMatcher[str]):
    """Compares record with record, because comparing whole files takes quadratic time."""

    def __init__(self, old: list[str], new: list[str]) -> None:
        super().__init__()
        self.old, self.new = old, new

    def get_opcodes(self) -> list[Any]:
        old_cuts, new_cuts = _cuts(self.old), _cuts(self.new)
        if len(old_cuts) != len(new_cuts):
            old_cuts, new_cuts = [0, len(self.old)], [0, len(self.new)]
        steps: list[Any] = []
        for (a, a_end), (b, b_end) in zip(pairwise(old_cuts), pairwise(new_cuts), strict=True):
            old, new = self.old[a:a_end], self.new[b:b_end]
            same = [("equal", 0, len(old), 0, len(new))]
            for kind, i, i_end, j, j_end in (
                same if old == new else SequenceMatcher(None, old, new).get_opcodes()
            ):
                i, j = a + i, b + j
                if kind == "equal" and steps and steps[-1][0] == "equal":
                    _, i, _, j, _ = steps.pop()
                steps.append((kind, i, a + i_end, j, b + j_end))
        return steps


def _cuts(lines: list[str]) -> list[int]:
    return [0, *(at + 1 for at, line in enumerate(lines) if not line.strip()), len(lines)]


def changed_lines(old: list[str], new: list[str]) -> list[tuple[int, int, int, int]]:
    """Each stretch of old lines that differs, with the stretch of new lines in its place."""
    return [step[1:] for step in _RecordMatcher(old, new).get_opcodes() if step[0] != "equal"]


def unified_diff(path: str, before: str, after: str) -> Iterator[str]:
    old, new = ([it for it in lines_with_ends(text) if it] for text in (before, after))
    name = printable(with_slashes(path))
    yield f"--- {name}\t\n+++ {name}\t\n" if " " in name else f"--- {name}\n+++ {name}\n"
    for group in _RecordMatcher(old, new).get_grouped_opcodes():
        (_, i, _, j, _), (_, _, i_end, _, j_end) = group[0], group[-1]
        yield f"@@ -{i + (i < i_end)},{i_end - i} +{j + (j < j_end)},{j_end - j} @@\n"
        for kind, i, i_end, j, j_end in group:
            yield from (_line(" " if kind == "equal" else "-", it) for it in old[i:i_end])
            if kind != "equal":
                yield from (_line("+", it) for it in new[j:j_end])


def _line(sign: str, line: str) -> str:
    content = line.rstrip("\r\n")
    end = {"": "\n\\ No newline at end of file\n", "\r": "\n"}.get(line[len(content) :])
    return sign + "\t".join(map(printable, content.split("\t"))) + (end or line[len(content) :])
