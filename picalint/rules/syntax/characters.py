"""These rules report characters that a word processor or a wrong encoding left behind."""

import re
import unicodedata
from collections.abc import Iterator

from picalint.engine.problems import Problem, Repair, removal, replace
from picalint.engine.rule import UNSAFE_FIX, Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import characters, damage
from picalint.records.field import Field, Subfield
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.rules.syntax.lines import each_unusual_line, has_unusual_lines
from picalint.rules.syntax.misplaced import NEW_LINE

SYN006 = Rule(
    "SYN006",
    "invisible-character",
    Severity.WARNING,
    summary=Text(
        "A field holds an invisible or destroyed character.",
        "Ein Feld enthält ein unsichtbares oder zerstörtes Zeichen.",
    ),
    reason=Text(
        "Control characters, zero-width spaces and soft hyphens come with pasted text and make a"
        " word unfindable. So does a no-break space in a label or code. Joiners, direction marks"
        " and U+034F are left alone, because real text needs them.",
        "Steuerzeichen, breitenlose Leerzeichen und weiche Trennstriche kommen mit eingefügtem"
        " Text und machen ein Wort unauffindbar, ebenso ein geschütztes Leerzeichen in einer"
        " Kennzeichnung oder einem Code. Verbinder, Richtungszeichen und U+034F bleiben"
        " unbeanstandet, weil echter Text sie braucht.",
    ),
    fix=Text(
        "Safe in labels and codes, and for a title's non-filing marks. Unsafe in free text, and"
        " where the character may stand for a dash or another sign, which the fix then writes.",
        "Sicher in Kennzeichnungen und Codes sowie bei Nichtsortierzeichen eines Titels. Unsicher"
        " in freiem Text und dort, wo das Zeichen für einen Strich oder ein anderes Zeichen stehen"
        " kann; dieses setzt die Korrektur dann ein.",
    ),
    wrong="4241 Supple\xadment zu!300000014!",
    right="4241 Supplement zu!300000014!",
    basis=Basis.INFERENCE,
    phase=Phase.CHARACTERS,
)

_INVISIBLE = Text("Invisible character {character}", "Unsichtbares Zeichen {character}")
_DESTROYED = Text(
    "{character} stands for a character that was lost in a conversion: type it again",
    "{character} steht für ein Zeichen, das bei einer Umwandlung verloren ging: neu eingeben",
)
_REMOVE = Text("Remove it", "Entfernen")
_SEPARATORS = re.compile("[\x0b\x0c\x1c-\x1f\x85]")
# A line break, and MARC's non-filing marks.
_LIKELY_CONTROLS = "\x85\x88\x89\x98"
_SOFT_BREAK = Text(
    "A word processor's line break is no line end: give field {tag} a line of its own",
    "Der Umbruch einer Textverarbeitung ist kein Zeilenende: Feld {tag} braucht eine eigene Zeile",
)
_NON_FILING = re.compile("[\x98\x88]([^\x00-\x1f\x80-\x9f$]{1,30})[\x9c\x89]( ?)")
_NON_FILING_MARKS = Text(
    "`{word}` stands between the invisible non-filing marks of MARC; PICA has `@` for that",
    "`{word}` steht zwischen den unsichtbaren Nichtsortierzeichen von MARC; PICA hat dafür `@`",
)
_FILING_MARK = Text("Write `@` where filing starts", "`@` vor das erste Ordnungswort setzen")
_CODED_ROLES = (
    *("idn", "link", "issn", "isbn", "zdb-number", "record-type"),
    *("first-year", "last-year", "language", "country", "label", "direction"),
)
_PLAIN_BLANK = Text("Replace it with a plain blank", "Durch ein einfaches Leerzeichen ersetzen")


@SYN006.on_record(has_unusual_lines, of_any_kind=True)
@each_unusual_line
def invisible_character(line: Field, record: Record) -> Problems:
    if record.lines[line.index].kind in (Kind.COMMENT, Kind.MALFORMED):
        return
    typed, own = line.as_typed(), _own_text(line)
    garbled = {at for start, end, _ in characters.mojibake(own) for at in range(start, end)}
    coded = _coded_positions(line, record)
    explained, signs = set(garbled), characters.hidden_signs(own)
    for problem, places in _with_known_origin(line, record):
        if explained.isdisjoint(places):
            explained.update(places)
            yield problem
    for run in characters.invisible_runs(own):
        start = next((at for at in range(*run.span()) if at not in explained), None)
        if start is None:
            continue
        span, text = Span(start, run.end()), line.raw[start : run.end()]
        # Between a hyphen and a blank, a zero-width space splits no word: `Verlags- und …`.
        if line.raw[start - 1 : run.end() + 1] == "-\u200b " and start not in coded:
            continue
        # Among several blanks after the tag, it goes with them.
        in_wide_gap = start < typed.start and line.start - line.tag_span.end > 1
        if text[0] in characters.NO_BREAK_SPACES and (in_wide_gap or start not in coded):
            continue
        if characters.is_lost(text):
            yield Problem(typed, span, _DESTROYED.format(character=_describe(text[0])))
            continue
        repair = _restoring(typed, span, signs) or _removing(typed, span, start in coded)
        yield Problem(typed, span, _INVISIBLE.format(character=_describe(text[0])), repair)


