"""This module defines the types of a profile. `data/base/profile.toml` explains the keys."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.requirements import Requirement
from picalint.profiles.type_positions import type_positions

if TYPE_CHECKING:
    from picalint.profiles.avram.schema import Schema

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "…": "...", " ": None})


@lru_cache(maxsize=1024)
def fold(label: str) -> str:
    """Return one key for labels that differ only in case, blanks, a last colon, `…` or umlauts."""
    return unicodedata.normalize("NFC", label).lower().translate(_UMLAUTS).removesuffix(":")


@lru_cache(maxsize=1024)
def fold_carrier(carrier: str) -> str:
    return fold(carrier).translate(dict.fromkeys(map(ord, "-‐‑–—")))


class Label(NamedTuple):
    name: str
    tag: str
    meaning: Text = Text("", "")
    reciprocal: str = ""
    direction: str = ""
    marc: str = ""
    indicators: str = ""
    note: str = ""
    usual: bool = False
    link_only: bool = False
    target: str = ""
    forms: str = ""
    target_forms: str = ""
    continues: bool = False
    ends: bool = False
    starts: bool = False
    concurrent: bool = False
    own_number: bool = False
    numbered: bool = False
    replaces: tuple[str, ...] = ()
    old: tuple[str, ...] = ()
    mistakes: tuple[str, ...] = ()

    @property
    def has_conditions(self) -> bool:
        return bool(self.link_only or self.target or self.forms or self.numbered)


class LabelList(NamedTuple):
    """A label list holds the labels of one relationship field."""

    tag: str
    labels: dict[str, Label]
    marc: dict[str, str]
    """This gives the MARC 21 field for each direction, which is empty where a field has none."""
    indicators: str
    is_unnumbered: bool = False
    """The field names its target as a whole, without a volume."""
    is_for_reproductions: bool = False

    @property
    def is_directed(self) -> bool:
        return len(self.marc) > 1

    @property
    def is_retired(self) -> bool:
        return not self.marc


class Carrier(NamedTuple):
    name: str
    forms: str = ""
    usual: bool = False
    said_for: tuple[str, ...] = ()
    guess_for: tuple[str, ...] = ()
    tolerated: tuple[str, ...] = ()
    old: tuple[str, ...] = ()


class RecordTypes(NamedTuple):
    catalogue: str
    example: str
    shortest: int
    longest: int
    mark: str
    """Every type of the catalogue ends in this character. It is empty if there is none such."""
    only_after: dict[str, str]
    imported: str = "(?!)"
    """This regular expression fits the types of records that a machine loaded or converted."""

    def is_own(self, record_type: str) -> bool:
        """Return whether a type is unfilled or has this catalogue's mark, however faulty it is."""
        if self.mark in record_type[2:4] or record_type in ("", "++"):
            return True
        return record_type[-1].lower() == self.mark

    def is_valid(self, record_type: str) -> bool:
        """Return whether a type has a sound length, and a known character in each position."""
        return self.shortest <= len(record_type) <= self.longest and not self.misfit(record_type)

    def misfit(self, record_type: str) -> tuple[int, list[str]] | None:
        """Return the first position with a wrong character, and those that may stand there."""
        for place, position in enumerate(type_positions(self.catalogue)[: len(record_type)]):
            first = record_type[0]
            allowed = [it for it in position.meanings if first in self.only_after.get(it, first)]
            if record_type[place] not in allowed:
                return place, sorted(allowed)
        return None


class Words(NamedTuple):
    """These are the words that rules look for in notes and remarks."""

    date_words: frozenset[str]
    common_languages: dict[str, list[str]]
    more_languages: dict[str, list[str]]
    other_labels: tuple[str, ...]
    faulty_issn: str
    unknown_carrier: str
    digitised: str


class Guest(NamedTuple):
    """This says how a record of another catalogue is checked in a file of this one."""

    profile: str
    rules: tuple[str, ...] = ()
    """If there are any, only these rules run. Otherwise those of its own catalogue do."""
    shown_by: str = ""
    """This regular expression matches the start of a line that gives such a record away."""
    is_misplaced: bool = False
    """If so, it is a fault that the record stands in this file."""


