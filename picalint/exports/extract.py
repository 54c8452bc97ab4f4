"""The parts of a record that are exported, and why a field can't be."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.reading.records import holds_two_records, title_span
from picalint.reading.relations import Relation, read_relation
from picalint.syntax.fields import Field, Span
from picalint.syntax.identifiers import has_idn_form
from picalint.syntax.records import Record, Role
from picalint.syntax.relationships import FREE_TEXT, LINK
from picalint.syntax.script_prefix import ScriptPrefix, parse_script_prefix

_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class Skipped(NamedTuple):
    field: Field
    reason: Text


class Script(NamedTuple):
    number: str
    code: str


class Title(NamedTuple):
    field: Field
    script: Script | None
    text: str


class Extract(NamedTuple):
    idn: str | None
    titles: list[Title]
    relations: list[Relation]
    skipped: list[Skipped]


def extract(record: Record, profile: Profile) -> Extract:
    fields = record.fields("0100", "4000", *profile.relationships)
    if holds_two_records(record):
        reason = Text(
            "two records lack the blank line between them",
            "zwischen zwei Datensätzen fehlt die Leerzeile",
        )
        return Extract(None, [], [], [Skipped(field, reason) for field in fields])
    found = Extract(record.idn if has_idn_form(record.idn or "") else None, [], [], [])
    for field in record.unusual:
        if record.role(field.index) is Role.MALFORMED:
            found.skipped.append(Skipped(field, Text("it is no field", "sie ist kein Feld")))
    for field in fields:
        relation = read_relation(field, profile) if field.tag in profile.relationships else None
        prefix = relation.syntax.prefix if relation else parse_script_prefix(field)
        reasons = [
            *_faults_of_field(field, prefix, record),
            *(_faults(relation) if relation else ()),
        ]
        if reasons:
            found.skipped.append(Skipped(field, reasons[0]))
        elif relation:
            found.relations.append(relation)
        elif field.tag == "4000":
            found.titles.append(Title(field, script_of(prefix), as_typed(field, title_span(field))))
    return found


def as_typed(field: Field, span: Span) -> str:
    """A value in the normal form in which it stands in the file."""
    return field.raw_text(span).replace("$$", "$")


def script_of(prefix: ScriptPrefix | None) -> Script | None:
    if prefix and prefix.number and prefix.script:
        return Script(prefix.number.value, prefix.script.value)
    return None


def _faults_of_field(field: Field, prefix: ScriptPrefix | None, record: Record) -> Iterator[Text]:
    if field.is_empty:
        yield Text("it is empty", "es ist leer")
    if field.tag == "0100" and not has_idn_form(field.content.upper()):
        yield Text("it is no IDN", "es ist keine IDN")
    if _UNWRITABLE.search(field.raw):
        yield Text(
            "it holds a control character or an undecodable byte",
            "es enthält ein Steuerzeichen oder ein undekodierbares Byte",
        )
    if prefix and (not prefix.is_well_formed or prefix.codes != "TU"):
        yield Text(
            "its script prefix is not `$T…$U…%%`", "sein Schriftvorspann ist nicht `$T…$U…%%`"
        )
    if record.precedes_malformed_line(field.index):
        if field.tag != "0100" and not record.lines[field.index + 1][:1].isdigit():
            yield Text("it may go on in the next line", "es geht wohl in der nächsten Zeile weiter")


def _faults(relation: Relation) -> Iterator[Text]:
    subfields = relation.profile.subfields
    parts = [part for part in relation.syntax.parts if part.value or part.code == LINK]
    for code, count in Counter(part.code for part in parts).items():
        marker = f"${code}" if code != LINK else "!…!"
        if code not in (LINK, FREE_TEXT) and not (code in subfields and subfields[code].marc):
            yield Text("`{it}` has no mapping", "für `{it}` gibt es keine Zuordnung").format(
                it=marker
            )
        elif count > 1 and not (code in subfields and subfields[code].repeats):
            yield Text("`{it}` stands twice", "`{it}` steht doppelt").format(it=marker)
    if link := relation.link:
        typed = relation.field.text[link.span.start : link.span.end]
        if not has_idn_form(link.value.upper()) or typed.count(LINK) != 2:
            yield Text("its link is no `!IDN!`", "seine Verknüpfung ist keine `!IDN!`")
        if relation.text_parts:
            yield Text("it has both link and text", "es hat Verknüpfung und Text zugleich")
    elif not relation.value("t") and not relation.value(FREE_TEXT):
        yield Text("it has no target", "es hat kein Ziel")