def _restoring(typed: Field, span: Span, signs: dict[int, str]) -> Repair | None:
    likely = (at for at in range(*span) if at in signs and typed.text[at] not in _LIKELY_CONTROLS)
    meant = "".join(signs[at] for at in likely if signs[at].isprintable())
    return replace(span, meant, safe=False) if meant else None


def _removing(typed: Field, span: Span, in_code: bool) -> Repair:
    text, is_last = typed.text[span.start : span.end], span.end >= len(typed.text)
    # It may stand for a line end or a subfield's marker, or keep a `$` from being one.
    may_part = _SEPARATORS.search(text) or typed.text[: span.start].endswith("$")
    is_safe = in_code and not characters.hidden_signs(text) and (is_last or not may_part)
    if not characters.visible_part(text):
        return Repair(_REMOVE, is_safe, ((span, "") if is_safe else removal(typed, span),))
    if is_last:
        return Repair(_REMOVE, is_safe, ((span, ""),))
    return Repair(_PLAIN_BLANK, is_safe, ((span, " "),))


def _own_text(line: Field) -> str:
    """Return the line as typed. In PICA+, which no one pastes into, expansions are blotted out."""
    if not (line.format.is_plus and line.expansion):
        return line.raw
    start, end = line.raw_span(line.expansion)
    end = len(line.raw) if line.expansion.end == len(line.text) else end
    return line.raw[:start] + "-" * (end - start) + line.raw[end:]


def _with_known_origin(line: Field, record: Record) -> Iterator[tuple[Problem, list[int]]]:
    """Report characters that meant something where they came from, with their places as typed."""
    typed = line.as_typed()
    for index, gap, tag in damage.glues(record):
        if index == line.index and typed.at(gap).strip(" \t"):
            repair = Repair(NEW_LINE, False, ((gap, "\n"),))
            yield Problem(typed, gap, _SOFT_BREAK.format(tag=tag), repair), [*range(*gap)]
    for marks in _NON_FILING.finditer(_own_text(line)):
        opening, closing = Span(marks.start(), marks.start() + 1), Span(marks.end(1), marks.end())
        blank = marks[2]
        if _takes_filing_mark(line, opening.start) and marks.end() < len(typed.text):
            repair = Repair(_FILING_MARK, True, ((opening, ""), (closing, blank + "@")))
        else:
            repair = Repair(_REMOVE, False, ((opening, ""), (closing, blank)))
        message = _NON_FILING_MARKS.format(word=marks[1].strip())
        yield Problem(typed, Span(*marks.span()), message, repair), [opening.start, closing.start]


def _takes_filing_mark(line: Field, place: int) -> bool:
    """Tell whether a title without a filing mark starts at this place in the line as typed."""
    return any(
        line.raw_span(it.value_span).start == place + 1 and "@" not in it.value
        for it in line.with_role("title")
    )


def _describe(character: str) -> Text:
    if "\udc80" <= character <= "\udcff":
        byte = f"0x{ord(character) - 0xDC00:02X}"
        return Text(f"The byte {byte}", f"Das Byte {byte}")
    name = unicodedata.name(character, "").lower()
    shown = f"U+{ord(character):04X}" + (f" ({name})" if name else "")
    return Text(shown, shown)


def _coded_positions(line: Field, record: Record) -> set[int]:
    """Return the typed positions that belong to the tag, a marker, a label, a link or a code."""
    if not line.tag:
        return set() if line.text.strip() else set(range(len(line.raw)))
    free = [line.span]
    if record.lines[line.index].kind is Kind.FIELD:
        if line.role == "relationship" or any(map(_is_coded, line.subfields)):
            free = _free_text(line, record.profile)
    coded = set(range(len(line.raw)))
    for span in free:
        start, end = line.raw_span(span)
        is_last = span.end == len(line.text)
        coded.difference_update(range(start, len(line.raw) if is_last else end))
    return coded


def _is_coded(subfield: Subfield) -> bool:
    definition = subfield.definition
    has_list = definition is not None and bool(definition.codes or definition.term_for)
    return has_list or subfield.role in _CODED_ROLES


def _free_text(line: Field, profile: Profile) -> list[Span]:
    typed = line.subfield("label")
    label = profile.labels.get(typed.value) if typed else None
    free = [line.expansion] if line.expansion else []
    for subfield in line.subfields:
        start, end = subfield.value_span
        if subfield.role == "note" and label and label.note in ("carrier", "language"):
            number = re.search("[0-9]", subfield.value)
            start = start + number.start() if number else end
        if not _is_coded(subfield) and start < end:
            free.append(Span(start, end))
    return free


