"""The keys of a configuration, and checking their values."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, NamedTuple

from picalint.engine.rule import Rule, Severity
from picalint.engine.settings import ALL, matching
from picalint.errors import PicalintError
from picalint.messages import LANGUAGES, Text
from picalint.profiles.loader import AUTO, PROFILE_NAMES, load_profile
from picalint.project.patterns import compile_patterns
from picalint.similar import unknown_word

Rules = Mapping[str, Rule]

DEFAULT_INCLUDE = ("*.pica3", "*.p3", "*.pica", "*.dnl")


class Config(NamedTuple):
    """One source of settings. An attribute is a key with `_` for `-`; none means not set."""

    select: tuple[str, ...] | None = None
    ignore: tuple[str, ...] = ()
    extend_select: tuple[str, ...] = ()
    severity: Mapping[str, Severity] = {}
    per_file_ignores: Mapping[str, tuple[str, ...]] = {}
    include: tuple[str, ...] | None = None
    exclude: tuple[str, ...] = ()
    profile: str | None = None
    schema: str | None = None
    lang: str | None = None
    fail_on: Severity | None = None
    min_severity: Severity | None = None
    unicode_form: Literal["NFC", "NFD"] | None = None
    baseline: str | None = None
    reference: tuple[str, ...] = ()
    extra_fields: tuple[str, ...] = ()
    extra_labels: Mapping[str, tuple[str, ...]] = {}
    extra_carriers: tuple[str, ...] = ()


EMPTY_CONFIG = Config()

_KEY = Text("key", "Der Schlüssel")
_RULE = Text("rule", "Die Regel")
_VALUE = Text("value", "Der Wert")
_TAG = Text("relationship field", "Das Beziehungsfeld")
_NOT_FROM_A_FILE = Text(
    "`{key}` is no key: a file must not make picalint call a server. Use `--{key}`",
    "`{key}` ist kein Schlüssel: Eine Datei darf picalint keinen Server anfragen lassen. `--{key}`"
    " verwenden",
)


def parse_config(table: Mapping[str, Any], rules: Rules) -> Config:
    values = {}
    for key, value in table.items():
        if key in ("online", "sru-url"):
            raise PicalintError(_NOT_FROM_A_FILE.format(key=key))
        if key not in _PARSERS:
            raise PicalintError(unknown_word(_KEY, key, _PARSERS))
        try:
            values[key.replace("-", "_")] = _PARSERS[key](value, rules)
        except PicalintError as error:
            message = Text("`{key}`: {cause}", "`{key}`: {cause}")
            raise PicalintError(message.format(key=key, cause=error.text)) from None
    return Config(**values)


def unknown_rule(selector: str, rules: Rules) -> PicalintError:
    words = [it for rule in rules.values() for it in (rule.code, rule.name, rule.family)]
    return PicalintError(unknown_word(_RULE, selector, [*words, ALL]))


def _text(value: object, rules: Rules) -> str:
    if not isinstance(value, str) or not value or "\0" in value:
        raise PicalintError(Text("must be text in quotes", "muss Text in Anführungszeichen sein"))
    return value


def _texts(value: object, rules: Rules) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(it and isinstance(it, str) for it in value):
        message = Text('must be a list like ["a", "b"]', 'muss eine Liste wie ["a", "b"] sein')
        raise PicalintError(message)
    return tuple(value)


def _table(value: object) -> Mapping[str, object]:
    if not isinstance(value, Mapping):
        raise PicalintError(Text("must be a table", "muss eine Tabelle sein"))
    return value


def _one_of(value: object, allowed: Iterable[str], kind: Text = _VALUE) -> str:
    if not isinstance(value, str) or value not in list(allowed):
        raise PicalintError(unknown_word(kind, str(value), allowed))
    return value


def _selectors(value: object, rules: Rules) -> tuple[str, ...]:
    selectors = _texts(value, rules)
    for selector in selectors:
        if not matching([selector], rules.values()):
            raise unknown_rule(selector, rules)
    return selectors


def _patterns(value: object, rules: Rules) -> tuple[str, ...]:
    patterns = _texts(value, rules)
    if patterns:
        compile_patterns(patterns)
    return patterns


def _severity(value: object, rules: Rules) -> Severity:
    return Severity(_one_of(value, [it.value for it in Severity]))


def _severities(value: object, rules: Rules) -> dict[str, Severity]:
    """A rule's own code counts for more than its prefix."""
    return {
        code: _severity(level, rules)
        for selector, level in sorted(_table(value).items(), key=lambda item: len(item[0]))
        for code in matching(_selectors([selector], rules), rules.values())
    }


def _per_file(value: object, rules: Rules) -> dict[str, tuple[str, ...]]:
    return {
        _patterns([it], rules)[0]: _selectors(codes, rules) for it, codes in _table(value).items()
    }


def _tags(value: object, rules: Rules) -> tuple[str, ...]:
    tags = _texts(value, rules)
    for tag in tags:
        if not re.fullmatch("[0-9]{3}[0-9A-Z]?|[012][0-9]{2}[A-Z@](?:/[0-9]{2,3})?", tag):
            message = Text(
                "`{tag}` is no tag such as `4065` or `045Q/02`",
                "`{tag}` ist keine Feldnummer wie `4065` oder `045Q/02`",
            )
            raise PicalintError(message.format(tag=tag))
    return tags


def _labels(value: object, rules: Rules) -> dict[str, tuple[str, ...]]:
    tags = [tag for tag, it in load_profile("zdb").relationships.items() if not it.is_retired]
    return {_one_of(tag, tags, _TAG): _wordings(it, rules) for tag, it in _table(value).items()}


def _wordings(value: object, rules: Rules) -> tuple[str, ...]:
    """A fix may write these into a record, where a marker or line end would damage it."""
    wordings = _texts(value, rules)
    for wording in wordings:
        if not wording.isprintable() or wording != wording.strip() or re.search("[$!{]", wording):
            message = Text(
                "`{wording}` must be plain words, without markers or outer blanks",
                "`{wording}` darf nur Wörter enthalten, ohne Steuerzeichen und äußere Leerzeichen",
            )
            raise PicalintError(message.format(wording=wording))
    return wordings


_PARSERS: dict[str, Callable[[object, Rules], Any]] = {
    "select": _selectors,
    "ignore": _selectors,
    "extend-select": _selectors,
    "severity": _severities,
    "per-file-ignores": _per_file,
    "include": _patterns,
    "exclude": _patterns,
    "profile": lambda value, rules: _one_of(value, (AUTO, *PROFILE_NAMES)),
    "schema": _text,
    "lang": lambda value, rules: _one_of(value, LANGUAGES),
    "fail-on": _severity,
    "min-severity": _severity,
    "unicode-form": lambda value, rules: _one_of(value, ("NFC", "NFD")),
    "baseline": _text,
    "reference": lambda value, rules: tuple(_text(it, rules) for it in _texts(value, rules)),
    "extra-fields": _tags,
    "extra-labels": _labels,
    "extra-carriers": _wordings,
}
