"""The checks for one kind of record, arranged by tag, with their results for equal lines."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from picalint.engine.marks import Mark, marks_of
from picalint.engine.settings import Settings
from picalint.profiles.model import Profile
from picalint.reading.records import Context
from picalint.reading.relations import read_relation
from picalint.reading.summary import Meaning, meaning_of, target_of
from picalint.rules.rule import ANY_AUTHORITY_LINK, ANY_FIELD_WITH_A_LINK, Hook, Rule, Scope
from picalint.rules.upgrading import REL024
from picalint.syntax.fields import Field
from picalint.syntax.identifiers import is_idn

_CACHE_SIZE = 20_000


class FieldChecks(NamedTuple):
    hooks: list[Hook]
    is_sound: Callable[[str], object] | None
    """The quick test that spares all of them, if they share one."""


class Plan:
    def __init__(
        self, settings: Settings, profile: Profile, rules: Iterable[Rule], authority: bool = False
    ) -> None:
        self.settings = settings
        self.profile = profile
        hooks = [hook for rule in rules for hook in rule.hooks]
        self.line_hooks = _in_scope(hooks, Scope.LINE)
        self.text_hooks = _in_scope(hooks, Scope.TEXT) if settings.profile.unicode_form else []
        link = ANY_AUTHORITY_LINK if authority else ANY_FIELD_WITH_A_LINK
        link_hooks = [hook for hook in _in_scope(hooks, Scope.FIELD) if link in hook.tags]
        if authority:
            hooks = []
        self.relation_hooks = _in_scope(hooks, Scope.RELATION)
        self.relations_hooks = _in_scope(hooks, Scope.RELATIONS)
        self.record_hooks: dict[Callable[..., Any] | None, list[Hook]] = {}
        for hook in _in_scope(hooks, Scope.RECORD):
            self.record_hooks.setdefault(hook.condition, []).append(hook)
        by_tag: dict[str, list[Hook]] = {}
        for hook in _in_scope(hooks, Scope.FIELD):
            for tag in set(hook.tags) - {ANY_AUTHORITY_LINK, ANY_FIELD_WITH_A_LINK}:
                by_tag.setdefault(tag, []).append(hook)
        self.by_tag = {tag: _checks(found) for tag, found in by_tag.items()}
        self.with_link = {tag: _checks(found + link_hooks) for tag, found in by_tag.items()}
        self.only_link = _checks(link_hooks)
        self.watched = frozenset(by_tag).union(() if authority else profile.relationships)
        self.fields: dict[str, list[Mark]] = {}
        """What the field checks gave, by line."""
        self._relations: dict[object, tuple[str, Meaning, list[Mark]]] = {}
        self._reserved = {label.target for label in profile.labels.values()}

    def check_field(self, line: str, hooks: list[Hook]) -> list[Mark]:
        field = Field(line)
        marks = [] if field.is_empty else self.run(hooks, field, self.profile)
        if len(self.fields) > _CACHE_SIZE:
            self.fields.clear()
        self.fields[line] = marks
        return marks

    def check_relation(self, line: str, context: Context) -> tuple[str, Meaning, list[Mark]] | None:
        """Target, meaning and marks of a relationship field; none if it is empty.

        Most fields differ only in their link and its expansion, so one result serves them all.
        """
        head, _, rest = line.partition("!")
        idn, closed, expansion = rest.partition("!")
        key = None
        if closed and is_idn(idn) and idn not in self._reserved and line[-1] != "}":
            start = expansion[:1]
            if (start in "-" or (start.isascii() and start.isalpha())) and not head[-1:].isdigit():
                key = (head, len(idn), context)
                if known := self._relations.get(key):
                    return idn, known[1], known[2]
                line = f"{head}!{idn}!"
        if not key and (known := self._relations.get((line, context))):
            return known
        field = Field(line)
        if field.is_empty:
            return None
        relation = read_relation(field, self.profile, context)
        hooks = [it for it in self.relation_hooks if not it.tags or field.tag in it.tags]
        if relation.is_old_practice or relation.spec.is_retired:
            hooks = [it for it in hooks if it.rule.family != "REL" or it.rule is REL024]
        result = target_of(relation), meaning_of(relation), self.run(hooks, relation)
        if len(self._relations) > _CACHE_SIZE:
            self._relations.clear()
        if not key or result[0] == idn:
            self._relations[key or (line, context)] = result
        return result

    def run(self, hooks: list[Hook], *arguments: object) -> list[Mark]:
        marks = []
        for hook in hooks:
            if problems := list(hook.check(*arguments)):
                marks += marks_of(hook.rule, problems, self.settings)
        return marks


def _in_scope(hooks: list[Hook], scope: Scope) -> list[Hook]:
    return [hook for hook in hooks if hook.scope is scope]


def _checks(hooks: list[Hook]) -> FieldChecks:
    conditions = {hook.condition for hook in hooks}
    if not hooks:
        return FieldChecks(hooks, lambda content: True)
    return FieldChecks(hooks, conditions.pop() if len(conditions) == 1 else None)
