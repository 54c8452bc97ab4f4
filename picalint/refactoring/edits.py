"""This module turns a change to a field into an edit of the file that holds its record."""

from picalint.collection.places import Place
from picalint.collection.summary import Summary
from picalint.engine.findings import Edit


def replacing(place: Place, text: str) -> Edit:
    """Return the edit that puts the text in this place."""
    start, end = place.field.raw_span(place.span)
    return Edit(place.record.path, place.line, start + 1, place.line, end + 1, text)


def removing_line(record: Summary, index: int) -> Edit:
    """Return the edit that removes a line with the line end before it, which a last line has."""
    lines, number = record.record.lines, record.line + index
    if index == 0:
        return Edit(record.path, number, 1, number + 1, 1, "")
    end_of_previous = len(lines[index - 1].raw) + 1
    return Edit(record.path, number - 1, end_of_previous, number, len(lines[index].raw) + 1, "")
