"""This module defines the keys of a configuration, and what each of them takes."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from picalint.engine.rule import Rule, Severity
from picalint.engine.settings import ALL, matching
from picalint.errors import PicalintError
from picalint.messages import LANGUAGES, Text
from picalint.profiles.loader import AUTO, PROFILE_NAMES, load_profile
from picalint.profiles.tags import FULL_PLUS_TAG
from picalint.project import config_values as values
from picalint.project.content_detection import RECORD_ENDINGS
from picalint.project.file_patterns import compile_patterns
from picalint.similar import unknown_word

if TYPE_CHECKING:
    from picalint.engine.house_rules import HouseRule

Rules = Mapping[str, Rule]

DEFAULT_INCLUDE = tuple(f"*{ending}" for ending in RECORD_ENDINGS)


class Config(NamedTuple):
    """These are the settings from one source: a file, the command line, a script or the editor.

    Each attribute is a key with `_` for `-`. None means that the key is not set.
    """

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
    rules: tuple["HouseRule", ...] = ()


EMPTY_CONFIG = Config()

_RULE = Text("rule", "Die Regel")
_TAG = Text("relationship field", "Das Beziehungsfeld")
_NOT_FROM_A_FILE = Text(
    "`{key}` is no key: a file must not make picalint call a server. Use `--{key}`",
    "`{key}` ist kein Schlüssel: Eine Datei darf picalint keinen Server anfragen lassen. `--{key}`"
    " verwenden",
)


class UnknownRuleError(PicalintError):
    """A selector matches none of the rules that were given."""


def parse_config(table: Mapping[str, Any], rules: Rules, source: str = "") -> Config:
    """Check and read the keys. `source` is the path of the file that has them, if one does."""
    house_rules: list[HouseRule] = []
    if "rules" in table:
        from picalint.project.house_rules import read_house_rules

        house_rules = read_house_rules(table["rules"], rules, source)
        rules = {**rules, **{rule.code: rule for rule in house_rules}}
    readers = _readers(rules) | {"rules": lambda value: tuple(house_rules)}
    read: dict[str, Any] = {}
    for key, value in table.items():
        if key in ("online", "sru-url"):
            raise PicalintError(_NOT_FROM_A_FILE.format(key=key))
        if key not in readers:
            raise PicalintError(unknown_word(values.KEY, key, readers))
        read[key.replace("-", "_")] = values.at(key, readers[key], value)
    return Config(**read)


def unknown_rule(selector: str, rules: Rules) -> PicalintError:
    words = [it for rule in rules.values() for it in (rule.code, rule.name, rule.family)]
    return UnknownRuleError(unknown_word(_RULE, selector, [*words, ALL]))


def _readers(rules: Rules) -> dict[str, Callable[[object], Any]]:
    """Return for each key the function that reads its value."""
    return {
        "select": partial(_selectors, rules),
        "ignore": partial(_selectors, rules),
        "extend-select": partial(_selectors, rules),
        "severity": partial(_severities, rules),
        "per-file-ignores": partial(_per_file_ignores, rules),
        "include": _patterns,
        "exclude": _patterns,
        "profile": partial(values.one_of, allowed=(AUTO, *PROFILE_NAMES)),
        "schema": values.text,
        "lang": partial(values.one_of, allowed=LANGUAGES),
        "fail-on": values.severity,
        "min-severity": values.severity,
        "unicode-form": partial(values.one_of, allowed=("NFC", "NFD")),
        "baseline": values.text,
        "reference": lambda value: tuple(map(values.text, values.texts(value))),
        "extra-fields": _tags,
        "extra-labels": _labels,
        "extra-carriers": _wordings,
    }


def _selectors(rules: Rules, value: object) -> tuple[str, ...]:
    selectors = values.texts(value)
    for selector in selectors:
        if not matching([selector], rules.values()):
            raise unknown_rule(selector, rules)
    return selectors


def _patterns(value: object) -> tuple[str, ...]:
    patterns = values.texts(value)
    if patterns:
        compile_patterns(patterns)
    return patterns


def _severities(rules: Rules, value: object) -> dict[str, Severity]:
    """Return the level by code. A rule's own code counts for more than its prefix."""
    return {
        code: values.severity(level)
        for selector, level in sorted(values.table(value).items(), key=lambda item: len(item[0]))
        for code in matching(_selectors(rules, [selector]), rules.values())
    }


def _per_file_ignores(rules: Rules, value: object) -> dict[str, tuple[str, ...]]:
    return {
        _patterns([pattern])[0]: _selectors(rules, selectors)
        for pattern, selectors in values.table(value).items()
    }


def _tags(value: object) -> tuple[str, ...]:
    tags = values.texts(value)
    for tag in tags:
        if not re.fullmatch(f"[0-9]{{3}}[0-9A-Z]?|{FULL_PLUS_TAG}", tag):
            message = Text(
                "`{tag}` is no tag such as `4065` or `045Q/02`",
                "`{tag}` ist keine Feldnummer wie `4065` oder `045Q/02`",
            )
            raise PicalintError(message.format(tag=tag))
    return tags


def _labels(value: object) -> dict[str, tuple[str, ...]]:
    tags = [tag for tag, it in load_profile("zdb").relationships.items() if not it.is_retired]
    return {
        values.one_of(tag, tags, _TAG): _wordings(it) for tag, it in values.table(value).items()
    }


def _wordings(value: object) -> tuple[str, ...]:
    """Read words that a fix may write into a record, where a marker would damage it."""
    wordings = values.texts(value)
    for wording in wordings:
        if not wording.isprintable() or wording != wording.strip() or re.search("[$!{]", wording):
            message = Text(
                "`{wording}` must be plain words, without markers or outer blanks",
                "`{wording}` darf nur Wörter enthalten, ohne Steuerzeichen und äußere Leerzeichen",
            )
            raise PicalintError(message.format(wording=wording))
    return wordings
