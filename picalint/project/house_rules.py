"""This module reads the `[rules.CODE]` tables of a configuration, and checks their paths."""

import json
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from picalint.engine.house_rules import HouseRule, HouseRuleEntry, why_lacking
from picalint.engine.rule import Rule, Severity
from picalint.engine.settings import ALL
from picalint.errors import PicalintError, about, unreadable
from picalint.formats.encoding import detect
from picalint.messages import LANGUAGES, Text, printable
from picalint.profiles.avram.patterns import pattern_test
from picalint.profiles.definitions import Code
from picalint.profiles.loader import PROFILE_NAMES
from picalint.profiles.model import Profile
from picalint.profiles.requirements import Condition, Requirement
from picalint.project import config_values as values
from picalint.records.paths import split_path
from picalint.rules import FAMILIES
from picalint.similar import unknown_word

_CHECKING_KEYS = ("required", "forbidden", "repeatable", "pattern", "codes")
_DEFINING_KEYS = ("catalogue", "when", "unless", "field", *_CHECKING_KEYS)
KEYS = (*_DEFINING_KEYS, "message", "reason", "severity", "name", "wrong", "right")
LARGEST_LIST_MEGABYTES = 10

_T = TypeVar("_T")

_REASON = Text(
    "This is a house rule: the project's configuration asks for it.",
    "Dies ist eine Hausregel: Die Konfiguration des Projekts verlangt sie.",
)
_NO_CODE = Text(
    "a house rule's code is two to eight capitals and three digits, such as `HAUS001`",
    "der Code einer Hausregel besteht aus zwei bis acht Großbuchstaben und drei Ziffern, etwa"
    " `HAUS001`",
)
_PREFIX_TAKEN = Text(
    "the prefix `{prefix}` is taken; choose your own, such as `HAUS`",
    "das Präfix `{prefix}` ist vergeben; ein eigenes wählen, etwa `HAUS`",
)
_NO_NAME = Text(
    "must be lower-case words with hyphens, such as `online-address`",
    "muss aus kleingeschriebenen Wörtern mit Bindestrichen bestehen, etwa `online-adresse`",
)
_NAME_TAKEN = Text("`{name}` is taken", "`{name}` ist schon vergeben")
_MISSING_KEY = Text("the key `{key}` is missing", "der Schlüssel `{key}` fehlt")
_CHECKS_NOTHING = Text(
    "the rule checks nothing; add `required = true`, `forbidden = true`, `repeatable = false`,"
    " `pattern` or `codes`",
    "die Regel prüft nichts; `required = true`, `forbidden = true`, `repeatable = false`,"
    " `pattern` oder `codes` ergänzen",
)
_CONTRADICTS = Text(
    "`forbidden` doesn't go with `required` or `repeatable = false`; write two rules",
    "`forbidden` passt nicht zu `required` oder `repeatable = false`; zwei Regeln schreiben",
)
_NO_CODES = Text("lists no code", "enthält keinen Code")
_UNPRINTABLE_CODE = Text("`{code}` is no code", "`{code}` ist kein Code")
_NO_LIST = Text(
    "must be an ordinary file of at most {limit} MB",
    "muss eine gewöhnliche Datei von höchstens {limit} MB sein",
)
_CONTROL_CHARACTER = Text(
    "`{pattern}` holds a control character; in single quotes, TOML keeps a backslash as it is",
    "`{pattern}` enthält ein Steuerzeichen; in einfachen Anführungszeichen lässt TOML den"
    " Backslash stehen",
)


def read_house_rules(tables: object, known: Mapping[str, Rule], source: str) -> list[HouseRule]:
    """Read the key `rules` of the configuration file `source`. `known` has the other rules."""
    families = {ALL, *FAMILIES, *(rule.family for rule in known.values())}
    names = {rule.name for rule in known.values()} | {family.lower() for family in families}
    rules = []
    for code, table in values.at("rules", values.table, tables).items():
        place = f"rules.{code}"
        if not re.fullmatch("[A-Z]{2,8}[0-9]{3}", str(code)):
            raise values.error_at(place, _NO_CODE)
        if code[:-3] in families:
            raise values.error_at(place, _PREFIX_TAKEN.format(prefix=code[:-3]))
        entry = _read_entry(code, values.at(place, values.table, table), source)
        if entry.name in names:
            raise values.error_at(f"{place}.name", _NAME_TAKEN.format(name=entry.name))
        names.add(entry.name)
        rules.append(HouseRule(entry))
    return rules


def check_paths(
    rule: HouseRule, catalogues: Iterable[str], profile_of: Callable[[str], Profile]
) -> None:
    """Raise an error unless the rule's own catalogues have its paths, or else one of these has."""
    if rule.entry.catalogues:
        gaps = [gap for name in rule.entry.catalogues for gap in _gaps(rule, profile_of(name))]
    else:
        gaps_by_catalogue = []
        for name in catalogues:
            gaps_by_catalogue.append(_gaps(rule, profile_of(name)))
            if not gaps_by_catalogue[-1]:
                return
        gaps = min(gaps_by_catalogue, key=len)
    if gaps:
        raise about(rule.entry.source, gaps[0].text) if rule.entry.source else gaps[0]


def _gaps(rule: HouseRule, profile: Profile) -> list[PicalintError]:
    """Return an error for each path of the rule that the catalogue lacks."""
    requirement = rule.entry.requirement
    paths = [("field", requirement.paths[0])]
    paths += [("when", condition.path) for condition in requirement.when]
    paths += [("unless", condition.path) for condition in requirement.unless]
    return [
        values.error_at(f"rules.{rule.code}.{key}", cause)
        for key, path in paths
        if (cause := why_lacking(path, profile))
    ]


