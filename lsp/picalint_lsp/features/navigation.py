"""This module leads from a link to its record and back, and shows a link's target as a hint."""

import re

from lsprotocol import types

from picalint.collection.places import Place, at_idn, at_link
from picalint.collection.summary import Summary
from picalint.messages import printable
from picalint_lsp.features.descriptions import name_of
from picalint_lsp.features.request import Request
from picalint_lsp.protocol.positions import Columns
from picalint_lsp.protocol.uris import uri_of
from picalint_lsp.workspace.workspace import Workspace

_LINK_MARKS = re.compile("![0-9]|[$ƒ]9")
_BESIDE_THE_NAME = re.compile(r"\$.*| \[T\w+\].*| ; ID: .*")


def location_of(place: Place, workspace: Workspace, columns: Columns) -> types.Location:
    start, end = place.field.raw_span(place.span)
    path, line, text = place.record.path, place.line, place.field.raw
    if placed := workspace.place_of(path, line, start + 1, end + 1):
        line, start, end, text = placed[0], placed[1] - 1, placed[2] - 1, ""
    if document := workspace.open_at(path):
        return types.Location(document.uri, document.range(line - 1, start, end))
    return types.Location(uri_of(path), columns.range(line - 1, text, start, end))


def definition(request: Request, params: types.DefinitionParams) -> list[types.Location] | None:
    link = request.cursor(params.position).link
    if not link:
        return None
    records = request.targets().local
    places = [at_idn(record) for record in records if record.idn == link.value.upper()]
    return [location_of(it, request.workspace, request.document.columns) for it in places] or None


def references(request: Request, params: types.ReferenceParams) -> list[types.Location]:
    """Return the links to the target under the cursor, or else to the record that it is in."""
    link = request.cursor(params.position).link
    own = request.record_at(params.position.line)
    idn = link.value.upper() if link else own.idn if own else None
    if not idn:
        return []
    places = []
    for record in request.targets().local:
        if record.idn == idn and params.context.include_declaration:
            places.append(at_idn(record))
        places += [at_link(record, it) for it in record.links if it.target == idn]
    return [location_of(place, request.workspace, request.document.columns) for place in places]


def inlay_hints(request: Request, params: types.InlayHintParams) -> list[types.InlayHint]:
    document, first = request.document, params.range.start.line
    bare = [
        (document.position(line, field.raw_span(link.span).end), link.value.upper())
        for line, text in enumerate(document.lines[first : params.range.end.line + 1], first)
        if _LINK_MARKS.search(text) and not (field := request.field_at(line)).expansion
        for link in field.with_role("link")
    ]
    targets = request.targets().with_idns({idn for _, idn in bare}) if bare else {}
    return [
        types.InlayHint(position, _expansion(targets[idn], request.lang))
        for position, idn in bare
        if idn in targets
    ]


def _expansion(record: Summary, lang: str) -> str:
    """Describe a target as the catalogue does: `--Abxz--Creator: Title. ISSN: 1234-5679`."""
    if record.profile.is_authority:
        return f"{name_of(record, lang)} [{printable(record.record_type)}]"
    titles = (field.subfield("title") for field in record.record.fields_with("title"))
    title = next((it.value for it in titles if it), "")
    if not record.profile.record_types.mark:
        return printable(title)
    issn = f". ISSN: {record.issns[0]}" if record.issns else ""
    return printable(f"--{record.record_type}--{_creator(record)}: {title}{issn}")


def _creator(record: Summary) -> str:
    for field in record.record.fields_with("creator"):
        if field.expansion:
            shown = field.at(field.expansion)
            # In PICA+, the name follows `$8` or `$a`.
            coded = re.search("[$ƒ][8aA]([^$ƒ]*)", shown) if field.format.is_plus else None
            return _BESIDE_THE_NAME.sub("", coded[1] if coded else shown).strip()
        named = (it for it in field.subfields if it.definition and not it.definition.after_link)
        return ", ".join(it.value for it in named if it.role != "link")
    return ""
