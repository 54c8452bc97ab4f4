"""These rules compare numbers that a record gives in two places."""

import re
from collections.abc import Iterator

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import identifiers
from picalint.records.field import Field, Subfield
from picalint.records.intact import intact_fields, only_field, texts_with
from picalint.records.record import Record
from picalint.rules.records.gates import has_field, is_authority

_DOI_ADDRESS = re.compile(r"(?i)https?://(?:dx\.)?doi\.org/(10\.[^%\s]+)")
# These are the digits of an ISSN or ISBN, perhaps without its check digit or a subfield's code.
_NUMBER = re.compile(r"(?<![$ƒ])[0-9][0-9-]{6,}")

ID008 = Rule(
    "ID008",
    "numbers-disagree",
    Severity.WARNING,
    summary=Text(
        "Two fields give different numbers for the same thing.",
        "Zwei Felder nennen verschiedene Nummern für dasselbe.",
    ),
    reason=Text(
        "The GND number in 035 ends the URI in 006, the ZDB number in 2110 is repeated in 2240, and"
        " the DOI in 2051 of K10plus ends its address in 4950. Where they differ, one was left"
        " over from the record that this one was copied from.",
        "Die GND-Nummer aus 035 steht am Ende des URI in 006, die ZDB-Nummer aus 2110 noch einmal"
        " in 2240 und der DOI aus 2051 in K10plus am Ende seiner Adresse in 4950. Weichen sie ab,"
        " stammt eine noch aus dem Datensatz, von dem dieser kopiert wurde.",
    ),
    wrong="2110 2433247-1\n2240 ZDB:1000000-8",
    right="2110 2433247-1\n2240 ZDB:2433247-1",
    basis=Basis.INFERENCE,
)


def _differs(field: Field, subfield: Subfield, typed: str, other: Field, number: str) -> Problem:
    message = Text(
        "{here} has the number `{typed}`, but {there} has `{number}`: correct one of them",
        "{here} nennt die Nummer `{typed}`, {there} aber `{number}`: eine der beiden berichtigen",
    ).format(here=field.tag, typed=typed, there=other.tag, number=number)
    return Problem(field, subfield.value_span, message)


def _bare(number: str) -> str:
    return number.replace("-", "").upper()


@ID008.on_record(is_authority, of_any_kind=True)
def gnd_number_against_uri(record: Record, profile: Profile) -> Problems:
    uri, field = only_field(record, "uri"), only_field(record, "gnd-number")
    if not uri or not field or len(field.subfields) < 2:
        return
    in_uri, number = uri.subfields[0].value.rpartition("/")[2], field.subfields[1].value
    if in_uri.upper() != number.upper() and all(map(identifiers.is_gnd_number, (in_uri, number))):
        yield _differs(uri, uri.subfields[0], in_uri, field, number)


@ID008.on_record()
def zdb_number_against_first_number(record: Record, profile: Profile) -> Problems:
    number, repeated = record.first_value("number"), record.first_text("first-number")
    if not number or "ZDB" not in repeated or number in repeated:
        return
    field, own = only_field(record, "first-number"), only_field(record, "number")
    if not field or not own or field.subfields[0].value != "ZDB":
        return
    typed = field.subfields[-1].value
    # A record that has absorbed another may keep that one's number here, and then lists it too.
    is_known = _bare(typed) == _bare(number) or record.text.count(typed) > 1
    if not is_known and all(map(identifiers.is_zdb_number, (typed, number))):
        yield _differs(field, field.subfields[-1], typed, own, number)


@ID008.on_record(has_field("doi"))
def doi_against_address(record: Record, profile: Profile) -> Problems:
    """One address that agrees is enough, since the others may be those of parts or copies."""
    own = intact_fields(record, "doi")
    dois = {field.subfields[0].value.lower() for field in own}
    if not own or not all(doi.startswith("10.") for doi in dois):
        return
    addresses = [
        (field, subfield, address[1])
        for field in intact_fields(record, "full-text")
        for subfield in field.subfields
        if (address := _DOI_ADDRESS.fullmatch(subfield.value))
    ]
    if addresses and not any(doi.lower().rstrip("/") in dois for _, _, doi in addresses):
        yield _differs(*addresses[0], own[0], own[0].subfields[0].value)


ID009 = Rule(
    "ID009",
    "own-number",
    Severity.WARNING,
    summary=Text(
        "The record's own ISSN or ISBN is given for another edition.",
        "Die eigene ISSN oder ISBN steht bei einer anderen Ausgabe.",
    ),
    reason=Text(
        "Each edition has a number of its own, except that a microform keeps the printed one's."
        " Usually the record was copied from the other edition, and its number stayed in 2010 or"
        " 2000.",
        "Jede Ausgabe hat eine eigene Nummer, nur eine Mikroform behält die des Drucks. Meist"
        " wurde der Datensatz von der anderen Ausgabe kopiert, und deren Nummer blieb in 2010 oder"
        " 2000 stehen.",
    ),
    wrong="2010 3000-0017*\n2013 |o|3000-0017*",
    right="2010 3000-0017*\n2013 |o|3000-0025*",
    basis=Basis.STANDARD,
)


def _repeats_own_number(record: Record) -> bool:
    for text in texts_with(record, "issn") + texts_with(record, "isbn"):
        number = _NUMBER.search(text, len("2010 "))
        if number and record.text.replace("-", "").count(number[0].replace("-", "")) > 1:
            return True
    return False


@ID009.on_record(_repeats_own_number)
def own_number_for_other_edition(record: Record, profile: Profile) -> Problems:
    own: dict[str, Field] = {}
    for field in record.fields_with("issn", "isbn"):
        for subfield in field.with_role("issn", "isbn")[:1]:
            is_valid = identifiers.is_issn(subfield.value) or identifiers.is_isbn(subfield.value)
            if is_valid and subfield.code == "0":
                own[_bare(subfield.value)] = field
    if not own or record.type.startswith("E"):
        return
    message = Text(
        "`{number}` is this record's own number in {tag}: the other edition has another",
        "`{number}` ist die eigene Nummer aus {tag}: Die andere Ausgabe hat eine andere",
    )
    for field in _other_editions(record, own):
        for subfield in field.subfields:
            if source := own.pop(_bare(subfield.value), None):
                filled = message.format(number=subfield.value, tag=source.tag)
                yield Problem(field, subfield.value_span, filled)


def _other_editions(record: Record, own: dict[str, Field]) -> Iterator[Field]:
    """Return the fields that describe another edition, and may hold one of these numbers."""
    profile = record.profile
    yield from record.fields_with("parallel-issn")
    # Publishers' data lists the ISBNs of all editions, and then one of them is not the own.
    if len(record.lines_by_tag.get(profile.tag_of["isbn"], ())) == 1:
        yield from record.fields_with("parallel-isbn")
    for tag in record.lines_by_tag.keys() & profile.relationships.keys():
        for line in record.lines_by_tag[tag]:
            if "Mikro" not in line.text and any(number in _bare(line.text) for number in own):
                labels = profile.relationships[tag].labels.values()
                if any(label.note in ("carrier", "language") for label in labels):
                    yield record.field(line.index)
