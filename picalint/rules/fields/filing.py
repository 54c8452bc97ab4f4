"""FLD007 checks the `@` that marks where the filing of a title starts."""

import re
from functools import cache

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import Basis, Problems, Rule, Severity, by_table, holding
from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.spans import Span

_ROLES = ("title", "filing")
_AFTER_FIRST_WORD = re.compile(r"""["„»\[(]?([^\W\d]+)(['’-]?)( *@+ *)(?=[^\s@])""")
_MARK = re.compile(r"(?<![^ '’])@(?=[^\s@])")
_STARTS_ANOTHER_TITLE = re.compile(r"""[^\w\s] *["„»\[(]?([^\W\d]+)['’-]? ?$""")

FLD007 = Rule(
    "FLD007",
    "filing-mark",
    Severity.WARNING,
    summary=Text(
        "The filing mark `@` stands twice, or with the wrong blanks.",
        "Das Sortierzeichen `@` steht zweimal oder mit falschen Leerzeichen.",
    ),
    reason=Text(
        "A title files under the word after `@`, which skips an article. The mark stands once,"
        " after one blank or an apostrophe, and right before the word. An `@` inside a word or"
        " between blanks counts as text, unless only an article precedes it.",
        "Ein Titel wird unter dem Wort nach `@` eingeordnet; so wird ein Artikel übergangen. Das"
        " Zeichen steht einmal, nach einem Leerzeichen oder Apostroph und direkt vor dem Wort. Ein"
        " `@` im Wort oder zwischen Leerzeichen gilt als Text, außer wenn nur ein Artikel"
        " vorausgeht.",
    ),
    fix=Text(
        'Safe for the blanks, unless `@` may be the word "at" or part of a name.',
        "Sicher bei den Leerzeichen, außer `@` kann das Wort „at“ oder Teil eines Namens sein.",
    ),
    wrong="0500 Abxz\n4000 Der@ Fördebote",
    right="0500 Abxz\n4000 Der @Fördebote",
    basis=Basis.INFERENCE,
)


@cache
def _articles() -> frozenset[str]:
    return frozenset(word for _, words in read_table("articles.tsv") for word in words.split())


@FLD007.on_field(
    where=lambda definition: by_table(definition) and holding(*_ROLES)(definition),
    shortcuts=True,
)
def filing_mark(field: Field, profile: Profile) -> Problems:
    for title in field.with_role(*_ROLES):
        if problem := _wrong_blanks(field, title) or _second_mark(field, title):
            yield problem


def _wrong_blanks(field: Field, title: Subfield) -> Problem | None:
    match = _AFTER_FIRST_WORD.match(field.text, *title.value_span)
    if not match:
        return None
    word, joiner, typed = match.groups()
    if typed == " @" or (joiner and typed == "@"):
        return None
    if word.lower() not in _articles() and not re.fullmatch(" {2,}@", typed):
        return None
    # `L@bor`, `e@work` and `Die@home` are words.
    if typed == "@" and (len(word) < 3 or field.text[match.end()].islower()):
        if word.lower() != "the":
            return None
    span, right = Span(*match.span(3)), "@" if joiner and typed[0] != " " else " @"
    message = Text(
        "One `@` stands after one blank, right before the word that the title files under",
        "Ein `@` steht nach einem Leerzeichen, direkt vor dem ersten Ordnungswort",
    )
    advice = Text("Correct the filing mark", "Sortierzeichen berichtigen")
    # In `Die @ Home` it may be the word "at", and in `Das@Work` a part of a name or an address.
    is_safe = typed.count("@") == 1 and typed.startswith(" ") != typed.endswith(" ")
    return Problem(field, span, message, Repair(advice, is_safe, ((span, right),)))


def _second_mark(field: Field, title: Subfield) -> Problem | None:
    start, end = title.value_span
    for mark in list(_MARK.finditer(field.text[start:end]))[1:]:
        at = start + mark.start()
        part = _STARTS_ANOTHER_TITLE.search(field.text, max(start, at - 20), at)
        if not part or part[1].lower() not in _articles():
            message = Text("A title has only one filing mark `@`", "Ein Titel hat nur ein `@`")
            return Problem(field, Span(at, at + 1), message)
    return None
