"""These rules report punctuation and blanks that don't belong in a title."""

import re
from functools import cache

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import SAFE_FIX, UNSAFE_FIX, Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import Field
from picalint.records.intact import intact_fields, texts_with
from picalint.records.record import Record
from picalint.records.spans import Span

# The punctuation of the ISBD, with the code of the subfield that it starts.
_PUNCTUATION = {" : ": "d", " / ": "h"}
# A scale such as `1 : 25000`, or the years `1989 / 1990`, are one statement.
_RATIO = re.compile(r"[0-9] [:/] [0-9]+(?:[ .][0-9]{3})*(?! \w|[0-9.])")
_BETWEEN_PLACES = re.compile(" ; ")
_BLANKS = re.compile(r"(?<=[^\s@]) {2,}(?=[^\s@])")

FLD013 = Rule(
    "FLD013",
    "foreign-punctuation",
    Severity.WARNING,
    summary=Text(
        "A K10plus title is punctuated like one of the ZDB.",
        "Ein Titel in K10plus hat die Deskriptionszeichen der ZDB.",
    ),
    reason=Text(
        "In the ZDB, ` : ` and ` / ` are markers. K10plus writes `$d` and `$h`, and takes the signs"
        " for text, so that all of it becomes the title proper. Likewise, a further place follows"
        " `$p`, not ` ; `.",
        "In der ZDB sind ` : ` und ` / ` Steuerzeichen. K10plus schreibt `$d` und `$h` und hält die"
        " Zeichen für Text, sodass alles zum Haupttitel wird. Ebenso folgt ein weiterer Ort auf"
        " `$p`, nicht auf ` ; `.",
    ),
    fix=UNSAFE_FIX,
    config='profile = "k10plus"',
    wrong="0500 Aau\n4000 Knotenkunde : eine Einführung / Rita Muster",
    right="0500 Aau\n4000 Knotenkunde$deine Einführung$hRita Muster",
    basis=Basis.TABLES,
)


@FLD013.on_record()
def foreign_punctuation(record: Record, profile: Profile) -> Problems:
    if not _marks_titles_with_dollars(profile):
        return
    if not any(sign in text for text in texts_with(record, "title") for sign in _PUNCTUATION):
        return
    for field in intact_fields(record, "title"):
        if changes := _markers_for_punctuation(field):
            yield _text_for_markers(field, changes)


@FLD013.on_record()
def semicolon_between_places(record: Record, profile: Profile) -> Problems:
    """A field that also lacks the publisher's marker is reported for that."""
    if not _marks_titles_with_dollars(profile):
        return
    if not any(" ; " in text for text in texts_with(record, "publication")):
        return
    for field in intact_fields(record, "publication"):
        place = field.subfield("place")
        if not place or " : " in place.value:
            continue
        marker = field.format.sign + place.code
        signs = _BETWEEN_PLACES.finditer(field.text, *place.value_span)
        if changes := tuple((Span(*sign.span()), marker) for sign in signs):
            yield _text_for_markers(field, changes)


def _text_for_markers(field: Field, changes: tuple[tuple[Span, str], ...]) -> Problem:
    span, right = changes[0]
    message = Text(
        "`{typed}` is text in this catalogue; the marker is `{right}`",
        "`{typed}` ist in diesem Katalog Text; das Steuerzeichen lautet `{right}`",
    ).format(typed=field.at(span), right=right)
    title = Text("Write the markers", "Steuerzeichen schreiben")
    return Problem(field, span, message, Repair(title, safe=False, changes=changes))


@cache
def _marks_titles_with_dollars(profile: Profile) -> bool:
    title = profile.fields.get(profile.tag_of["title"])
    definition = title.subfields.get("d") if title else None
    return bool(definition and definition.markers and definition.markers[0].is_dollar)


def _markers_for_punctuation(field: Field) -> tuple[tuple[Span, str], ...]:
    """A sign is text where the field also has the subfield that it would start."""
    assert field.definition
    changes = []
    end = len(field.text)
    for sign, code in reversed(_PUNCTUATION.items()):
        meant = field.definition.subfields.get(code)
        if not meant or any(subfield.code == code for subfield in field.subfields):
            continue
        subfield = field.subfields[-1] if code == "h" else field.subfields[0]
        start = field.text.find(sign, subfield.value_span.start, min(end, subfield.value_span.end))
        if start >= 0 and not _RATIO.match(field.text, start - 1):
            changes.append((Span(start, start + len(sign)), field.format.write(meant, "")))
            end = start
    return tuple(sorted(changes))


FLD014 = Rule(
    "FLD014",
    "double-blank",
    Severity.INFO,
    summary=Text(
        "A title or name has two blanks in a row.",
        "Ein Titel oder Name enthält zwei Leerzeichen hintereinander.",
    ),
    reason=Text(
        "They hardly show, but programs that compare titles and names take them for a difference.",
        "Sie fallen kaum auf, aber Programme, die Titel und Namen vergleichen, sehen darin einen"
        " Unterschied.",
    ),
    fix=SAFE_FIX,
    wrong="0500 Abxz\n4000 Kieler  Seewind",
    right="0500 Abxz\n4000 Kieler Seewind",
    basis=Basis.INFERENCE,
)


@FLD014.on_record(of_any_kind=True)
def double_blank(record: Record, profile: Profile) -> Problems:
    if "  " not in record.text:
        return
    message = Text("There is more than one blank here", "Hier steht mehr als ein Leerzeichen")
    title = Text("Keep one blank", "Ein Leerzeichen behalten")
    for field in intact_fields(record, "title", "section", "publication", "name"):
        spans = [
            Span(*blanks.span())
            for subfield in field.subfields
            for blanks in _BLANKS.finditer(field.text, *subfield.value_span)
        ]
        # A blank that stands for another character is reported as that character.
        changes = tuple((span, " ") for span in spans if _is_plain_gap(field, span))
        if changes:
            yield Problem(field, changes[0][0], message, Repair(title, safe=True, changes=changes))


def _is_plain_gap(field: Field, span: Span) -> bool:
    """Tell whether these are typed blanks between words, which no marker depends on."""
    before, after = field.text[span.start - 1], field.text[span.end]
    is_between_words = (before.isalnum() or before in ".,") and after.isalnum()
    return is_between_words and field.raw_text(span) == field.at(span)
