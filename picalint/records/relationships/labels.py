"""This module tells whether the label of a relationship field is current, and what it means."""

import re
from enum import Enum
from functools import cache
from typing import NamedTuple

from picalint.profiles.model import Label, LabelList, Profile, fold, fold_carrier
from picalint.records.relationships.languages import language_meant
from picalint.similar import nearest

_OLD_LANGUAGE_EDITION = re.compile(r"([^\W\d]+\.?) ?Ausg\.(?: ?u\. ?d\. ?T\.)? ?:?", re.IGNORECASE)
_UNDER_THE_TITLE = "u.d.t."
_TOWARDS_SOURCE = ("aus", "von", "vom", "zu", "zum", "zur", "für", "des", "der", "nach")
_AWAY_FROM_SOURCE = ("als", "durch", "in", "im", "ins", "mit")


class Standing(Enum):
    """This says how a typed label relates to the list of its field."""

    CURRENT = "current"
    MISSING = "missing"
    MISSPELT = "misspelt"
    REPLACED = "replaced"
    OLD = "old"
    OTHER_FIELD = "other field"
    UNKNOWN = "unknown"


class Verdict(NamedTuple):
    """This is what a typed label is taken to be."""

    standing: Standing
    meant: Label | None
    """This is the label itself if it is current, or else the one that the wording stands for."""
    note: str = ""
    """This is the carrier or language that old wording holds, as `Online-Ausg.` does."""


def judge_label(typed: str, direction: str, label_list: LabelList, profile: Profile) -> Verdict:
    """Look up a typed label among those of its field, then among all known wordings."""
    if label := label_list.labels.get(typed):
        return Verdict(Standing.CURRENT, label)
    if not typed:
        usual = (
            it for it in label_list.labels.values() if it.usual and it.direction in ("", direction)
        )
        return Verdict(Standing.MISSING, next(usual, None))
    folded = fold(typed)
    for label in label_list.labels.values():
        if folded == fold(label.name):
            return Verdict(Standing.MISSPELT, label)
    known = _known_wordings(profile)
    old = known.get(fold_carrier(folded.removesuffix(_UNDER_THE_TITLE)))
    if verdict := old if old and old.standing is Standing.OLD else known.get(folded):
        return verdict
    edition = _OLD_LANGUAGE_EDITION.fullmatch(typed[:80])
    if edition and (language := language_meant(edition[1], profile)):
        return Verdict(Standing.OLD, profile.label_with_note("language"), language)
    return Verdict(Standing.UNKNOWN, None)


@cache
def _known_wordings(profile: Profile) -> dict[str, Verdict]:
    """Return what each known wording means in a field that doesn't have it as a label."""
    known: dict[str, Verdict] = {}
    for carrier in filter(lambda it: it.forms, profile.carriers.values()):
        verdict = Verdict(Standing.OLD, profile.label_with_note("carrier"), carrier.name)
        known |= dict.fromkeys((carrier.name, *carrier.old), verdict)
    for label in profile.labels.values():
        known |= dict.fromkeys(label.old, Verdict(Standing.OLD, label))
        known |= dict.fromkeys(label.replaces, Verdict(Standing.REPLACED, label))
        known[label.name] = Verdict(Standing.OTHER_FIELD, label)
    return {fold_carrier(wording): verdict for wording, verdict in known.items()}


def nearest_label(typed: str, direction: str, label_list: LabelList, guess: bool) -> Label | None:
    """Return the label most like a word. Without `guess`, it must be only a few letters away."""
    labels = [it for it in label_list.labels.values() if it.direction in ("", direction)]
    by_word = {
        word: label
        for label in labels or label_list.labels.values()
        for word in (label.name, *label.mistakes, *label.replaces)
    }
    word = nearest(typed, by_word, within=3)
    if not word and guess:
        begins = [word for word in by_word if typed.startswith(word)]
        same_start = [word for word in by_word if word[:6].lower() == typed[:6].lower()]
        word = max(begins, key=len) if begins else nearest(typed, same_start or by_word)
    return by_word[word] if word else None


def points_back(typed: str, label: str) -> bool | None:
    """Return whether a wording names its target as the source, as `von` does; None if unsure."""
    last = typed.lower().removesuffix(":").rpartition(" ")[2]
    if last in _TOWARDS_SOURCE:
        return True
    is_bare = fold(typed) in (fold(label), fold(label.rpartition(" ")[0]))
    return False if last in _AWAY_FROM_SOURCE or is_bare else None
