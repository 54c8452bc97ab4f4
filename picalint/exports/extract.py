"""This module picks the parts of a record that are exported, and says why a field can't be."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from picalint.messages import Text
from picalint.records.field import Field, ScriptPrefix
from picalint.records.identifiers import has_idn_form
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.records.relationships.relationship import Relationship, read_relationship
from picalint.records.spans import Span

_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
NO_MAPPING = Text("`{it}` has no mapping", "für `{it}` gibt es keine Zuordnung")


class Skipped(NamedTuple):
    field: Field
    reason: Text


class FieldScript(NamedTuple):
    number: str
    code: str


class Title(NamedTuple):
    field: Field
    script: FieldScript | None
    text: str


class Extract(NamedTuple):
    idn: str | None
    titles: list[Title]
    relationships: list[Relationship]
    skipped: list[Skipped]
    record_type: str = ""
    content_type: str = ""


def extract(record: Record) -> Extract:
    fields = record.fields_with("idn", "title", "relationship")
    if record.holds_two_records:
        reason = Text(
            "two records lack the blank line between them",
            "zwischen zwei Datensätzen fehlt die Leerzeile",
        )
        return Extract(None, [], [], [Skipped(field, reason) for field in fields])
    # With a schema, a record may have a number in its header, but no field for it.
    has_idn = has_idn_form(record.idn or "") and record.profile.tags_with("idn")
    found = Extract(record.idn if has_idn else None, [], [], [], record.type, _content_type(record))
    for field in record.unusual:
        if record.lines[field.index].kind is Kind.MALFORMED:
            found.skipped.append(Skipped(field, Text("it is no field", "sie ist kein Feld")))
    for field in fields:
        relationship = (
            read_relationship(field, record.profile) if field.role == "relationship" else None
        )
        prefix = field.prefix
        reasons = [
            *_faults_of_field(field, prefix, record),
            *(_faults(relationship) if relationship else ()),
        ]
        if reasons:
            found.skipped.append(Skipped(field, reasons[0]))
        elif relationship:
            found.relationships.append(relationship)
        elif title := field.subfield("title"):
            found.titles.append(Title(field, script_of(prefix), as_typed(field, title.value_span)))
    return found


def _content_type(record: Record) -> str:
    subfields = (it for field in record.fields_with("content") for it in field.subfields)
    return next((it.value for it in subfields if it.definition and it.definition.codes), "")


def as_typed(field: Field, span: Span) -> str:
    """Return a value in the Unicode normal form in which it stands in the file."""
    return field.format.unescape(field.raw_text(span))


def script_of(prefix: ScriptPrefix | None) -> FieldScript | None:
    if prefix and prefix.number and prefix.script:
        return FieldScript(prefix.number.value, prefix.script.value)
    return None


def _faults_of_field(field: Field, prefix: ScriptPrefix | None, record: Record) -> Iterator[Text]:
    if field.is_empty:
        yield Text("it is empty", "es ist leer")
    if field.role == "idn" and not has_idn_form(field.at(field.value_span).upper()):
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
        if field.role != "idn" and not record.lines[field.index + 1].raw[:1].isdigit():
            yield Text("it may go on in the next line", "es geht wohl in der nächsten Zeile weiter")


def _faults(relationship: Relationship) -> Iterator[Text]:
    mapped, field = relationship.profile.marc["subfields"], relationship.field
    target_codes = relationship.profile.target_codes
    filled = [it for it in relationship.subfields if it.value or it.role == "link"]
    counts = Counter(it.code for it in filled)
    for it in filled:
        marker = relationship.write("link", "…") if it.role == "link" else f"${it.code}"
        if not it.definition and it.role != "link" and it.code not in mapped:
            yield NO_MAPPING.format(it=marker)
        elif counts[it.code] > 1 and not (it.definition and it.definition.repeats):
            yield Text("`{it}` stands twice", "`{it}` steht doppelt").format(it=marker)
    if link := relationship.link:
        is_enclosed = field.format.is_plus or field.at(link.span).count("!") == 2
        if not has_idn_form(link.value.upper()) or not is_enclosed:
            yield Text("its link is no `!IDN!`", "seine Verknüpfung ist keine `!IDN!`")
        if any(
            it.definition and not it.definition.after_link for it in relationship.text_subfields
        ):
            yield Text("it has both link and text", "es hat Verknüpfung und Text zugleich")
    elif not any(it.role in ("title", "free-text") or it.code in target_codes for it in filled):
        yield Text("it has no target", "es hat kein Ziel")
