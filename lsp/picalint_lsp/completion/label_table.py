"""All labels of all fields, for an editor that shows them as a table, as WinIBW does."""

from picalint_lsp.completion import offers
from picalint_lsp.features.request import Request

METHOD = "picalint/labels"


def rows(request: Request, line: int) -> list[dict[str, str]]:
    """Each with a snippet for a whole new field in the record at this line."""
    record = request.record_at(line) or request.record_at(line - 1)
    return [
        {
            "tag": tag,
            "label": offer.label,
            "meaning": offer.documentation,
            "reciprocal": offer.detail,
            "snippet": f"{tag} {offer.snippet}",
        }
        for tag, spec in request.profile.relationships.items()
        for offer in offers.labels(request, spec, "", "", True, record.form if record else "")
    ]