def _read_entry(code: str, table: Mapping[str, Any], source: str) -> HouseRuleEntry:
    place = f"rules.{code}"

    def read(key: str, reader: Callable[[Any], _T], default: _T) -> _T:
        return values.at(f"{place}.{key}", reader, table[key]) if key in table else default

    for key in table:
        if key not in KEYS:
            raise values.error_at(place, unknown_word(values.KEY, str(key), KEYS))
    for key in ("field", "message"):
        if key not in table:
            raise values.error_at(place, _MISSING_KEY.format(key=key))
    message = read("message", _wording, _REASON)
    when: tuple[Condition, ...] = read("when", _conditions, ())
    requirement = Requirement(
        rule=code,
        paths=(read("field", _path, ""),),
        required=read("required", values.switch, False),
        forbidden=read("forbidden", values.switch, False),
        repeatable=read("repeatable", values.switch, True),
        pattern=read("pattern", lambda value: _pattern(values.text(value)), ""),
        codes=read("codes", lambda value: _codes(value, os.path.dirname(source)), ()),
        when=when,
        unless=read("unless", _conditions, ()),
        at=when[0].path if when else "",
        message=Text(*(text.replace("{", "{{").replace("}", "}}") for text in message)),
    )
    limits_number = requirement.required or not requirement.repeatable
    if requirement.forbidden and limits_number:
        raise values.error_at(place, _CONTRADICTS)
    if not (limits_number or requirement.forbidden or requirement.pattern or requirement.codes):
        raise values.error_at(place, _CHECKS_NOTHING)
    return HouseRuleEntry(
        requirement=requirement,
        name=read("name", _name, code.lower()),
        severity=read("severity", values.severity, Severity.WARNING),
        message=message,
        reason=read("reason", _wording, _REASON),
        catalogues=read("catalogue", _catalogues, ()),
        wrong=read("wrong", _example, ""),
        right=read("right", _example, ""),
        as_toml=_as_toml(code, table),
        source=source,
    )


def _wording(value: object) -> Text:
    """Read one text for both languages, or a table by language. It is made one printable line."""
    if not isinstance(value, Mapping) or not value:
        value = {"en": value}
    texts = {
        values.one_of(lang, LANGUAGES): printable(" ".join(values.text(text).split()))
        for lang, text in value.items()
    }
    any_text = next(iter(texts.values()))
    return Text(texts.get("en", any_text), texts.get("de", any_text))


def _path(value: object) -> str:
    path = values.text(value)
    split_path(path)
    return path


def _pattern(pattern: str) -> str:
    if re.search("[\0-\x1f]", pattern):
        raise PicalintError(_CONTROL_CHARACTER.format(pattern=pattern))
    # Other tools take `(?i)` at the start, and JavaScript only as a group.
    if pattern.startswith("(?i)"):
        pattern = f"(?i:{pattern.removeprefix('(?i)')})"
    pattern_test(pattern)
    return pattern


def _conditions(value: object) -> tuple[Condition, ...]:
    return tuple(
        Condition(_path(path), "" if pattern == "" else _pattern(values.text(pattern)))
        for path, pattern in values.table(value).items()
    )


def _codes(value: object, folder: str) -> tuple[Code, ...]:
    """Read a list, a table of codes with their meanings, or the name of a file."""
    if isinstance(value, str):
        meanings = _read_list(os.path.join(folder, values.text(value)))
    elif isinstance(value, Mapping):
        meanings = {str(code): values.text(meaning) for code, meaning in value.items()}
    else:
        meanings = dict.fromkeys(values.texts(value), "")
    if not meanings:
        raise about(value, _NO_CODES) if isinstance(value, str) else PicalintError(_NO_CODES)
    codes = []
    for code, meaning in meanings.items():
        # A fix or a completion may write a code into a record.
        if not code or printable(code) != code:
            raise PicalintError(_UNPRINTABLE_CODE.format(code=code))
        label = printable(meaning)
        codes.append(Code(unicodedata.normalize("NFC", code), (label,) if label else (), label))
    return tuple(codes)


def _read_list(path: str) -> dict[str, str]:
    """Read a code from each line, and its meaning after a tab. `# ` starts a comment line."""
    try:
        if os.stat(path).st_size > LARGEST_LIST_MEGABYTES * 1e6 or not os.path.isfile(path):
            raise about(path, _NO_LIST.format(limit=LARGEST_LIST_MEGABYTES))
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        raise unreadable(path, error) from None
    meanings = {}
    for line in detect(data).decode(data).splitlines():
        code, _, meaning = line.strip().partition("\t")
        if code and not code.startswith("# "):
            meanings[code.strip()] = meaning.strip()
    return meanings


def _name(value: object) -> str:
    name = values.text(value)
    if not re.fullmatch("[a-z][a-z0-9-]+", name):
        raise PicalintError(_NO_NAME)
    return name


def _catalogues(value: object) -> tuple[str, ...]:
    names = value if isinstance(value, list | tuple) else [value]
    return tuple(values.one_of(name, PROFILE_NAMES) for name in names)


def _example(value: object) -> str:
    return values.text(value).replace("\r\n", "\n").strip("\n")


def _as_toml(code: str, table: Mapping[str, Any]) -> str:
    lines = [f"{key} = {_toml_value(table[key])}" for key in _DEFINING_KEYS if key in table]
    return "\n".join([f"[rules.{code}]", *lines])


def _toml_value(value: object) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_toml_value(key)} = {_toml_value(item)}" for key, item in value.items())
        return "{ " + ", ".join(pairs) + " }"
    return json.dumps(value, ensure_ascii=False)
