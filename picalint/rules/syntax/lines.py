"""These rules report lines that are no fields, and files that are no PICA."""

import re
from collections.abc import Callable

from picalint.engine.problems import LineChange, Problem, Repair, remove_field
from picalint.engine.rule import SAFE_FIX, Basis, Phase, Problems, Rule, Severity
from picalint.formats.pica3.broken_markers import starts_with_blank_marker
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.profiles.tags import FULL_PLUS_TAG
from picalint.records import damage
from picalint.records.field import Field
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.records.spans import Span


def has_unusual_lines(record: Record) -> bool:
    return bool(record.unusual)


def each_unusual_line(
    check: Callable[[Field, Record], Problems],
) -> Callable[[Record, Profile], Problems]:
    """Make a record check of one that looks at each unusual line, also in the holdings."""
    return lambda record, profile: (it for line in record.unusual for it in check(line, record))


SYN001 = Rule(
    "SYN001",
    "malformed-line",
    Severity.ERROR,
    summary=Text(
        "A line is no field, header or comment.",
        "Eine Zeile ist weder Feld noch Kopfzeile oder Kommentar.",
    ),
    reason=Text(
        "A field is one line: a tag, a blank and the content. Mail programs and editors wrap long"
        " fields, and an unfinished merge leaves its markers. The catalogue refuses such lines.",
        "Ein Feld ist eine Zeile: Feldnummer, Leerzeichen, Inhalt. Mailprogramme und Editoren"
        " umbrechen lange Felder, und ein offener Merge hinterlässt seine Marken. Der Katalog"
        " weist solche Zeilen ab.",
    ),
    fix=Text(
        "Unsafe: joins a wrapped line, or takes a field out of its quotes.",
        "Unsicher: fügt eine umbrochene Zeile an oder entfernt Zitatzeichen um ein Feld.",
    ),
    wrong="4201 Erscheint ab 1990\nnur noch jährlich",
    right="4201 Erscheint ab 1990 nur noch jährlich",
    basis=Basis.INFERENCE,
    phase=Phase.LINES,
)


@SYN001.on_record(has_unusual_lines, of_any_kind=True)
@each_unusual_line
def malformed_line(line: Field, record: Record) -> Problems:
    if record.lines[line.index].kind is not Kind.MALFORMED:
        return
    span = line.line_span
    if damage.CONFLICT_MARKER.match(line.text):
        if line.text[0] != "<" and _follows_marker(line, record):
            return
        message = Text(
            "Merge conflict marker: resolve the conflict",
            "Marke eines Merge-Konflikts: Konflikt auflösen",
        )
        yield Problem(line, span, message)
    elif line.format.is_plus and (field := re.match(rf" *{FULL_PLUS_TAG} *([$ƒ])", line.text)):
        message = Text(
            "Subfields start with `{sign}` in this record, not with `{typed}`",
            "Unterfelder beginnen in diesem Datensatz mit `{sign}`, nicht mit `{typed}`",
        ).format(sign=line.format.sign, typed=field[1])
        yield Problem(line, Span(*field.span(1)), message)
    elif line.format.is_plus and (tag := _bad_plus_tag(line)):
        message = Text(
            "`{tag}` is no tag of PICA+, such as `021A` or `029F/01`",
            "`{tag}` ist keine Feldnummer von PICA+ wie `021A` oder `029F/01`",
        )
        yield Problem(line, Span(*tag.span()), message.format(tag=tag[0]))
    elif tag := damage.BAD_TAG.match(line.text, span.start):
        message = Text(
            "`{tag}` is no tag: a field starts with one such as `{example}`, and a blank",
            "`{tag}` ist keine Feldnummer: Ein Feld beginnt etwa mit `{example}` und Leerzeichen",
        )
        example = record.own_tag(record.profile.tag_of["type"])
        yield Problem(line, Span(*tag.span()), message.format(tag=tag[0], example=example))
    elif inner := damage.unquoted(record, line.index):
        message = Text(
            "This field is quoted, as by a spreadsheet or a mail program: the tag must come first",
            "Dieses Feld ist zitiert, wie aus einer Tabelle oder Mail: Die Feldnummer muss vorn"
            " stehen",
        )
        title = Text("Remove the quoting", "Zitatzeichen entfernen")
        whole = Span(0, len(line.raw))
        yield Problem(
            line.as_typed(), line.raw_span(span), message, Repair(title, False, ((whole, inner),))
        )
    else:
        message = Text(
            "This line is no field: it must start with a tag and a blank, or join the line above",
            "Diese Zeile ist kein Feld: Sie muss mit Feldnummer und Leerzeichen beginnen oder zur"
            " Zeile davor gehören",
        )
        title = Text("Join it to the line above", "An die Zeile davor anfügen")
        join = Repair(title, False, LineChange.JOIN_TO_PREVIOUS)
        yield Problem(line, span, message, join if _is_wrapped(record, line.index) else None)


def _bad_plus_tag(line: Field) -> re.Match[str] | None:
    start = line.line_span.start
    return damage.BAD_PLUS_TAG.match(line.text, start) or damage.BAD_TAG.match(line.text, start)


def _follows_marker(line: Field, record: Record) -> bool:
    """Tell whether a conflict marker stands above. A conflict is reported at its first marker."""
    return damage.conflict_markers(record)[0] < line.index


