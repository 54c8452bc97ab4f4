"""Judging the label of a relationship field."""

import re
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from picalint.profiles.model import Label, Profile, RelationshipSpec, fold, fold_carrier
from picalint.reading.languages import language_meant
from picalint.similar import nearest

_OLD_LANGUAGE_EDITION = re.compile(r"([^\W\d]+\.?) ?Ausg\.(?: ?u\. ?d\. ?T\.)? ?:?", re.IGNORECASE)
_UNDER_THE_TITLE = "u.d.t."


class Standing(Enum):
    CURRENT = "current"
    MISSING = "missing"
    MISSPELT = "misspelt"
    REPLACED = "replaced"
    OLD = "old"
    OTHER_FIELD = "other field"
    UNKNOWN = "unknown"


class Verdict(NamedTuple):
    standing: Standing
    meant: Label | None
    """The label itself if it is current; else the one that is most likely right."""
    note: str = ""
    """The carrier or language that old wording holds."""


def judge_label(typed: str, direction: str, spec: RelationshipSpec, profile: Profile) -> Verdict:
    if label := spec.labels.get(typed):
        return Verdict(Standing.CURRENT, label)
    fitting = [it for it in spec.labels.values() if it.direction in ("", direction)]
    if not typed:
        return Verdict(Standing.MISSING, next((it for it in fitting if it.usual), None))
    folded = fold(typed)
    for label in spec.labels.values():
        if folded == fold(label.name):
            return Verdict(Standing.MISSPELT, label)
    for label in profile.labels.values():
        if folded == fold(label.name):
            return Verdict(Standing.OTHER_FIELD, label)
        if folded in map(fold, label.replaces):
            return Verdict(Standing.REPLACED, label)
    if old := _old_wording(typed, profile):
        return old
    return Verdict(Standing.UNKNOWN, _nearest_label(typed, fitting or spec.labels.values()))


def _old_wording(typed: str, profile: Profile) -> Verdict | None:
    folded = fold(typed).removesuffix(_UNDER_THE_TITLE)
    for label in profile.labels.values():
        if folded in map(fold, label.old):
            return Verdict(Standing.OLD, label)
    for carrier in profile.carriers.values():
        if fold_carrier(folded) in map(fold_carrier, (carrier.name, *carrier.old)):
            return Verdict(Standing.OLD, profile.label_with_note("carrier"), carrier.name)
    edition = _OLD_LANGUAGE_EDITION.fullmatch(typed[:80])
    if edition and (language := language_meant(edition[1], profile)):
        return Verdict(Standing.OLD, profile.label_with_note("language"), language)
    return None


def _nearest_label(typed: str, labels: Iterable[Label]) -> Label | None:
    by_word = {word: it for it in labels for word in (it.name, *it.slips, *it.replaces)}
    begins = [word for word in by_word if typed.startswith(word)]
    same_start = (
        [max(begins, key=len)]
        if begins
        else [word for word in by_word if word[:6].lower() == typed[:6].lower()]
    )
    word = nearest(typed, by_word, within=3) or nearest(typed, same_start or by_word)
    return by_word[word] if word else None
