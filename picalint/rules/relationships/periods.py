"""These rules check the dates in `$n`, and their punctuation."""

import re
from collections.abc import Iterator
from itertools import pairwise

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.field import Subfield
from picalint.records.relationships.languages import language_meant
from picalint.records.relationships.notes import carrier_meant
from picalint.records.relationships.relationship import Relationship
from picalint.records.spans import Span

_YEAR = r"(?:1[4-9]|20)[0-9]{2}"
_DASH = r" {0,9}[-‐‑–—−] {0,9}"
_RANGE = re.compile(
    rf"(?<![0-9]){_YEAR}(?:/[0-9]{{2,4}})?({_DASH})(?={_YEAR}(?![0-9])|(?:[0-9]{{2}}(?:/[0-9]{{2}})?)?(?:$|[;,)]))"
)
# Only a year that starts its clause: after `Nr.` four digits count issues.
_YEARS = re.compile(
    rf"(?:^|[,;(] ?|-Ausgabe |sch )({_YEAR})(?:/[0-9]{{2,4}})?"
    rf"(?:, ?[^\W\d]{{1,12}}\.? ?([0-9]{{0,2}}))?{_DASH}({_YEAR})(?![0-9])"
)

# What surely starts dates, and is no `- `, `/` or `und` that joins something else to the carrier.
_START_OF_DATES = re.compile(r"(?!und |u\. )[\w\[][^0-9]*[0-9]|[0-9]")

_Fault = tuple[Span, Text, tuple[Span, str] | None]
"""A fault has its span, its message, and perhaps the change that mends it."""

REL016 = Rule(
    "REL016",
    "note-punctuation",
    Severity.WARNING,
    summary=Text(
        "`$n` is not punctuated as the format says.", "Die Zeichensetzung in `$n` weicht ab."
    ),
    reason=Text(
        "Carrier or languages come first, then a comma and a blank, then the dates. A range of"
        " years has a plain hyphen without blanks. Phrase searches depend on that.",
        "Zuerst stehen Datenträger oder Sprachen, dann Komma und Leerzeichen, dann die"
        " Zeitangabe. Eine"
        " Zeitspanne hat einen einfachen Bindestrich ohne Leerzeichen. Darauf baut die"
        " Phrasensuche.",
    ),
    fix=Text(
        "Safe, unless a dash may only part the dates from what follows.",
        "Sicher, außer ein Strich trennt vielleicht nur die Zeitangabe vom Folgenden.",
    ),
    wrong="4243 Erscheint auch als$nOnline-Ausgabe,2010 – 2014!300000014!",
    right="4243 Erscheint auch als$nOnline-Ausgabe, 2010-2014!300000014!",
    basis=Basis.PAGES,
)


@REL016.on_relationship(shortcuts=True)
def note_punctuation(relationship: Relationship) -> Problems:
    faults = [*_separator_faults(relationship)]
    if not faults or faults[0][1] is not _DATES_LAST:
        faults += _range_faults(relationship)
    if faults:
        span, message, _ = faults[0]
        title = Text("Correct the punctuation", "Zeichensetzung berichtigen")
        changes = tuple(change for _, _, change in faults if change)
        repair = Repair(title, not _may_be_dash(relationship), changes) if changes else None
        yield Problem(relationship.field, span, message, repair)


def _may_be_dash(relationship: Relationship) -> bool:
    """Return whether a dash may only part the dates from the carrier: `1990 - Online-Ausgabe`."""
    note = relationship.note
    if not (note and note.leads and note.validity and note.validity < note.leads[0].span):
        return False
    return relationship.field.at(note.validity).endswith((" -", " –"))


_COMMA = Text(
    "A comma and a blank must follow the carrier or language",
    "Nach Datenträger oder Sprache müssen Komma und Leerzeichen stehen",
)
_BLANKS = Text(
    "The comma takes no blank before it, and exactly one after it",
    "Vor dem Komma steht kein Leerzeichen, danach genau eines",
)
_DATES_LAST = Text(
    "The dates belong after the carrier or language, following a comma",
    "Die Zeitangabe gehört hinter Datenträger oder Sprache, nach einem Komma",
)
_HYPHEN = Text(
    "A range of years takes a plain hyphen and no blanks",
    "In eine Zeitspanne gehört ein einfacher Bindestrich ohne Leerzeichen",
)