def _is_wrapped(record: Record, index: int) -> bool:
    return bool(record.unusual) and index in damage.wrapped_lines(record)


def continues_below(record: Record, index: int, problem: Problem) -> bool:
    """Excuse a relationship field that only seems unfinished, because it is wrapped."""
    return _is_wrapped(record, index + 1) and problem.field.text.count("!") < 2


SYN002 = Rule(
    "SYN002",
    "tag-spacing",
    Severity.WARNING,
    summary=Text(
        "There are blanks before the tag, or anything but one blank after it.",
        "Vor der Feldnummer stehen Leerzeichen, oder nach ihr nicht genau eines.",
    ),
    reason=Text(
        "The catalogue finds the content by the one blank after the tag. Text from tables and web"
        " pages brings tabs and indents with it. Blanks at the end of a line do no harm.",
        "Der Katalog erkennt den Inhalt an dem einen Leerzeichen nach der Feldnummer. Text aus"
        " Tabellen und Webseiten bringt Tabulatoren und Einzüge mit. Leerzeichen am Zeilenende"
        " schaden nicht.",
    ),
    fix=SAFE_FIX,
    wrong="4025   1962-1976",
    right="4025 1962-1976",
    basis=Basis.INFERENCE,
    phase=Phase.CHARACTERS,
)


@SYN002.on_record(has_unusual_lines, of_any_kind=True)
@each_unusual_line
def tag_spacing(line: Field, record: Record) -> Problems:
    if not line.tag or record.lines[line.index].kind is Kind.MALFORMED:
        return
    typed = line.as_typed()
    tag = line.raw_span(line.tag_span)
    indent, gap = Span(0, tag.start), Span(tag.end, typed.start)
    changes = []
    if line.tag_span.start:
        changes.append((indent, ""))
    has_tab = "\t" in line.raw[gap.start : gap.end]
    blanks = line.start - line.tag_span.end
    if line.content and (has_tab or blanks not in (1, 2 if starts_with_blank_marker(line) else 1)):
        changes.append((gap, " "))
    if changes:
        message = Text(
            "The tag must start the line, and exactly one blank must follow it",
            "Die Feldnummer muss am Zeilenanfang stehen, gefolgt von genau einem Leerzeichen",
        )
        title = Text(
            "Correct the blanks around the tag", "Leerzeichen um die Feldnummer korrigieren"
        )
        span = Span(changes[0][0].start, changes[-1][0].end)
        repair = Repair(title, True, tuple(changes))
        yield Problem(typed, span if span.start < span.end else tag, message, repair)


SYN003 = Rule(
    "SYN003",
    "empty-field",
    Severity.WARNING,
    summary=Text(
        "A field or subfield has no content, or only `++`.",
        "Ein Feld oder Unterfeld ist leer oder enthält nur `++`.",
    ),
    reason=Text(
        "Entry masks offer empty fields, bare markers such as `4085 =u` and lead-ins such as"
        " `4212 Abweichender Titel:`, and mark the cursor's place with `++`. One that is left over"
        " was either forgotten or is not needed.",
        "Datenmasken geben leere Felder, bloße Steuerzeichen wie `4085 =u` und Einleitungen wie"
        " `4212 Abweichender Titel:` vor und markieren die Schreibstelle mit `++`. Was davon übrig"
        " bleibt, wurde vergessen oder wird nicht gebraucht.",
    ),
    fix=Text(
        "Unsafe: removes the field or the marker.",
        "Unsicher: entfernt das Feld oder das Steuerzeichen.",
    ),
    wrong="1100 ++\n4025 Band 1-",
    right="4025 Band 1-",
    basis=Basis.SCHEMA,
    gives_way=True,
    phase=Phase.STRUCTURE,
)

EMPTY_FIELD = Text(
    "Field {tag} is empty: fill it in or remove it", "Feld {tag} ist leer: ausfüllen oder entfernen"
)


@SYN003.on_record(has_unusual_lines, of_any_kind=True)
@each_unusual_line
def empty_field(line: Field, record: Record) -> Problems:
    if line.tag and line.is_empty and record.lines[line.index].kind is not Kind.MALFORMED:
        # Without the line that starts the holdings, those would become title fields.
        removable = record.lines[line.index].kind is not Kind.HOLDINGS or (
            line.index > 0 and record.lines[line.index - 1].kind is Kind.HOLDINGS
        )
        repair = remove_field(safe=False) if removable else None
        yield Problem(line, line.line_span, EMPTY_FIELD.format(tag=line.tag), repair)


SYN009 = Rule(
    "SYN009",
    "not-pica3",
    Severity.ERROR,
    summary=Text("The file is in another format.", "Die Datei hat ein anderes Format."),
    reason=Text(
        "picalint checks PICA3 and PICA+. MARC, other XML or JSON, office and binary files get this"
        " one finding instead of one for each line.",
        "picalint prüft PICA3 und PICA+. MARC, anderes XML oder JSON, Office- und"
        " Binärdateien erhalten diese eine Meldung statt einer je Zeile.",
    ),
    wrong="=LDR  00000nas a2200000 c 4500\n=245  00$aSeewind",
    right="0500 Abxz\n4000 Seewind",
    basis=Basis.INFERENCE,
    phase=Phase.FILE,
)
