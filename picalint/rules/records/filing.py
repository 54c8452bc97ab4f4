"""This rule reports a title that starts with an article, but lacks the `@` that skips it."""

import re
from functools import cache

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import UNSAFE_FIX, Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.model import Profile
from picalint.records.field import Field
from picalint.records.intact import intact_fields, is_intact, only_field, texts_with
from picalint.records.record import Record
from picalint.records.spans import Span

_START = re.compile(r"""@?["„»]?([^\W\d]+)( |['’])(?=["„»]?(\w+))""")
_PLAIN_START = re.compile(r"\S+ (?:[$ƒ]a)?(\w+)(?:( @)|[ ,.-]|$)")
# This finds every word that a title may start with, whatever lead-in or marker stands before it.
_FIRST_WORDS = re.compile(r"(?:^[0-9]+ |[$ƒ]a|: |\*)(\w+)")
_ORIGINAL = "c"
_NON_FILING_START = "\x98"
_ELIDED_ARTICLES = ("l", "un")
# In a record of several languages, `An` or `De` may as well be a word of the other one.
_SHORTEST_SURE_ARTICLE = 3

REC013 = Rule(
    "REC013",
    "missing-filing-mark",
    Severity.WARNING,
    summary=Text(
        "A title starts with an article, but has no `@`.",
        "Ein Titel beginnt mit einem Artikel, hat aber kein `@`.",
    ),
    reason=Text(
        "Without the mark, the title files under its article, and a search for its start misses"
        " it. Only the articles of the languages in 1500 count, so the English `Die casting` is"
        " sound, as are `A & O`, `Das ist Kiel` and `Los Angeles`. The same holds for variant and"
        " earlier titles, and for works.",
        "Ohne das Zeichen wird der Titel unter dem Artikel eingeordnet, und die Suche nach dem"
        " Titelanfang findet ihn nicht. Es zählen nur die Artikel der Sprachen in 1500: Das"
        " englische `Die casting` ist also richtig, ebenso `A & O`, `Das ist Kiel` und"
        " `Los Angeles`. Dasselbe gilt für abweichende und frühere Titel und für Werke.",
    ),
    fix=UNSAFE_FIX,
    wrong="0500 Abxz\n1500 /1ger\n4000 Die Flut",
    right="0500 Abxz\n1500 /1ger\n4000 Die @Flut",
    basis=Basis.INFERENCE,
)


@cache
def _words_by_language(table: str) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for language, words in read_table(table):
        found.setdefault(language, set()).update(words.split())
    return found


@cache
def _all_articles() -> frozenset[str]:
    return frozenset(
        word for words in _words_by_language("articles.tsv").values() for word in words
    )


def _may_lack_mark(record: Record) -> bool:
    """Most titles plainly start with a word that is no article, or is followed by the mark."""
    for text in texts_with(record, "title") + texts_with(record, "section"):
        start = _PLAIN_START.match(text)
        if not start or (start[1].lower() in _all_articles() and not start[2]):
            return True
    return False


@REC013.on_record(_may_lack_mark)
def missing_filing_mark(record: Record, profile: Profile) -> Problems:
    for field in intact_fields(record, "title", "section"):
        yield from _unskipped_article(field, record)


@cache
def _tags_of_other_titles(profile: Profile) -> frozenset[str]:
    """Return the tags of variant and earlier titles, and of works.

    Series are left out, since publishers' data gives them without the mark.
    """
    return frozenset(
        tag
        for tag, definition in profile.fields.items()
        if definition.role in ("variant-title", "earlier-title") or "work" in definition.links_to
        if "filing" in definition.roles and not definition.retired
    )


@REC013.on_record()
def missing_mark_in_other_title(record: Record, profile: Profile) -> Problems:
    for tag in record.lines_by_tag.keys() & _tags_of_other_titles(profile):
        for line in record.lines_by_tag[tag]:
            words = () if "@" in line.text else _FIRST_WORDS.findall(line.text.lower())
            if _all_articles().isdisjoint(words):
                continue
            field = record.field(line.index)
            if is_intact(field) and not _is_title_with_its_article(field, record):
                yield from _unskipped_article(field, record)


def _is_title_with_its_article(field: Field, record: Record) -> bool:
    """A variant may repeat the title without the mark, so that it is found by its article too."""
    title = record.first_text("title").replace("@", "")
    is_variant = field.role == "variant-title"
    return is_variant and any(it.value in title for it in field.with_role("filing"))


def _unskipped_article(field: Field, record: Record) -> Problems:
    title = next(iter(field.with_role("title", "filing")), None)
    if not title or "@" in title.value[1:]:
        return
    # MARC's own mark is reported as an invisible character.
    if _NON_FILING_START in field.raw:
        return
    start = _START.match(field.text, *title.value_span)
    if start and _is_article(*start.groups(), languages=_languages(field, record)):
        message = Text(
            "The title files under the article `{article}`: put `@` before `{word}`",
            "Der Titel wird unter dem Artikel `{article}` eingeordnet: `@` vor `{word}` setzen",
        ).format(article=start[1], word=start[3])
        advice = Text("Add the filing mark", "Sortierzeichen ergänzen")
        # A mark before the article skips nothing, and moves behind it.
        change = Span(*start.span()), start[0].removeprefix("@") + "@"
        repair = Repair(advice, safe=False, changes=(change,))
        yield Problem(field, Span(*start.span(1)), message, repair)


def _is_article(word: str, joiner: str, following: str, *, languages: list[str]) -> bool:
    article = word.lower()
    if (joiner != " " and article not in _ELIDED_ARTICLES) or (joiner == " " and article == "l"):
        return False
    # `DIE` is an abbreviation, and `A B C` and `A 7` are no sentences.
    if len(word) > 1 and word.isupper():
        return False
    if len(word) == 1 and joiner == " " and (len(following) == 1 or following.isdigit()):
        return False
    articles = _words_by_language("articles.tsv")
    if article not in _all_articles():
        return False
    if len(languages) > 1 and len(article) < _SHORTEST_SURE_ARTICLE:
        return False
    exceptions = _words_by_language("not-articles.tsv")
    if any(following.lower() in exceptions.get(language, ()) for language in ("*", *languages)):
        return False
    return any(article in articles.get(language, ()) for language in languages)


def _languages(title: Field, record: Record) -> list[str]:
    """Return the languages of the text. A work's title is in that of the original, if any."""
    field = only_field(record, "languages")
    if not field or not field.definition or "language" not in field.definition.roles:
        return []
    if title.definition and "work" in title.definition.links_to:
        return [subfield.value for subfield in field.subfields if subfield.code == _ORIGINAL]
    of_text = field.definition.roles["language"]
    return [subfield.value for subfield in field.subfields if subfield.code == of_text.code]
