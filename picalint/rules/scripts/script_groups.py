"""These rules check the prefixes that tie together the same field in several scripts."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from picalint.engine.problems import Problem, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles import codes
from picalint.profiles.model import Profile
from picalint.records.field import Field, Format, ScriptPrefix
from picalint.records.record import Record, once_per_record
from picalint.records.relationships.relationship import read_relationship
from picalint.records.spans import Span, Token
from picalint.similar import nearest

_MAY_HAVE_PREFIX = re.compile(r"[$ƒ] ?[TU]|%")
_AFTER_DOLLAR = re.compile(r"\$ ?[TU]")


def _may_have_prefixes(record: Record) -> bool:
    text = record.text
    return "%" in text or "ƒ" in text or _AFTER_DOLLAR.search(text) is not None


@once_per_record
def _candidates(record: Record) -> list[Field]:
    """Return the fields that may have a prefix."""
    return [
        record.field(line.index)
        for line in record.lines
        if line.is_title_field and _MAY_HAVE_PREFIX.search(line.raw)
    ]


def _prefixes(record: Record) -> Iterator[tuple[Field, ScriptPrefix]]:
    return ((field, field.prefix) for field in _candidates(record) if field.prefix)


def _sound_prefixes(record: Record) -> Iterator[tuple[Field, ScriptPrefix, Token]]:
    for field, prefix in _prefixes(record):
        if prefix.is_well_formed and prefix.script:
            yield field, prefix, prefix.script


def _stray_prefixes(record: Record) -> Iterator[tuple[Field, Span]]:
    for field in _candidates(record):
        if field.role == "relationship":
            if strays := read_relationship(field, record.profile).stray_prefixes:
                yield field, strays[0].span


def _prefix(format: Format, number: str, script: str) -> str:
    return f"{format.sign}T{number}{format.sign}U{script}" + ("" if format.is_plus else "%%")


SCR001 = Rule(
    "SCR001",
    "script-prefix",
    Severity.ERROR,
    summary=Text(
        "The prefix of a field in original script is malformed.",
        "Der Vorspann eines originalschriftlichen Felds ist fehlerhaft.",
    ),
    reason=Text(
        "Each field of a script group starts with `$T` and two digits, `$U` and the script code,"
        " and `%%`. Without them the catalogue can't tie the fields together.",
        "Jedes Feld einer Schriftgruppe beginnt mit `$T` und zwei Ziffern, `$U` und dem"
        " Schriftcode sowie `%%`. Sonst kann der Katalog die Felder nicht zuordnen.",
    ),
    fix=Text(
        "Safe where number and script are both there, and the number can mean only one group.",
        "Sicher, wenn Nummer und Schrift vorhanden sind und die Nummer eindeutig ist.",
    ),
    wrong="4212 $T1$ULatn%%Morskoj veter\n4212 $T01$UCyrl%%Морской ветер",
    right="4212 $T01$ULatn%%Morskoj veter\n4212 $T01$UCyrl%%Морской ветер",
    basis=Basis.PAGES,
)


@SCR001.on_record(when=_may_have_prefixes)
def script_prefix(record: Record, profile: Profile) -> Problems:
    message = Text(
        "A script prefix starts the field and looks like `{example}`",
        "Der Schriftvorspann steht am Feldanfang und hat die Form `{example}`",
    ).format(example=_prefix(record.format, "01", "Latn"))
    reported = set()
    for field, prefix in _prefixes(record):
        if prefix.is_well_formed:
            continue
        number, script, repair = prefix.number, prefix.script, None
        if sorted(prefix.codes.upper()) == ["T", "U"] and number and script:
            is_plain = re.fullmatch("[0-9]{1,2}", number.value)
            # Without `%%`, `$UArabic` may as well be one word.
            runs_on = not prefix.closing and field.text[prefix.span.end :][:1].islower()
            if is_plain and not runs_on and codes.is_script_code(script.value.title()):
                meant = _prefix(field.format, number.value.zfill(2), script.value)
                repair = replace(prefix.span, meant, safe=_has_one_group(field, number, record))
        reported.add(field.index)
        yield Problem(field, prefix.span, message, repair)
    for field, span in _stray_prefixes(record):
        if field.index not in reported:
            yield Problem(field, span, message)


def _has_one_group(field: Field, number: Token, record: Record) -> bool:
    """Return whether a number can mean only one group. `$T1` may also be what is left of `$T10`."""
    if len(number.value) == 2:
        return True
    own_script = field.prefix.script.value if field.prefix and field.prefix.script else ""
    for other, prefix, script in _sound_prefixes(record):
        if other.tag == field.tag and prefix.number and number.value in prefix.number.value:
            if prefix.number.value != number.value.zfill(2) or script.value == own_script:
                return False
    return True


SCR002 = Rule(
    "SCR002",
    "unknown-script",
    Severity.ERROR,
    summary=Text("`$U` holds no script code.", "`$U` enthält keinen Schriftcode."),
    reason=Text(
        "Scripts are named by their four-letter codes of ISO 15924, such as `Latn`, `Cyrl` or"
        " `Hans`, and indexed by them.",
        "Schriften werden mit ihren vierstelligen Codes nach ISO 15924 angegeben und indexiert,"
        " etwa `Latn`, `Cyrl` oder `Hans`.",
    ),
    fix=Text("Safe for case.", "Sicher bei Groß- und Kleinschreibung."),
    wrong="4212 $T01$ULatn%%Morskoj veter\n4212 $T01$Ucyrl%%Морской ветер",
    right="4212 $T01$ULatn%%Morskoj veter\n4212 $T01$UCyrl%%Морской ветер",
    basis=Basis.STANDARD,
)


@SCR002.on_record(when=_may_have_prefixes)
def unknown_script(record: Record, profile: Profile) -> Problems:
    for field, _, (typed, span) in _sound_prefixes(record):
        if codes.is_script_code(typed):
            continue
        is_case = codes.is_script_code(typed.title())
        meant = typed.title() if is_case else _script_of(field)
        message = Text(
            "`{typed}` is no script code of ISO 15924; did you mean `{meant}`?",
            "`{typed}` ist kein Schriftcode nach ISO 15924; ist `{meant}` gemeint?",
        ).format(typed=typed, meant=meant or nearest(typed, codes.scripts()))
        repair = replace(span, typed.title(), safe=True) if is_case else None
        yield Problem(field, span, message, repair)


def _script_of(field: Field) -> str | None:
    """Return the first of the common scripts that the text has letters of."""
    text = _own_text(field)
    for code in ("Cyrl", "Grek", "Hebr", "Arab", "Hang", "Hira", "Kana", "Hani", "Latn"):
        if (letters := codes.letters_of(code)) and letters.search(text):
            return code
    return None


SCR003 = Rule(
    "SCR003",
    "unpaired-script",
    Severity.ERROR,
    summary=Text(
        "A field of a script group stands alone, or a script stands twice.",
        "Ein Feld einer Schriftgruppe steht allein, oder eine Schrift steht doppelt.",
    ),
    reason=Text(
        "Fields with one tag and one `$T` number give the same content in different scripts. A"
        " single field needs no prefix, whatever its script.",
        "Felder mit gleicher Feldnummer und gleichem `$T` geben denselben Inhalt in verschiedenen"
        " Schriften wieder. Ein einzelnes Feld braucht keinen Vorspann, gleich in welcher Schrift.",
    ),
    wrong="4212 $T01$UCyrl%%Морской ветер",
    right="4212 $T01$ULatn%%Morskoj veter\n4212 $T01$UCyrl%%Морской ветер",
    basis=Basis.PAGES,
)


@SCR003.on_record(when=_may_have_prefixes)
def unpaired_script(record: Record, profile: Profile) -> Problems:
    unsure = {problem.field.tag for problem in script_prefix(record, profile)}
    groups: defaultdict[tuple[str, str], list[tuple[Field, Token, Token]]] = defaultdict(list)
    for field, prefix, script in _sound_prefixes(record):
        if field.tag not in unsure and prefix.number:
            groups[field.tag, prefix.number.value].append((field, prefix.number, script))
    alone = Text(
        "No other field {tag} has `$T{number}`: add its twin, or drop the prefix",
        "Kein anderes Feld {tag} hat `$T{number}`: das Gegenstück ergänzen oder den Vorspann"
        " entfernen",
    )
    twice = Text(
        "The group `$T{number}` of field {tag} already has the script `{script}`",
        "Die Gruppe `$T{number}` von Feld {tag} hat die Schrift `{script}` schon",
    )
    is_one_record = not record.holds_two_records
    for (tag, value), members in groups.items():
        seen: Counter[str] = Counter()
        for field, number, script in members:
            seen[script.value.title()] += 1
            if len(members) == 1:
                yield Problem(field, number.span, alone.format(tag=tag, number=value))
            elif seen[script.value.title()] > 1 and is_one_record:
                message = twice.format(tag=tag, number=value, script=script.value)
                yield Problem(field, script.span, message)


SCR004 = Rule(
    "SCR004",
    "script-mismatch",
    Severity.WARNING,
    summary=Text(
        "No letter of the text is in the declared script.",
        "Kein Buchstabe des Texts gehört zur angegebenen Schrift.",
    ),
    reason=Text(
        "The code decides how the field is indexed and delivered. Usually the codes of two twins"
        " are swapped. In a relationship field only `$l` and `$t` count.",
        "Der Code bestimmt, wie das Feld indexiert und ausgeliefert wird. Meist sind die Codes"
        " zweier Felder vertauscht. In einem Beziehungsfeld zählen nur `$l` und `$t`.",
    ),
    wrong="4212 $T01$ULatn%%Morskoj veter\n4212 $T01$UGrek%%Морской ветер",
    right="4212 $T01$ULatn%%Morskoj veter\n4212 $T01$UCyrl%%Морской ветер",
    basis=Basis.INFERENCE,
)


@SCR004.on_record(when=_may_have_prefixes)
def script_mismatch(record: Record, profile: Profile) -> Problems:
    for field, _, (code, span) in _sound_prefixes(record):
        letters, text = codes.letters_of(code), _own_text(field)
        if letters and any(map(str.isalpha, text)) and not letters.search(text):
            message = Text(
                "The text has no letter of the script `{code}` ({name})",
                "Der Text enthält keinen Buchstaben der Schrift `{code}` ({name})",
            )
            yield Problem(field, span, message.format(code=code, name=codes.scripts()[code].name))


def _own_text(field: Field) -> str:
    """Return what is typed in the field's script, without labels, links, sort keys and codes."""
    if field.role == "relationship":
        return " ".join(it.value for it in field.with_role("creator", "title"))
    return " ".join(
        it.value
        for it in field.subfields
        if it.role not in ("link", "sort-key") and len(it.value) > 1
        if not (it.definition and (it.definition.codes or it.definition.term_for))
    )
