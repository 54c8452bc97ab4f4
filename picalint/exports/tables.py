"""This module writes relationships as a table for reading, as CSV and as JSON."""

from collections.abc import Iterator

from picalint.exports.rows import Row, Status
from picalint.messages import Text
from picalint.reports.csv import csv_table
from picalint.reports.json import json_array
from picalint.reports.terminal import displayed, width

_COLUMNS = (
    *("source", "source_title", "tag", "direction", "label", "note", "target", "target_title"),
    *("script", "status", "path", "line"),
)
_HEADINGS = Text("Source\tLabel\tNote\tTarget", "Quelle\tKennzeichnung\tAnmerkung\tZiel")
_ONE_SIDED = Text("[one-sided]", "[einseitig]")
_TEXT = Text("(text)", "(Text)")
_LONGEST_SOURCE = 40
_WIDEST_COLUMN = 56


def _values(row: Row) -> tuple[object, ...]:
    texts = (row.source.idn, row.source.title, row.tag, row.direction, row.label, row.note)
    more = (row.target, row.target_title, row.script, row.status.value, row.source.path)
    return (*(text or None for text in (*texts, *more)), row.file_line or row.line)


def as_csv(rows: list[Row]) -> Iterator[str]:
    return csv_table(_COLUMNS, map(_values, rows))


def as_json(rows: list[Row]) -> Iterator[str]:
    return json_array(dict(zip(_COLUMNS, _values(row), strict=True)) for row in rows)


def as_table(rows: list[Row], lang: str, encoding: str) -> Iterator[str]:
    if not rows:
        return
    table = [_HEADINGS.get(lang).split("\t")]
    table += ([displayed(cell, encoding) for cell in _cells(row, lang)] for row in rows)
    widths = [min(max(width(cells[at]) for cells in table), _WIDEST_COLUMN) for at in range(3)]
    for *cells, last in table:
        padded = (
            cell + " " * (size - width(cell)) for cell, size in zip(cells, widths, strict=True)
        )
        yield "  ".join([*padded, last]).rstrip() + "\n"


def _cells(row: Row, lang: str) -> tuple[str, ...]:
    title = row.source.title
    if len(title) > _LONGEST_SOURCE:
        title = title[: _LONGEST_SOURCE - 3] + "..."
    target = f"{row.target or _TEXT.get(lang):<10} {row.target_title}".rstrip()
    if row.status is Status.ONE_SIDED:
        target += " " + _ONE_SIDED.get(lang)
    direction = f"{row.direction}#" if row.direction else ""
    return (
        f"{row.source.idn or '-':<10} {title}",
        f"{row.tag} {direction}{row.label}",
        row.note,
        target,
    )
