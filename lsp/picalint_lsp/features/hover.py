"""A hover says what a tag, subfield, code, label or link stands for."""

import re

from lsprotocol import types

from picalint.messages import Text, printable
from picalint.profiles import codes
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.profiles.type_positions import type_positions
from picalint.records.field import Subfield
from picalint.records.relationships.labels import Standing
from picalint.records.relationships.relationship import read_relationship
from picalint.records.spans import Span
from picalint_lsp.features.descriptions import (
    codes_of,
    marker_of,
    meaning_of,
    name_of,
    reciprocal_of,
)
from picalint_lsp.features.holdings import copy_at, holdings_in_words
from picalint_lsp.features.house_rules import house_codes, house_rule_lines
from picalint_lsp.features.request import Cursor, Request

_Answer = tuple[Span, list[str]]
"""An answer is the span that it explains, and plain paragraphs with the heading first."""

# Markup, and what would turn into a link or an icon by itself.
_MARKDOWN = re.compile(r"[\\`*_\[\]<>&~|$@#]|:(?=//)|(?<=www)\.", re.IGNORECASE)

_REPEATS = Text("repeatable", "wiederholbar")
_SINGLE = Text("not repeatable", "nicht wiederholbar")
_RETIRED = Text("no longer used", "nicht mehr verwendet")
_UNKNOWN = Text("Not in this collection", "Nicht in dieser Sammlung")
_FROM = Text("From {source}", "Aus {source}")
_EXPANSION = Text(
    "The catalogue copies this text from the linked record. It need not be typed.",
    "Diesen Text übernimmt der Katalog aus dem verknüpften Datensatz. Er wird nicht erfasst.",
)
_SCRIPT_GROUP = Text("Script group {number}", "Schriftgruppe {number}")
_EXAMPLE = Text("{description}, such as {example}", "{description}, etwa {example}")


def hover(request: Request, params: types.HoverParams) -> types.Hover | None:
    cursor = request.cursor(params.position)
    definition = cursor.field.definition
    if not definition or not (definition.holdings or _is_title_field(request, cursor)):
        return None
    answer = (
        _tag(request, cursor, definition)
        or _link(request, cursor)
        or _expansion(request, cursor)
        or _label(request, cursor)
        or _script(request, cursor)
        or _subfield(request, cursor)
    )
    if not answer:
        return None
    span, paragraphs = answer
    paragraphs += _house_rules(request, cursor)
    kind, paragraphs = types.MarkupKind.PlainText, [printable(it) for it in paragraphs if it]
    if request.client.shows_markdown:
        heading, *rest = (_MARKDOWN.sub(r"\\\g<0>", it) for it in paragraphs)
        kind, paragraphs = types.MarkupKind.Markdown, [f"**{heading.strip()}**", *rest]
    where = request.document.range(cursor.line, *cursor.field.raw_span(span))
    return types.Hover(types.MarkupContent(kind, "\n\n".join(paragraphs)), where)


def _house_rules(request: Request, cursor: Cursor) -> list[str]:
    """Return the house rules for the tag or subfield, and what a list of theirs says of a value."""
    field, subfield = cursor.field, cursor.subfield
    if cursor.is_on(field.tag_span):
        return house_rule_lines(request, field)
    if not subfield:
        return []
    listed = house_codes(request, cursor.line, field, subfield.code) or []
    meanings = [
        f"{it.code}: {it.english}" for it in listed if it.code == subfield.value and it.english
    ]
    return meanings + house_rule_lines(request, field, subfield.code)


def _is_title_field(request: Request, cursor: Cursor) -> bool:
    """Return whether the line is no holdings line, where a title's tag means another thing."""
    summary = request.record_at(cursor.line)
    return not summary or summary.record.lines[cursor.line + 1 - summary.line].is_title_field


def _tag(request: Request, cursor: Cursor, definition: FieldDefinition) -> _Answer | None:
    field, profile, lang = cursor.field, cursor.profile, request.lang
    if not definition.name.de or not cursor.is_on(field.tag_span):
        return None
    marc = [profile.marc["fields"].get(definition.role, "")]
    if label_list := profile.relationships.get(field.pica3_tag):
        marc = sorted({label.marc for label in label_list.labels.values()} - {""})
    facts = [_other_tag(cursor), f"MARC 21 {', '.join(marc)}" if any(marc) else ""]
    facts.append((_REPEATS if definition.repeats else _SINGLE).get(lang))
    facts.append(_RETIRED.get(lang) if definition.retired else "")
    listed = [it for it in definition.subfields.values() if it.markers and not it.unlisted]
    subfields = [_named(it, cursor, lang) for it in listed] if listed[1:] else []
    heading = f"{field.tag} {definition.name.get(lang)}"
    official = "" if heading.endswith(definition.name.de) else definition.name.de
    copy = [copy_at(request, cursor.line), holdings_in_words(field)] if definition.holdings else []
    return field.tag_span, [heading, official, *copy, _joined(facts), _joined(subfields)]


