"""Going from a link to its record and back, and the expansion after a link."""

import re

from lsprotocol import types

from picalint.messages import printable
from picalint.reading.records import title_with_filing_mark
from picalint.reading.summary import Summary
from picalint.rules.problems import Spot
from picalint.rules.spots import at_idn, at_link
from picalint.syntax.fields import Field
from picalint.syntax.relationships import LINK, parse_relationship
from picalint_lsp.features.request import Request, link_under
from picalint_lsp.protocol.positions import Columns
from picalint_lsp.protocol.uris import uri_of
from picalint_lsp.workspace.workspace import Workspace


def location_of(spot: Spot, workspace: Workspace, columns: Columns) -> types.Location:
    start, end = spot.field.raw_span(spot.span)
    if document := workspace.open_at(spot.record.path):
        return types.Location(document.uri, document.range(spot.line - 1, start, end))
    where = columns.range(spot.line - 1, spot.field.raw, start, end)
    return types.Location(uri_of(spot.record.path), where)


def definition(request: Request, params: types.DefinitionParams) -> list[types.Location] | None:
    link = link_under(request.cursor(params.position), request.profile)
    if not link:
        return None
    records = request.workspace.collection(request.document).records
    spots = [at_idn(record) for record in records if record.idn == link.value]
    return [location_of(it, request.workspace, request.document.columns) for it in spots] or None


def references(request: Request, params: types.ReferenceParams) -> list[types.Location]:
    """The links to the record under the cursor: to a link's target, else to the record itself."""
    link = link_under(request.cursor(params.position), request.profile)
    own = request.record_at(params.position.line)
    idn = link.value if link else own.idn if own else None
    spots = []
    for record in request.workspace.collection(request.document).records if idn else ():
        if record.idn == idn and params.context.include_declaration:
            spots.append(at_idn(record))
        spots += [at_link(record, it) for it in record.links if it.target == idn]
    return [location_of(spot, request.workspace, request.document.columns) for spot in spots]


def inlay_hints(request: Request, params: types.InlayHintParams) -> list[types.InlayHint]:
    collection = request.workspace.collection(request.document)
    hints = []
    for record in collection.checked_records:
        for index, idn, _, line in record.links:
            number = record.line + index - 1
            target = collection.by_idn.get(idn)
            if not target or not params.range.start.line <= number <= params.range.end.line:
                continue
            field = Field(line)
            link = parse_relationship(field).part(LINK)
            if link and link.span.end == len(field.text):
                position = request.document.position(number, field.raw_span(link.span).end)
                hints.append(types.InlayHint(position, _expansion(target, request)))
    return hints


def _expansion(record: Summary, request: Request) -> str:
    """As the catalogue appends it: `--Abxz--Creator: Title. ISSN: 1234-5679`."""
    details = record.details
    title = title_with_filing_mark(details.title_line)
    creator = re.sub(
        r"^(?:.*?%%)?(?:![^!]*!)?|\$.*| \[T\w+\].*| ; ID: .*", "", details.creator_line[5:]
    )
    if not request.profile.record_types.is_own(record.record_type):
        return printable(title)
    issn = f". ISSN: {record.issns[0]}" if record.issns else ""
    return printable(f"--{record.record_type}--{creator.strip()}: {title}{issn}")
