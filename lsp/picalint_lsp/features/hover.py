"""What a tag, subfield, label or link stands for."""

import re

from lsprotocol import types

from picalint.messages import Text, printable
from picalint.profiles import codes
from picalint.profiles.model import Label, Profile
from picalint.reading.labels import Standing
from picalint.reading.relations import read_relation
from picalint.syntax.fields import Span
from picalint_lsp.features.request import Cursor, Request, link_under
from picalint_lsp.features.symbols import name_of

_Answer = tuple[Span, list[str]]
"""What it is about, and plain paragraphs, the first of which is the heading."""

# Markup, and what would turn into a link or an icon by itself.
_MARKDOWN = re.compile(r"[\\`*_\[\]<>&~|$@#]|:(?=//)|(?<=www)\.", re.IGNORECASE)

_REPEATS = Text("repeatable", "wiederholbar")
_SINGLE = Text("not repeatable", "nicht wiederholbar")
_RETIRED = Text("no longer used", "nicht mehr verwendet")
_RECIPROCAL = Text("Reciprocal: {field}", "Gegenstück: {field}")
_NO_RECIPROCAL = Text("No reciprocal", "Kein Gegenstück")
_UNKNOWN = Text("Not in this collection", "Nicht in dieser Sammlung")
_SCRIPT_GROUP = Text("Script group {number}", "Schriftgruppe {number}")


def hover(request: Request, params: types.HoverParams) -> types.Hover | None:
    cursor = request.cursor(params.position)
    if not request.is_title_field(cursor.line):
        return None
    answer = _tag(request, cursor) or _link(request, cursor) or _relationship(request, cursor)
    if not answer:
        return None
    span, paragraphs = answer
    kind, paragraphs = types.MarkupKind.PlainText, [printable(it) for it in paragraphs if it]
    if request.client.shows_markdown:
        heading, *rest = (_MARKDOWN.sub(r"\\\g<0>", it) for it in paragraphs)
        kind, paragraphs = types.MarkupKind.Markdown, [f"**{heading.strip()}**", *rest]
    where = request.document.range(cursor.line, *cursor.field.raw_span(span))
    return types.Hover(types.MarkupContent(kind, "\n\n".join(paragraphs)), where)


def reciprocal_of(label: Label, profile: Profile, lang: str) -> str:
    if not label.reciprocal:
        return _NO_RECIPROCAL.get(lang)
    other = profile.labels[label.reciprocal]
    field = f"{other.tag} {profile.direction_code(other.direction)}{other.name}"
    return _RECIPROCAL.format(field=field).get(lang)


def _tag(request: Request, cursor: Cursor) -> _Answer | None:
    profile, span = request.profile, cursor.field.tag_span
    spec = profile.fields.get(cursor.field.tag)
    if not spec or not spec.name or not cursor.is_on(span):
        return None
    marc = [profile.marc_tags[spec.tag]] if spec.tag in profile.marc_tags else []
    if relationship := profile.relationships.get(spec.tag):
        marc = sorted({label.marc for label in relationship.labels.values()} - {""})
    facts = [f"PICA+ {spec.pica_plus}", *([f"MARC 21 {', '.join(marc)}"] if marc else [])]
    facts.append((_REPEATS if spec.repeats else _SINGLE).get(request.lang))
    facts += [_RETIRED.get(request.lang)] if spec.retired else []
    return span, [f"{spec.tag} {spec.name}", " · ".join(facts)]


def _link(request: Request, cursor: Cursor) -> _Answer | None:
    link = link_under(cursor, request.profile)
    if not link:
        return None
    target = request.workspace.collection(request.document).by_idn.get(link.value)
    if not target:
        return link.span, [f"IDN {link.value}", _UNKNOWN.get(request.lang)]
    carrier = request.profile.usual_carrier(target.form)
    facts = [f"IDN {link.value}", target.record_type + (f" ({carrier.name})" if carrier else "")]
    facts += [f"ISSN {issn}" for issn in target.issns]
    return link.span, [name_of(target, request.lang), " · ".join(filter(None, facts))]


def _relationship(request: Request, cursor: Cursor) -> _Answer | None:
    profile, lang = request.profile, request.lang
    if cursor.field.tag not in profile.relationships:
        return None
    relation = read_relation(cursor.field, profile)
    standing, label, _ = relation.verdict
    if label and standing is not Standing.MISSING:
        if cursor.is_on(relation.head_span):
            marc = f"MARC 21 {label.marc} {label.indicators}" if label.marc else ""
            about = [label.meaning.get(lang), reciprocal_of(label, profile, lang), marc]
            return relation.head_span, [label.name, *about]
    prefix = relation.syntax.prefix
    if prefix and prefix.number and prefix.script and cursor.is_on(prefix.span):
        script = codes.scripts().get(prefix.script.value)
        heading = _SCRIPT_GROUP.format(number=prefix.number.value).get(lang)
        return prefix.span, [heading, f"{script.code}: {script.name}" if script else ""]
    for part in relation.syntax.parts:
        if part.code in relation.spec.subfields and cursor.is_on(part.span):
            subfield = profile.subfields[part.code]
            facts = [f"MARC 21 ${subfield.marc}"] if subfield.marc else []
            facts.append((_REPEATS if subfield.repeats else _SINGLE).get(lang))
            return part.span, [f"${part.code} {subfield.name.get(lang)}", " · ".join(facts)]
    return None
