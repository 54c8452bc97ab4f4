"""This rule reports what doesn't go with the physical form that a record's type gives."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.model import Profile
from picalint.records.dates import may_be_reproduction
from picalint.records.field import Field, Format
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.records.terms import codes_for
from picalint.rules.records.gates import is_loaded_by_machine

# A record may describe several carriers, so one of these fields that fits is enough.
_REPEATED_ROLES = ("media", "carrier", "electronic-codes", "extent")
_TYPE_ROLES = ("media", "carrier")
# Films are projected, and "other" and "unspecified" go with everything.
_MEDIA_BY_CARRIER = {"m": "g"}
_OTHER_MEDIA = {"x", "z"}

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
        " an electronic carrier. The media type in 0502, the carrier in 0503, the codes in 1101 and"
        " the extent in 4060 must agree with it, and 2013 must name another form. The code `ld` of"
        " a digitisation goes only with `O` and `S`, and the ZDB's 4238 only with these and `E`."
        " In the GND, 008 and codes such as `datl` must agree with the entity in 005. Usually the"
        " record was copied from another edition.",
        "Das erste Zeichen von 0500 sagt, ob ein Titel gedruckt, online, als Mikroform oder auf"
        " einem elektronischen Datenträger vorliegt. Medientyp in 0502, Datenträger in 0503, Codes"
        " in 1101 und Umfang in 4060 müssen dazu passen, und 2013 muss eine andere Form nennen. Der"
        " Code `ld` für Digitalisate gehört nur zu `O` und `S`, 4238 der ZDB nur zu diesen und `E`."
        " In der GND müssen 008 und Codes wie `datl` zur Entität in 005 passen. Meist wurde der"
        " Datensatz von einer anderen Ausgabe kopiert.",
    ),
    wrong="0500 Obxz\n0503 Band$bnc\n4000 Seewind",
    right="0500 Obxz\n0503 Online-Ressource$bcr\n4000 Seewind",
    basis=Basis.TABLES,
)


def mismatch(record: Record, field: Field, span: Span, starts: list[str]) -> Problem:
    """Return the problem of something that goes only with record types that start so."""
    *others, last = (f"`{start}`" for start in starts)
    listed = Text(last, last)
    if others:
        listed = Text(f"{', '.join(others)} or {last}", f"{', '.join(others)} oder {last}")
    message = Text(
        "`{typed}` goes with a record type that starts with {forms}, but {tag} is `{type}`",
        "`{typed}` gehört zu einer Satzart, die mit {forms} beginnt, aber {tag} ist `{type}`",
    ).format(
        typed=field.at(span),
        forms=listed,
        tag=record.own_tag(record.profile.tag_of["type"]),
        type=record.type,
    )
    return Problem(field, span, message)


@cache
def _forms_by_code() -> dict[tuple[str, str], str]:
    rows = read_table("physical-forms.tsv")
    return {(name, code): forms for name, codes, forms in rows for code in codes.split()}


@cache
def _signs_by_role() -> dict[str, list[tuple[re.Pattern[str], str]]]:
    found: dict[str, list[tuple[re.Pattern[str], str]]] = {}
    for role, pattern, forms in read_table("physical-form-signs.tsv"):
        found.setdefault(role, []).append((re.compile(pattern), forms))
    return found


@cache
def _known_forms() -> frozenset[str]:
    return frozenset("".join(_forms_by_code().values()))


@cache
def _tags_with_forms(profile: Profile) -> list[str]:
    """Return the tags that may show a physical form, with the carrier as the surest sign first."""
    restricted = [tag for tag, definition in profile.fields.items() if definition.forms]
    return profile.tags_with("carrier", "media", "codes", *_signs_by_role()) + restricted


def is_form_in_doubt(record: Record) -> bool:
    """Tell whether a record's own carriers contradict its type. Other rules then distrust that."""
    lines = record.lines_by_tag.get(record.profile.tag_of["carrier"], ())
    physical = record.type[:1]
    if not lines or physical not in _known_forms():
        return False
    return all(_misfits(line.text, physical, record.profile, record.format) for line in lines)