class Recipe(NamedTuple):
    """A recipe is all that a profile is made from: a catalogue's name and a project's additions."""

    name: str
    extra_fields: tuple[str, ...] = ()
    extra_labels: tuple[tuple[str, tuple[str, ...]], ...] = ()
    extra_carriers: tuple[str, ...] = ()
    unicode_form: Literal["NFC", "NFD"] | None = None
    schema: "Schema | None" = None
    is_prescribed: bool = False
    """If so, the user named the catalogue, and it was not told from the file's content."""


@dataclass(frozen=True, eq=False, repr=False)
class Profile:
    """A profile holds the facts of one catalogue."""

    name: str
    title: Text
    recipe: Recipe
    rules: tuple[str, ...]
    excepted_rules: tuple[str, ...]
    link_space: str
    """Catalogues with the same link space share their IDNs, so links cross between them."""
    companions: tuple[str, ...]
    second_look: str
    fields: dict[str, FieldDefinition]
    """The keys are PICA3 tags. A field that only PICA+ has stands under its PICA+ tag."""
    plus_tags: dict[str, str]
    """This maps each PICA3 tag to one of PICA+, such as `021A`, `029F/01` or `209A/$x00`."""
    is_authority: bool
    requirements: tuple[Requirement, ...]
    rda_since: tuple[int, int, int]
    record_types: RecordTypes
    starts_holdings: Callable[[str], object]
    has_holdings_range: Callable[[str], object]
    foreign: Guest | None
    authority: Guest | None
    relationships: dict[str, LabelList]
    labels: dict[str, Label]
    has_open_lists: bool
    target_codes: tuple[str, ...]
    carriers: dict[str, Carrier]
    words: Words
    marc: dict[str, Any]

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle only the recipe, so that another process loads its own copy once."""
        from picalint.profiles.loader import profile_from

        return profile_from, (self.recipe,)

    def is_holdings(self, tag: str) -> bool:
        """Return whether a field belongs to the holdings, wherever in a record it stands."""
        definition = self.fields.get(tag)
        return bool((definition and definition.holdings) or self.has_holdings_range(tag))

    @cached_property
    def required(self) -> tuple[str, ...]:
        """These are the tags of the type and the title, which nearly every record has."""
        return tuple(self.tag_of[role] for role in ("type", "title") if role in self.tag_of)

    @cached_property
    def pica3_tags(self) -> dict[str, str]:
        """Map each PICA+ tag to its PICA3 tag, or to the first if several share it."""
        return {plus_tag: tag for tag, plus_tag in reversed(self.plus_tags.items())}

    @cached_property
    def tag_of(self) -> "TagsByRole":
        """Map each role to the first tag that has it, as in `profile.tag_of["title"]`."""
        return TagsByRole((it.role, it.tag) for it in reversed(self.fields.values()) if it.role)

    def tags_with(self, *roles: str) -> list[str]:
        if len(roles) == 1:
            return self._tags_by_role.get(roles[0], [])
        return [tag for role in roles for tag in self._tags_by_role.get(role, ())]

    @cached_property
    def _tags_by_role(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for tag, definition in self.fields.items():
            found.setdefault(definition.role, []).append(tag)
        return found

    @cached_property
    def single_tags(self) -> frozenset[str]:
        return frozenset(tag for tag, it in self.fields.items() if not it.repeats)

    @cached_property
    def reserved_targets(self) -> frozenset[str]:
        """Return the IDNs that have a label of their own, such as that of the portal ZEFYS."""
        return frozenset(label.target for label in self.labels.values() if label.target)

    def label_with_note(self, note: str) -> Label:
        return next(label for label in self.labels.values() if label.note == note)

    def usual_carrier(self, form: str) -> Carrier | None:
        for carrier in self.carriers.values():
            if carrier.usual and carrier.forms == form:
                return carrier
        return None


class TagsByRole(dict[str, str]):
    def __missing__(self, role: str) -> str:
        """Return a tag that no record has, so that rules need not ask whether a role exists."""
        return "none"
