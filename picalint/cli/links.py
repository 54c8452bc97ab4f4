"""`picalint links` lists, searches and draws the relationships of records."""

import sys
from collections.abc import Iterator

from picalint.cli.arguments import LinkArguments
from picalint.cli.console import Console, encoding_of, opened, write
from picalint.cli.flags import OUTPUT, choice, switch, value
from picalint.cli.inputs import make_resolver, note_no_files, scan_input
from picalint.collection.collection import Collection
from picalint.collection.summary import Summary
from picalint.errors import PicalintError, about
from picalint.exports import drawing, tables
from picalint.exports.graph import build_graph
from picalint.exports.rows import Row, rows_of
from picalint.exports.search import family_of, matcher
from picalint.messages import Text, verbatim
from picalint.profiles.loader import load_profile
from picalint.project.plugins import load_rules
from picalint.reports.terminal import inert
from picalint.run.run import Run

# What keeps a file's relationships from being listed. No other rule needs to run.
_OBSTACLES = ["SYN009", "REC003"]
_SEARCH = Text(
    "search (every word must occur, in any case; a final ? stands for any ending)",
    "Suche (jedes Wort muss vorkommen, groß oder klein; ? am Ende trunkiert)",
)
_WORDS = Text("WORDS", "WÖRTER")


class Arguments(LinkArguments):
    label: str | None = value(
        _SEARCH,
        _WORDS,
        "in the label, like the index BZA",
        "in der Beziehungskennzeichnung, wie der Index BZA",
    )
    note: str | None = value(
        _SEARCH, _WORDS, "in $n, like the index BZN", "in $n, wie der Index BZN"
    )
    title: str | None = value(
        _SEARCH,
        _WORDS,
        "in the target's title, like the index TIT",
        "im Titel des Ziels, wie der Index TIT",
    )
    script: str | None = value(
        _SEARCH, verbatim("CODE"), "in $U, like the index SCR", "in $U, wie der Index SCR"
    )
    phrase: bool = switch(
        _SEARCH,
        "the words must be the whole value, in this order",
        "die Wörter müssen der ganze Wert sein, in dieser Reihenfolge",
    )
    record: str | None = value(
        _SEARCH,
        verbatim("IDN"),
        "only the family of titles around it",
        "nur die Titelfamilie um diesen Datensatz",
    )
    output_format: str = choice(
        OUTPUT,
        ("table", "csv", "json", "mermaid", "dot"),
        "default: table",
        "Vorgabe: table",
        default="table",
        alias="--format",
    )


def run(arguments: Arguments, console: Console) -> int:
    resolver = make_resolver(arguments, console, load_rules().rules, {"select": _OBSTACLES})
    scanned, _ = scan_input(arguments, console, resolver, whole_collection=True)
    summaries = (it for file in scanned.files.values() for it in file.scan.summaries)
    collection = _collection(list(summaries), scanned)
    rows = _matching_rows(arguments, scanned, collection)
    on_screen = arguments.output_format == "table" and not arguments.output_file
    encoding = encoding_of(sys.stdout) if on_screen else "utf-8"
    with opened(arguments.output_file) as out:
        write(
            out,
            _render(arguments.output_format, rows, collection, console.lang, encoding),
            encoding,
        )
    errors = [*scanned.errors, *_obstacles(scanned)]
    for error in errors:
        console.error(error.text)
    if not scanned.checked and not errors:
        note_no_files(arguments, console, resolver)
    elif not rows:
        console.note(Text("No relationships found.", "Keine Beziehungen gefunden."))
    return 2 if errors else 0


def _collection(local: list[Summary], scanned: Run) -> Collection:
    checked = [it for it in local if it.path in scanned.checked]
    if not scanned.references or not checked:
        return Collection(local)
    return scanned.references.collection(
        local, checked, scanned.files[checked[0].path].settings.profile
    )


def _matching_rows(arguments: Arguments, scanned: Run, collection: Collection) -> list[Row]:
    records = [record for record in collection.records if record.path in scanned.checked]
    if arguments.record:
        idn = arguments.record.strip("! ").upper()
        if not collection.with_idn(idn) and not any(
            link.target == idn for record in collection.records for link in record.links
        ):
            message = Text(
                "no record has the IDN `{idn}` or links to it",
                "kein Datensatz hat die IDN `{idn}` oder ist mit ihr verknüpft",
            )
            raise PicalintError(message.format(idn=idn))
        family = family_of(idn, collection)
        records = [record for record in records if record.key in family]
    queries = {
        "label": arguments.label,
        "note": arguments.note,
        "target_title": arguments.title,
        "script": arguments.script,
    }
    tests = {key: matcher(it, arguments.phrase) for key, it in queries.items() if it is not None}
    return [
        row._replace(file_line=_line_in_file(record, row.line))
        for record in records
        for row in rows_of(record, collection)
        if all(matches(getattr(row, key)) for key, matches in tests.items())
    ]


def _line_in_file(record: Summary, line: int) -> int:
    position = record.position_in_file(line, 1, 1)
    return position[0] if position else line


def _obstacles(scanned: Run) -> Iterator[PicalintError]:
    for path, file in scanned.files.items():
        profile = file.settings.profile
        type_tag = profile.tag_of["type"]
        for finding in file.scan.findings:
            if finding.tag in (None, type_tag, profile.plus_tags.get(type_tag)):
                yield about(f"{path}:{finding.at_file_positions().line}", verbatim(finding.message))


def _render(
    output_format: str, rows: list[Row], collection: Collection, lang: str, encoding: str
) -> Iterator[str]:
    if output_format == "table":
        return map(inert, tables.as_table(rows, lang, encoding))
    if output_format in ("csv", "json"):
        return tables.as_csv(rows) if output_format == "csv" else tables.as_json(rows)
    graph = build_graph(rows, collection, load_profile("zdb"))
    return (
        drawing.as_dot(graph, lang) if output_format == "dot" else drawing.as_mermaid(graph, lang)
    )
