"""These rules report the parts of a name or an imprint that stand in the wrong subfield."""

import re
from functools import cache

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import Field
from picalint.records.intact import is_intact, texts_with
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.rules.records.places import countries_by_place

_SURNAME, _FORENAME = "a", "d"
_PERSON_ROLES = ("name", "creator", "contributor")
# A shorter first word may be an article, as in `Le Corbusier`.
_TWO_NAMES = re.compile(r"[^\W\d]{3,}(?:-[^\W\d]+)?(?: [^\W\d]{2,}(?:-[^\W\d]+)?){1,2}")
_YEAR_AT_END = re.compile(r", *(\[?©? ?(?:1[5-9]|20)[0-9]{2}\]?-?)$")
_PUBLISHING_HOUSE = re.compile(r"[Vv]erlag\b")
_YEAR_OR_PUBLISHER_IN_PLACE = re.compile(
    r"\S+ (?:.*[0-9]{4}|(?:(?! : |[$ƒ]n).)*erlag\b|(?!\w|[$ƒ]p).*erlag\b)"
)

FLD016 = Rule(
    "FLD016",
    "uninverted-name",
    Severity.WARNING,
    summary=Text(
        "A person's whole name stands as the surname.",
        "Der ganze Name einer Person steht als Nachname.",
    ),
    reason=Text(
        "A name is entered as `Surname, Forename`, or it files under the forename. A name that has"
        " no surname takes a marker of its own: `$P` in the GND and K10plus, and `@` in the ZDB.",
        "Ein Name wird als `Nachname, Vorname` erfasst, sonst wird er unter dem Vornamen"
        " eingeordnet. Ein Name ohne Nachnamen hat ein eigenes Steuerzeichen: `$P` in der GND und"
        " in K10plus, `@` in der ZDB.",
    ),
    wrong="3010 Rita Muster",
    right="3010 Muster, Rita",
    basis=Basis.TABLES,
)


@cache
def _tags_of_persons(profile: Profile) -> list[str]:
    """Return the tags of the names that have a forename after a comma."""
    return [
        tag
        for tag in profile.tags_with(*_PERSON_ROLES)
        if (forename := profile.fields[tag].subfields.get(_FORENAME))
        if any(marker.before == ", " for marker in forename.markers)
    ]


@FLD016.on_record(of_any_kind=True)
def uninverted_name(record: Record, profile: Profile) -> Problems:
    sign_of_forename = record.format.sign + _FORENAME if record.format.is_plus else ","
    for tag in _tags_of_persons(profile):
        for line in record.lines_by_tag.get(tag, ()):
            if sign_of_forename not in line.text:
                yield from _whole_name_as_surname(record.field(line.index))


def _whole_name_as_surname(field: Field) -> Problems:
    """Some scripts put the surname first without a comma, so script groups are left alone."""
    if not is_intact(field) or field.prefix or field.subfield("link"):
        return
    name, *others = field.subfields
    if name.code != _SURNAME or any(it.code not in ("B", "4") for it in others):
        return
    if _TWO_NAMES.fullmatch(name.value) and name.value.istitle():
        forenames, _, surname = name.value.rpartition(" ")
        message = Text(
            "All of `{typed}` is taken for the surname; is `{surname}, {forenames}` meant?",
            "`{typed}` gilt im Ganzen als Nachname; ist `{surname}, {forenames}` gemeint?",
        ).format(typed=name.value, surname=surname, forenames=forenames)
        yield Problem(field, name.value_span, message)


FLD017 = Rule(
    "FLD017",
    "imprint-parts",
    Severity.WARNING,
    summary=Text(
        "Place, publisher and year are mixed up in 4030.",
        "Ort, Verlag und Jahr sind in 4030 durcheinandergeraten.",
    ),
    reason=Text(
        "The place comes first, and the publisher after its marker. The year stands only in 1100,"
        " though a citation has it after the publisher.",
        "Zuerst steht der Ort, dann hinter seinem Steuerzeichen der Verlag. Das Jahr steht nur in"
        " 1100, auch wenn es in Zitaten dem Verlag folgt.",
    ),
    wrong="4030 Kiel : Fördeverlag, 1998",
    right="4030 Kiel : Fördeverlag",
    basis=Basis.INFERENCE,
)


def _may_be_mixed_up(record: Record) -> bool:
    return any(map(_YEAR_OR_PUBLISHER_IN_PLACE.match, texts_with(record, "publication")))


@FLD017.on_record(_may_be_mixed_up)
def imprint_parts(record: Record, profile: Profile) -> Problems:
    for field in record.fields_with("publication"):
        place, publisher = field.subfield("place"), field.subfield("publisher")
        if not place or not is_intact(field):
            continue
        known = countries_by_place()
        if publisher and (year := _YEAR_AT_END.search(field.text, *publisher.value_span)):
            message = Text(
                "The year `{year}` belongs in {tag}, not in the publisher's name",
                "Das Jahr `{year}` gehört in {tag}, nicht zum Verlagsnamen",
            ).format(year=year[1], tag=record.own_tag(profile.tag_of["dates"]))
            yield Problem(field, Span(*year.span(1)), message)
        elif publisher and publisher.value in known and _PUBLISHING_HOUSE.search(place.value):
            message = Text(
                "Place and publisher are swapped: `{place}` comes first",
                "Ort und Verlag sind vertauscht: `{place}` steht zuerst",
            )
            yield Problem(field, field.span, message.format(place=publisher.value))
        elif not publisher and ":" not in place.value and _PUBLISHING_HOUSE.search(place.value):
            assert field.definition
            marker = field.format.write(field.definition.roles["publisher"], "…")
            message = Text(
                "All of `{typed}` is taken for the place; the publisher is written `{marker}`",
                "`{typed}` gilt im Ganzen als Ort; der Verlag wird als `{marker}` erfasst",
            )
            yield Problem(field, place.value_span, message.format(typed=place.value, marker=marker))
