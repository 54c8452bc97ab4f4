"""Runs the files in tests/cases through the real command. A case is

    === name | the codes expected, in any order | more arguments
    the lines of a.pica3
    --- b.pica3     more files of the project, if any
    --- fixed       a.pica3 after --fix, if given
    --- unsafe      a.pica3 after --fix --unsafe-fixes, if given

An empty `fixed` or `unsafe` says that a.pica3 stays as it is.
@A, @B and @C stand for valid IDNs, and <U+00A0> for that character.
"""

import re

import pytest

from tests.support import ROOT, A, B, C, with_head

FIXES = {"fixed": ["--fix"], "unsafe": ["--fix", "--unsafe-fixes"]}
CASES = [
    pytest.param(case, id=f"{path.stem}: {case.partition(' |')[0]}")
    for path in sorted((ROOT / "tests" / "cases").glob("*.txt"))
    for case in re.split(r"(?m)^=== ", path.read_text(encoding="utf-8"))[1:]
]


def expand(name, text):
    text = re.sub(r"@([ABC])\b", lambda match: {"A": A, "B": B, "C": C}[match[1]], text)
    text = re.sub(r"<U\+(\w{4})>", lambda match: chr(int(match[1], 16)), text)
    return text if name.endswith(".toml") else with_head(text)


@pytest.mark.parametrize("case", CASES)
def test_case(project, case):
    head, _, body = case.partition("\n")
    _, expected, arguments = [*head.split("|"), ""][:3]
    first, *others = re.split(r"(?m)^--- (\S+)\n", body)
    parts = {"a.pica3": first} | dict(zip(others[::2], others[1::2], strict=True))

    def check(*options):
        for name in parts.keys() - FIXES.keys():
            project.write(name, expand(name, parts[name]))
        return project.codes(*options, *arguments.split())

    assert sorted(check()) == sorted(expected.split())
    for name in parts.keys() & FIXES.keys():
        check(*FIXES[name])
        assert project.read("a.pica3") == expand(name, parts[name] or first)
