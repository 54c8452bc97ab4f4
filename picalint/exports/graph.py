"""This module turns relationships into titles and the edges between them."""

from enum import Enum
from typing import NamedTuple

from picalint.collection.collection import Collection
from picalint.collection.summary import Summary
from picalint.exports.rows import Row, Status
from picalint.profiles.model import Profile


class TitleKind(Enum):
    RECORD = "record"
    ELSEWHERE = "elsewhere"
    """The title is linked to, but is not in the collection."""
    TEXT = "text"


class TitleNode(NamedTuple):
    name: str
    title: str
    idn: str
    kind: TitleKind


class Edge(NamedTuple):
    start: str
    end: str
    label: str
    status: Status
    is_history: bool
    is_mutual: bool
    """A mutual edge reads the same from both ends, so it has no direction."""


class Graph(NamedTuple):
    nodes: list[TitleNode]
    edges: list[Edge]


def build_graph(rows: list[Row], collection: Collection, profile: Profile) -> Graph:
    nodes: dict[object, TitleNode] = {}

    def node(key: object, title: str, idn: str, kind: TitleKind) -> str:
        return nodes.setdefault(key, TitleNode(f"n{len(nodes) + 1}", title, idn, kind)).name

    edges: dict[object, Edge] = {}
    for row in _one_per_relationship(rows, collection):
        source = row.source
        start = node(source.idn or source, source.title, source.idn or "", TitleKind.RECORD)
        if row.target:
            kind = TitleKind.RECORD if collection.with_idn(row.target) else TitleKind.ELSEWHERE
            end = node(row.target, row.target_title, row.target, kind)
        else:
            end = node((TitleKind.TEXT, row.target_title), row.target_title, "", TitleKind.TEXT)
        edge = _edge(row, start, end, profile)
        edges.setdefault(edge[:3], edge)
    return Graph(list(nodes.values()), list(edges.values()))


def _one_per_relationship(rows: list[Row], collection: Collection) -> list[Row]:
    """Return the rows without the links back, and without the twins in another script."""
    in_latin = {(row.source, row.tag, row.label) for row in rows if row.script == "Latn"}
    answered: set[tuple[Summary | None, int]] = set()
    kept = []
    # Of a pair, the end with a label is drawn, and of those the one that looks forward.
    for row in sorted(rows, key=lambda row: (not row.label, row.direction == "f")):
        is_twin = row.script not in ("", "Latn") and (row.source, row.tag, row.label) in in_latin
        if not is_twin and (row.source, row.line) not in answered:
            kept.append(row)
            if row.back_line:
                answered.add((collection.with_idn(row.target), row.back_line))
    return sorted(kept, key=lambda row: (row.source.path, row.line))


def _edge(row: Row, start: str, end: str, profile: Profile) -> Edge:
    """Return an edge whose label reads along the arrow, in a history from earlier to later."""
    known = profile.labels.get(row.label)
    text = row.label or row.tag
    if row.direction == "f":
        start, end = end, start
        text = known.reciprocal if known and known.direction == "f" else text
    is_mutual = (
        row.status is Status.RECIPROCAL and known is not None and known.reciprocal == row.label
    )
    if row.note and not (is_mutual and known and known.note):
        text += f" ({row.note})"
    return Edge(start, end, text, row.status, row.direction in ("f", "s"), is_mutual)
