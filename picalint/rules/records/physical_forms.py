"""What doesn't go with the physical form that a record's type gives."""

from collections.abc import Iterator
from functools import cache, lru_cache

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.profiles.tables import read_table
from picalint.records.field import Field, Format, Subfield
from picalint.records.record import Record
from picalint.records.terms import codes_for

REC009 = Rule(
    "REC009",
    "form-mismatch",
    Severity.WARNING,
    summary=Text(
        "A carrier, code or field doesn't go with the record type.",
        "Datenträger, Code oder Feld passt nicht zur Satzart.",
    ),
    reason=Text(
        "The first character of 0500 says whether a title is in print, online, on microform or on"
        " an electronic carrier. One of the carriers in 0503 must agree with it. The code `ld` of"
        " a digitisation goes only with `O` and `S`, and the ZDB's 4238 only with these and `E`."
        " Usually the record was copied from another edition.",
        "Das erste Zeichen von 0500 sagt, ob ein Titel gedruckt, online, als Mikroform oder auf"
        " einem elektronischen Datenträger vorliegt. Einer der Datenträger in 0503 muss dazu"
        " passen. Der Code `ld` für Digitalisate gehört nur zu `O` und `S`, 4238 der ZDB nur zu"
        " diesen und `E`. Meist wurde der Datensatz von einer anderen Ausgabe kopiert.",
    ),
    wrong="0500 Obxz\n0503 Band$bnc\n4000 Seewind",
    right="0500 Obxz\n0503 Online-Ressource$bcr\n4000 Seewind",
    basis=Basis.TABLES,
)

_MISMATCH = Text(
    "`{typed}` goes with a record type that starts with {forms}, but {tag} is `{type}`",
    "`{typed}` gehört zu einer Satzart, die mit {forms} beginnt, aber {tag} ist `{type}`",
)


@cache
def _forms_by_code() -> dict[tuple[str, str], str]:
    rows = read_table("physical-forms.tsv")
    return {(name, code): forms for name, codes, forms in rows for code in codes.split()}


@cache
def _known_forms() -> frozenset[str]:
    return frozenset("".join(_forms_by_code().values()))


@cache
def _tags_with_forms(profile: Profile) -> list[str]:
    restricted = [tag for tag, definition in profile.fields.items() if definition.forms]
    return profile.tags_with("carrier", "codes") + restricted


def _may_mismatch(record: Record) -> bool:
    physical = record.type[:1]
    for tag in _tags_with_forms(record.profile):
        if (lines := record.lines_by_tag.get(tag)) and _misfits(
            lines[0].text, physical, record.profile, record.format
        ):
            return True
    return False


@lru_cache(maxsize=1024)
def _misfits(line: str, physical: str, profile: Profile, format: Format) -> bool:
    return physical in _known_forms() and any(_clashes(format.read_field(line, profile), physical))


@REC009.on_record(_may_mismatch)
def form_mismatch(record: Record, profile: Profile) -> Problems:
    """Only the first, since a wrong type is the likely cause of them all."""
    physical = record.type[:1]
    if record.holds_two_records or physical not in _known_forms():
        return
    has_fitting_carrier = not all(
        any(_clashes(it, physical)) for it in record.fields_with("carrier")
    )
    for field in record.fields(*_tags_with_forms(profile)):
        if field.role == "carrier" and has_fitting_carrier:
            continue
        for subfield, forms in _clashes(field, physical):
            span = subfield.value_span if subfield else field.tag_span
            listed = Text(*(word.join(f"`{it}`" for it in forms) for word in (" or ", " oder ")))
            tag = record.own_tag(profile.tag_of["type"])
            message = _MISMATCH.format(
                typed=field.at(span), forms=listed, tag=tag, type=record.type
            )
            yield Problem(field, span, message)
            return


def _clashes(field: Field, physical: str) -> Iterator[tuple[Subfield | None, str]]:
    """The field itself or its codes, each with the forms that it would go with."""
    forms = field.definition.forms if field.definition else ""
    if forms and physical not in forms and not field.is_empty:
        yield None, forms
    terms = [it.value for it in field.subfields if it.definition and it.definition.term_for]
    for subfield in field.subfields:
        if listed := subfield.definition and subfield.definition.codes:
            forms = _forms_by_code().get((listed.name, subfield.value), physical)
            # A code against its own term is another rule's fault.
            by_term = [code for term in terms for code in codes_for(term, listed)]
            if physical not in forms and (not by_term or subfield.value in by_term):
                yield subfield, forms