def _other_tag(cursor: Cursor) -> str:
    field = cursor.field
    plus_tag = cursor.profile.plus_tags.get(field.pica3_tag, "")
    if not field.format.is_plus:
        return f"PICA+ {plus_tag}" if plus_tag else ""
    return f"PICA3 {field.pica3_tag}" if field.pica3_tag != plus_tag else ""


def _link(request: Request, cursor: Cursor) -> _Answer | None:
    return _target(request, cursor, cursor.link) if cursor.link else None


def _expansion(request: Request, cursor: Cursor) -> _Answer | None:
    span, link = cursor.field.expansion, cursor.field.subfield("link")
    if not span or not link or not link.value or not cursor.is_on(span):
        return None
    return span, [*_target(request, cursor, link)[1], _EXPANSION.get(request.lang)]


def _target(request: Request, cursor: Cursor, link: Subfield) -> _Answer:
    idn, lang = link.value.upper(), request.lang
    target = request.targets().with_idns({idn}).get(idn)
    if not target:
        meaning = _meaning(link, cursor, lang)
        return link.span, [meaning, f"IDN {idn}", "" if meaning else _UNKNOWN.get(lang)]
    carrier = (
        None if target.profile.is_authority else target.profile.usual_carrier(target.physical_form)
    )
    facts = [f"IDN {idn}", target.record_type + (f" ({carrier.name})" if carrier else "")]
    facts += [f"ISSN {issn}" for issn in target.issns]
    source = _FROM.format(source=target.reference).get(lang) if target.reference else ""
    return link.span, [name_of(target, lang), _joined(facts), source]


def _label(request: Request, cursor: Cursor) -> _Answer | None:
    field, profile, lang = cursor.field, cursor.profile, request.lang
    if field.pica3_tag not in profile.relationships:
        return None
    relationship = read_relationship(field, profile)
    standing, label, _ = relationship.verdict
    if not label or standing is Standing.MISSING or not cursor.is_on(relationship.head_span):
        return None
    marc = f"MARC 21 {label.marc} {label.indicators}" if label.marc else ""
    about = [label.meaning.get(lang), reciprocal_of(label, profile, field.format, lang), marc]
    return relationship.head_span, [label.name, *about]


def _script(request: Request, cursor: Cursor) -> _Answer | None:
    prefix = cursor.field.prefix
    if not (prefix and prefix.number and prefix.script and cursor.is_on(prefix.span)):
        return None
    script = codes.scripts().get(prefix.script.value)
    heading = _SCRIPT_GROUP.format(number=prefix.number.value).get(request.lang)
    return prefix.span, [heading, f"{script.code}: {script.name}" if script else ""]


def _subfield(request: Request, cursor: Cursor) -> _Answer | None:
    subfield, field, lang = cursor.subfield, cursor.field, request.lang
    if not subfield or not (definition := subfield.definition):
        return None
    facts = [
        f"{tag} ${definition.code}" if (tag := _other_tag(cursor)).startswith("PICA+") else tag
    ]
    if field.role == "relationship" and (
        marc := cursor.profile.marc["subfields"].get(subfield.code)
    ):
        facts.append(f"MARC 21 ${marc[0]}")
    facts.append((_REPEATS if definition.repeats else _SINGLE).get(lang))
    whole = f"{field.tag} {field.definition.name.get(lang)}" if field.definition else ""
    about = [_named(definition, cursor, lang), whole, _joined(facts)]
    if subfield.role == "record-type" and (answer := _record_type(subfield, cursor, lang)):
        return answer[0], answer[1] + about
    if meaning := _meaning(subfield, cursor, lang):
        return subfield.span, [f"{subfield.value}: {meaning}", *about]
    if shape := definition.shape:
        with_example = _EXAMPLE.format(description=shape.description, example=shape.example)
        about.append((with_example if shape.example else shape.description).get(lang))
    return subfield.span, about


def _record_type(subfield: Subfield, cursor: Cursor, lang: str) -> _Answer | None:
    """Explain the position of the record type that is under the cursor, and then all of them."""
    meanings = [
        (position.name.get(lang), character, position.meanings[character].get(lang))
        if character in position.meanings
        else None
        for position, character in zip(
            type_positions(cursor.profile.name), subfield.value, strict=False
        )
    ]
    for place, meaning in enumerate(meanings):
        span = Span(subfield.value_span.start + place, subfield.value_span.start + place + 1)
        if meaning and cursor.is_on(span):
            name, character, words = meaning
            whole = _joined([f"{it[1]} {it[2]}" for it in meanings if it])
            return span, [f"{character}: {words}", f"Position {place + 1}: {name}", whole]
    return None


def _meaning(subfield: Subfield, cursor: Cursor, lang: str) -> str:
    code = subfield.definition and codes_of(subfield.definition, cursor.profile).get(subfield.value)
    return meaning_of(code, lang) if code else ""


def _named(definition: SubfieldDefinition, cursor: Cursor, lang: str) -> str:
    marker = marker_of(definition, cursor.field.format).strip()
    return f"{marker} {definition.name.get(lang)}".lstrip()


def _joined(facts: list[str]) -> str:
    return " · ".join(filter(None, facts))