def _separator_faults(relationship: Relationship) -> Iterator[_Fault]:
    field, profile = relationship.field, relationship.profile
    carriers, languages = relationship.leads("carrier"), relationship.leads("language")
    if not relationship.note or not (leads := carriers + languages):
        return
    if not all(carrier_meant(it.value, profile)[0] for it in carriers):
        return
    if not all(language_meant(it.value, profile) for it in languages):
        return
    validity, spans = relationship.note.validity, [lead.span for lead in leads]
    if validity and validity < spans[0]:
        whole = Span(validity.start, spans[-1].end)
        text = ", ".join(map(field.raw_text, [*spans, validity]))
        # Any other word may belong to what follows it, as in `1990- keine Online-Ausgabe`.
        words = re.findall(r"[^\W\d]+|\$", field.text[validity.start : validity.end].lower())
        yield (
            whole,
            _DATES_LAST,
            (whole, text) if profile.words.date_words.issuperset(words) else None,
        )
        return
    for before, after in pairwise(spans):
        yield from _comma(field.text, Span(before.end, after.start), before)
    if not validity:
        return
    dates = field.text[validity.start : validity.end]
    gap = Span(spans[-1].end, validity.start)
    if re.fullmatch(r"\([0-9][^()$]*\)", dates):
        whole = Span(gap.start, validity.end)
        inner = Span(validity.start + 1, validity.end - 1)
        yield whole, _DATES_LAST, (whole, ", " + field.raw_text(inner))
    elif dash := re.match("[-–] ?(?=[0-9]{4}-)", dates):
        yield from _comma(field.text, Span(gap.start, gap.end + dash.end()), spans[-1])
    elif re.fullmatch("[-–][0-9]{4}", dates) and gap.start == gap.end:
        # Until that year, or in it? Only the cataloguer knows.
        yield validity, _COMMA, None
    elif "," in field.text[gap.start : gap.end] or _START_OF_DATES.match(dates):
        yield from _comma(field.text, gap, spans[-1])


def _comma(text: str, gap: Span, before: Span) -> Iterator[_Fault]:
    if (typed := text[gap.start : gap.end]) != ", ":
        message = _BLANKS if typed.strip() == "," and typed != "," else _COMMA
        yield gap if typed else before, message, (gap, ", ")


def _note_with_numbers(relationship: Relationship) -> Subfield | None:
    note = relationship.field.subfield("note")
    return note if note and any(map(str.isdigit, note.value)) else None


def _range_faults(relationship: Relationship) -> Iterator[_Fault]:
    if subfield := _note_with_numbers(relationship):
        for match in _RANGE.finditer(relationship.field.text, *subfield.value_span):
            if match[1] != "-":
                span = Span(*match.span(1))
                yield span, _HYPHEN, (span, "-")


REL017 = Rule(
    "REL017",
    "validity-range",
    Severity.ERROR,
    summary=Text("The years in `$n` run backwards.", "Die Jahre in `$n` laufen rückwärts."),
    reason=Text(
        "A relationship can't end before it starts, so one of the years is mistyped.",
        "Eine Beziehung kann nicht vor ihrem Beginn enden; eines der Jahre ist also vertippt.",
    ),
    wrong="4241 Supplement zu$n1986-1968!300000014!",
    right="4241 Supplement zu$n1968-1986!300000014!",
    basis=Basis.INFERENCE,
)


@REL017.on_relationship(shortcuts=True)
def validity_range(relationship: Relationship) -> Problems:
    if not (subfield := _note_with_numbers(relationship)):
        return
    start = subfield.value_span.start
    note = relationship.field.text[start : subfield.value_span.end]
    for match in _YEARS.finditer(note):
        # After an issue's number, only another issue shows that a year is meant.
        is_year = not match[2] or re.match(r", ?[^\W\d]", note[match.end() :])
        if is_year and match[3] < match[1]:
            message = Text(
                "The range ends in {last}, before it starts in {first}",
                "Die Zeitspanne endet {last}, vor ihrem Beginn {first}",
            ).format(first=match[1], last=match[3])
            yield Problem(
                relationship.field, Span(start + match.start(1), start + match.end()), message
            )
