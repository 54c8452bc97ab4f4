"""This module writes a graph in the languages of Graphviz and Mermaid."""

import textwrap
from collections.abc import Iterator

from picalint.exports.graph import Edge, Graph, TitleKind, TitleNode
from picalint.exports.rows import Status
from picalint.messages import Text, printable

_LINE_LENGTH = 28
_MOST_LINES = 8
_RED, _BLUE, _GREY, _YELLOW = "#c62828", "#e3edf7", "#757575", "#fff6d5"
_ONE_SIDED = Text("one-sided", "einseitig")

_DOT_NODES = {
    TitleKind.RECORD: "",
    TitleKind.ELSEWHERE: f', style=rounded, color="{_GREY}"',
    TitleKind.TEXT: f', shape=note, style="filled,dashed", fillcolor="{_YELLOW}"',
}
_DOT_EDGES = {
    Status.ONE_SIDED: f', style=dashed, color="{_RED}", fontcolor="{_RED}"',
    Status.TEXT: ", style=dotted",
}


def as_dot(graph: Graph, lang: str) -> Iterator[str]:
    yield "digraph relationships {\n  rankdir=LR\n"
    yield f'  node [shape=box, style="rounded,filled", fillcolor="{_BLUE}", fontname=Helvetica]\n'
    yield "  edge [fontname=Helvetica, fontsize=11]\n"
    for node in graph.nodes:
        yield f"  {node.name} [label={_dot_text(_node_lines(node))}{_DOT_NODES[node.kind]}]\n"
    for edge in graph.edges:
        style = _DOT_EDGES.get(edge.status, "")
        style += ", penwidth=2" if edge.is_history else ", dir=both" if edge.is_mutual else ""
        yield f"  {edge.start} -> {edge.end} [label={_dot_text(_edge_lines(edge, lang))}{style}]\n"
    yield "}\n"


def _dot_text(lines: list[str]) -> str:
    """Quote a label. Graphviz reads backslashes and HTML entities even inside the quotes."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "\\n".join(line.translate(escapes) for line in lines) + '"'


def as_mermaid(graph: Graph, lang: str) -> Iterator[str]:
    yield "flowchart LR\n"
    for node in graph.nodes:
        opening, closing = ("[/", "/]") if node.kind is TitleKind.TEXT else ("(", ")")
        text = _mermaid_text(_node_lines(node))
        yield f"  {node.name}{opening}{text}{closing}:::{node.kind.value}\n"
    for edge in graph.edges:
        arrow = "==>" if edge.is_history else "<-->" if edge.is_mutual else "-->"
        if edge.status in (Status.ONE_SIDED, Status.TEXT):
            arrow = "-.->"
        yield f"  {edge.start} {arrow}|{_mermaid_text(_edge_lines(edge, lang))}| {edge.end}\n"
    yield f"  classDef record fill:{_BLUE},color:#000\n"
    yield f"  classDef elsewhere fill:#fff,stroke:{_GREY},color:#000\n"
    yield f"  classDef text fill:{_YELLOW},stroke-dasharray:4,color:#000\n"
    one_sided = [str(at) for at, edge in enumerate(graph.edges) if edge.status is Status.ONE_SIDED]
    if one_sided:
        yield f"  linkStyle {','.join(one_sided)} stroke:{_RED},color:{_RED}\n"


def _mermaid_text(lines: list[str]) -> str:
    """Quote a label, with most punctuation as codes: Mermaid reads HTML, Markdown and formulas."""
    escaped = (
        "".join(
            it if it.isalnum() or it in " ,.-" or not it.isascii() else f"#{ord(it)};"
            for it in line
        )
        for line in lines
    )
    # Two dollar signs start a formula even as codes, unless a zero-width space parts them.
    return '"' + "<br/>".join(escaped).replace("#36;#36;", "#36;#8203;#36;#8203;") + '"'


def _node_lines(node: TitleNode) -> list[str]:
    return _wrapped(node.title) + _wrapped(node.idn) or ["?"]


def _edge_lines(edge: Edge, lang: str) -> list[str]:
    warning = [_ONE_SIDED.get(lang)] if edge.status is Status.ONE_SIDED else []
    return _wrapped(edge.label) + warning


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(
        printable(text),
        _LINE_LENGTH,
        max_lines=_MOST_LINES,
        placeholder=" …",
        break_on_hyphens=False,
    )