SYN007 = Rule(
    "SYN007",
    "mojibake",
    Severity.WARNING,
    summary=Text(
        "UTF-8 text was read as Windows-1252.", "UTF-8-Text wurde als Windows-1252 gelesen."
    ),
    reason=Text(
        "A program that opens a file in the wrong encoding turns each umlaut into two odd"
        " characters, and saving makes that permanent.",
        "Ein Programm, das eine Datei in der falschen Kodierung öffnet, macht aus jedem Umlaut"
        " zwei fremde Zeichen; das Speichern schreibt sie fest.",
    ),
    fix=UNSAFE_FIX,
    wrong="4201 Erscheint vierteljÃ¤hrlich",
    right="4201 Erscheint vierteljährlich",
    basis=Basis.STANDARD,
    phase=Phase.CHARACTERS,
)


@SYN007.on_record(has_unusual_lines, of_any_kind=True)
@each_unusual_line
def mojibake(line: Field, record: Record) -> Problems:
    garbled_runs = characters.mojibake(_own_text(line))
    if not garbled_runs or record.lines[line.index].kind in (Kind.COMMENT, Kind.MALFORMED):
        return
    start, end, meant = garbled_runs[0]
    message = Text(
        "`{typed}` is `{meant}` read in the wrong encoding",
        "`{typed}` ist `{meant}`, in der falschen Kodierung gelesen",
    ).format(typed=line.raw[start:end], meant=meant)
    title = Text("Restore the characters", "Zeichen wiederherstellen")
    changes = tuple((Span(start, end), meant) for start, end, meant in garbled_runs)
    yield Problem(line.as_typed(), Span(start, end), message, Repair(title, False, changes))


SYN008 = Rule(
    "SYN008",
    "unicode-form",
    Severity.WARNING,
    summary=Text(
        "Text is not in the normal form that `unicode-form` sets.",
        "Text steht nicht in der Normalform, die `unicode-form` vorgibt.",
    ),
    reason=Text(
        "An umlaut is one character in NFC and two in NFD. They look the same, but searches and"
        " diffs tell them apart. Without the setting, the rule is silent.",
        "Ein Umlaut ist in NFC ein Zeichen und in NFD zwei. Beide sehen gleich aus, aber Suche und"
        " Diff unterscheiden sie. Ohne die Einstellung schweigt die Regel.",
    ),
    fix=Text(
        "Safe, except right after a subfield's `$` and for variants of Chinese characters.",
        "Sicher, außer direkt nach dem `$` eines Unterfelds und bei Varianten chinesischer"
        " Schriftzeichen.",
    ),
    wrong="4201 Erscheint ja\u0308hrlich",
    right="4201 Erscheint jährlich",
    config='unicode-form = "NFC"',
    basis=Basis.STANDARD,
    phase=Phase.CHARACTERS,
)


# An accent would join or leave a subfield's code; a name would lose the form of its character.
# The Greek question mark becomes a semicolon and `≠` an equals sign, which are markers.
_CHANGES_MEANING = re.compile(
    "[$ƒ](?:[À-Ƒ\u212a]|[A-Za-z][\u0300-\u036f])|[\u037e≠≮≯\uf900-\ufaff\U0002f800-\U0002fa1f]"
)


@SYN008.on_record(of_any_kind=True)
def unicode_form(record: Record, profile: Profile) -> Problems:
    form = profile.recipe.unicode_form
    if not form or unicodedata.is_normalized(form, record.text):
        return
    for index, raw in enumerate(record.text.split("\n")):
        if unicodedata.is_normalized(form, raw) or record.lines[index].kind is Kind.COMMENT:
            continue
        own = _own_text(record.field(index))
        # Decomposing mojibake would hide it for good.
        if characters.mojibake(raw) or unicodedata.is_normalized(form, own):
            continue
        changes = tuple(
            (Span(*run.span()), unicodedata.normalize(form, run[0]))
            for run in re.finditer(r"[\x00-\x7f]?[^\x00-\x7f]+", own)
            if not unicodedata.is_normalized(form, run[0])
        )
        message = Text(
            "Text is not in the normal form {form}", "Der Text steht nicht in der Normalform {form}"
        )
        title = Text("Convert to {form}", "In {form} umwandeln")
        is_safe = not _CHANGES_MEANING.search(own)
        repair = Repair(title.format(form=form), is_safe, changes)
        start, end = changes[0][0]
        start += raw[start].isascii() and not unicodedata.combining(raw[start + 1])
        line = record.field(index).as_typed()
        yield Problem(line, Span(start, end), message.format(form=form), repair)
