"""This module loads rules from installed packages. No checked folder can add one."""

import os
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout, suppress
from functools import cache
from typing import Any, NamedTuple

from picalint.engine.problems import LineChange, Problem
from picalint.engine.rule import Rule, Severity
from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.records.field import Field
from picalint.rules import BUILT_IN_RULES, FAMILIES

ENTRY_POINT_GROUP = "picalint.rules"

_BROKEN = Text(
    "plugin `{plugin}` is not used: {cause}", "Plugin `{plugin}` bleibt ungenutzt: {cause}"
)
_FAILED = Text(
    "rule {code} of plugin `{plugin}` failed: {cause}",
    "Regel {code} des Plugins `{plugin}` ist gescheitert: {cause}",
)

_failures: dict[str, PicalintError] = {}


class RuleSet(NamedTuple):
    rules: dict[str, Rule]
    errors: list[PicalintError]


@cache
def load_rules() -> RuleSet:
    rules, errors = dict(BUILT_IN_RULES), []
    if not _is_any_plugin_installed():
        return RuleSet(rules, [])
    from importlib.metadata import entry_points

    for entry in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda it: it.name):
        try:
            with redirect_stdout(sys.stderr):
                offered = list(entry.load())
            _check_rules(offered, rules)
        except (Exception, SystemExit) as error:
            cause = error.text if isinstance(error, PicalintError) else _describe(error)
            errors.append(PicalintError(_BROKEN.format(plugin=entry.name, cause=cause)))
            continue
        for rule in offered:
            _guard(rule, entry.name)
            rules[rule.code] = rule
    return RuleSet(rules, errors)


def take_failures() -> dict[str, PicalintError]:
    """Return by code the plugin rules that raised in this process since the last call."""
    failures = dict(_failures)
    _failures.clear()
    return failures


def _is_any_plugin_installed() -> bool:
    """Look without `importlib.metadata`, whose import puts a small run past the speed guard."""
    for folder in sys.path:
        with suppress(OSError):
            for name in os.listdir(folder or "."):
                if name.endswith((".dist-info", ".egg-info")):
                    path = os.path.join(folder, name, "entry_points.txt")
                    with suppress(OSError), open(path, "rb") as file:
                        if f"[{ENTRY_POINT_GROUP}]".encode() in file.read():
                            return True
    return False


def _check_rules(offered: list[Any], known: dict[str, Rule]) -> None:
    families = {*FAMILIES, "ALL", *(rule.family for rule in known.values())}
    words = {word for rule in known.values() for word in (rule.code, rule.name)}
    for rule in offered:
        if not isinstance(rule, Rule) or not isinstance(rule.severity, Severity):
            cause = Text("it must offer a list of `Rule`", "es muss eine Liste von `Rule` anbieten")
        elif not all(isinstance(text, Text) for text in (rule.summary, rule.reason)):
            cause = Text("{code} needs its wording as `Text`", "{code} braucht Wortlaut als `Text`")
        elif not re.fullmatch(r"[A-Z]{2,8}[0-9]{3} [a-z][a-z0-9-]+", f"{rule.code} {rule.name}"):
            cause = Text(
                "{code} needs a code like ABC001 and a name like my-rule",
                "{code} braucht einen Code wie ABC001 und einen Namen wie my-rule",
            )
        elif rule.code in words or rule.name in words or rule.family in families:
            cause = Text(
                "the code, prefix or name of {code} is taken",
                "Code, Präfix oder Name von {code} ist schon vergeben",
            )
        elif rule.excuses or rule.link_checks:
            cause = Text(
                "{code} may use only `on_field`, `on_record` and `on_holdings`",
                "{code} darf nur `on_field`, `on_record` und `on_holdings` verwenden",
            )
        else:
            words |= {rule.code, rule.name}
            continue
        raise PicalintError(cause.format(code=getattr(rule, "code", "")))


def _guard(rule: Rule, plugin: str) -> None:
    """Wrap a rule's checks, so that its fault is reported as the plugin's and others go on."""

    def guard(function: Callable[..., Any], fallback: Any) -> Callable[..., Any]:
        def guarded(*arguments: Any) -> Any:
            try:
                with redirect_stdout(sys.stderr):
                    return function(*arguments)
            except (Exception, SystemExit) as error:
                message = _FAILED.format(code=rule.code, plugin=plugin, cause=_describe(error))
                _failures.setdefault(rule.code, PicalintError(message))
                return fallback

        return guarded

    def guard_check(check: Callable[..., Any]) -> Callable[..., Any]:
        return guard(lambda subject, profile: _sound(check(subject, profile), subject), [])

    rule.field_checks = [it._replace(check=guard_check(it.check)) for it in rule.field_checks]
    rule.record_checks = [
        it._replace(check=guard_check(it.check), when=it.when and guard(it.when, False))
        for it in rule.record_checks
    ]


def _sound(problems: Iterable[Problem] | None, subject: Any) -> list[Problem]:
    """Return the problems. Raise if one lies outside the subject, or its repair leaves the line."""
    checked = list(problems or ())
    for field, span, message, repair, about, places, *_ in checked:
        line = subject.raw if isinstance(subject, Field) else subject.field(field.index).raw
        changes = repair.changes if repair and repair.changes is not LineChange.REMOVE else ()
        if field.raw != line or places or (repair and repair.at):
            raise ValueError("a problem must be about the field or record that was given")
        if isinstance(changes, LineChange) or (repair and not repair.changes):
            raise ValueError("a repair must change the field that was given")
        if not all(isinstance(it, Text) for it in (message, repair.title if repair else message)):
            raise TypeError("messages and titles must be `Text`")
        if not isinstance(about, str):
            raise TypeError("`about` must be a string")
        ends = [0, *(end for change in changes for end in change[0]), len(field.text)]
        if ends != sorted(ends) or not 0 <= span.start <= span.end <= len(field.text):
            raise ValueError("spans must lie in the field, in order")
        if any("\n" in text or "\r" in text for _, text in changes):
            raise ValueError("a repair must stay within its line")
    return checked


def _describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
