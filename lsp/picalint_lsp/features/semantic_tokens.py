"""Markers and expansions are semantic tokens, since only the catalogue's tables tell them."""

from collections.abc import Iterator

from lsprotocol import types

from picalint.records.field import Field
from picalint.records.spans import Span
from picalint_lsp.features.request import Request

LEGEND = types.SemanticTokensLegend(["operator", "expansion"], [])
_MARKER, _EXPANSION = range(2)


def semantic_tokens(
    request: Request, params: types.SemanticTokensRangeParams
) -> types.SemanticTokens:
    document = request.document
    data: list[int] = []
    last_line = last_start = 0
    for line in range(params.range.start.line, min(params.range.end.line + 1, len(document.lines))):
        field = request.field_at(line)
        for span, kind in sorted(_tokens(field)):
            start, end = (document.column(line, it) for it in field.raw_span(span))
            if start < end:
                data += (
                    line - last_line,
                    start - last_start * (line == last_line),
                    end - start,
                    kind,
                    0,
                )
                last_line, last_start = line, start
    return types.SemanticTokens(data)


def _tokens(field: Field) -> Iterator[tuple[Span, int]]:
    for subfield in field.subfields:
        if subfield.definition and subfield.role not in ("link", "direction"):
            yield Span(subfield.span.start, subfield.value_span.start), _MARKER
            yield Span(subfield.value_span.end, subfield.span.end), _MARKER
    if field.expansion:
        yield field.expansion, _EXPANSION
