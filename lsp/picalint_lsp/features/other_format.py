"""This module shows a PICA3 record as PICA Plain, and a PICA+ record as PICA3."""

from picalint.conversion.records import convert_record
from picalint.formats.pica3 import PICA3
from picalint.formats.plain import PLAIN
from picalint_lsp.features.diagnostics import for_editor
from picalint_lsp.features.request import Request


def other_format(request: Request, line: int) -> dict[str, object] | None:
    """Convert the record at this line, or the one above it if the line is empty."""
    if not (block := request.document.scan.block_at(line + 1)):
        return None
    target = PICA3 if block.record.format.is_plus else PLAIN
    converted = convert_record(block.record, target.name)
    problems = [for_editor(it.text.get(request.lang), request.lang) for it in converted.losses]
    return {"text": converted.text, "form": target.name, "problems": problems}