@REC009.on_record()
def form_mismatch(record: Record, profile: Profile) -> Problems:
    """Report only the first, since a wrong type is the likely cause of them all."""
    physical = record.type[:1]
    if physical in _known_forms():
        for tag in _tags_with_forms(profile):
            if not (lines := record.lines_by_tag.get(tag)):
                continue
            signs = _signs_by_role().get(profile.fields[tag].role)
            if signs and not any(pattern.search(it.text) for pattern, _ in signs for it in lines):
                continue
            misfits = [it for it in lines if _misfits(it.text, physical, profile, record.format)]
            one_fits = len(misfits) < len(lines) and profile.fields[tag].role in _REPEATED_ROLES
            if misfits and not one_fits and not _may_describe_original(record, tag):
                field = record.field(misfits[0].index)
                for span, forms in _clashes(field, physical):
                    yield mismatch(record, field, span, list(forms))
                    return
    yield from _media_against_carrier(record)


def _may_describe_original(record: Record, tag: str) -> bool:
    """Tell whether an online record may keep this field of the printed title that it copies."""
    if record.type[0] != "O" or record.profile.fields[tag].role not in ("extent", "dimensions"):
        return False
    return record.is_pre_rda or is_loaded_by_machine(record) or may_be_reproduction(record)


def _media_against_carrier(record: Record) -> Problems:
    """A carrier's code starts with that of its media type: `nc` goes with `n`."""
    media, carriers = (record.lines_by_tag.get(record.profile.tag_of[it]) for it in _TYPE_ROLES)
    if not media or not carriers or len(media) > 1 or len(carriers) > 1:
        return
    medium, carrier = (
        _sure_code(it[0].text, record.profile, record.format) for it in (media, carriers)
    )
    meant = _MEDIA_BY_CARRIER.get(carrier[:1], carrier[:1])
    if medium and carrier and medium != meant and not {medium, meant} & _OTHER_MEDIA:
        field = record.field(media[0].index)
        message = Text(
            "The carrier `{carrier}` in {tag} is of the media type `{meant}`, not `{medium}`",
            "Der Datenträger `{carrier}` in {tag} gehört zum Medientyp `{meant}`, nicht `{medium}`",
        ).format(carrier=carrier, tag=record.own_tag(carriers[0].tag), meant=meant, medium=medium)
        yield Problem(field, field.span, message)


@lru_cache(maxsize=1024)
def _sure_code(line: str, profile: Profile, format: Format) -> str:
    """Return the code of a media or carrier type, if the term beside it agrees."""
    subfields = format.read_field(line, profile).subfields
    for term, code in pairwise(subfields):
        if code.definition and code.value in codes_for(term.value, code.definition.codes):
            return code.value
    return ""


@lru_cache(maxsize=4096)
def _misfits(line: str, physical: str, profile: Profile, format: Format) -> bool:
    """Tell whether a line clashes with the form. Most of these lines recur in many records."""
    return any(_clashes(format.read_field(line, profile), physical))


def _clashes(field: Field, physical: str) -> Iterator[tuple[Span, str]]:
    """Return the tag, codes or words that clash, each with the forms that it would go with."""
    forms = field.definition.forms if field.definition else ""
    if forms and physical not in forms and not field.is_empty:
        yield field.tag_span, forms
    for pattern, forms in _signs_by_role().get(field.role, ()):
        if physical not in forms and field.subfields:
            if sign := pattern.match(field.text, *field.subfields[0].value_span):
                yield Span(*sign.span()), forms
    terms = [it.value for it in field.subfields if it.definition and it.definition.term_for]
    for subfield in field.subfields:
        if listed := subfield.definition and subfield.definition.codes:
            forms = _forms_by_code().get((listed.name, subfield.value), physical)
            # A code against its own term is another rule's fault.
            by_term = [code for term in terms for code in codes_for(term, listed)]
            if physical not in forms and (not by_term or subfield.value in by_term):
                yield subfield.value_span, forms
