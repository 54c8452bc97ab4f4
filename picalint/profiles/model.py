"""The types that a profile is loaded into. `data/zdb.toml` explains each attribute."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

from picalint.messages import Text

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "…": "...", " ": None})


@lru_cache(maxsize=1024)
def fold(label: str) -> str:
    """The same for labels that differ only in case, blanks, a final colon, `…` or ae/oe/ue."""
    return unicodedata.normalize("NFC", label).lower().translate(_UMLAUTS).removesuffix(":")


@lru_cache(maxsize=1024)
def fold_carrier(carrier: str) -> str:
    return re.sub("[-‐‑–—]", "", fold(carrier))


class FieldSpec(NamedTuple):
    tag: str
    pica_plus: str
    repeats: bool
    retired: bool
    name: str


class Subfield(NamedTuple):
    code: str
    name: Text
    repeats: bool
    marc: str
    marc_separator: str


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
    continues: bool = False
    numbered: bool = False
    replaces: tuple[str, ...] = ()
    old: tuple[str, ...] = ()
    slips: tuple[str, ...] = ()


class RelationshipSpec(NamedTuple):
    tag: str
    subfields: str
    labels: dict[str, Label]
    marc: dict[str, str]
    """The MARC 21 field by direction; under the empty direction where the field has none."""
    indicators: str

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
    old: tuple[str, ...] = ()


class RecordTypes(NamedTuple):
    form: str
    kind: str
    kind_after_form: dict[str, str]
    status: str
    catalogue: str

    def is_own(self, record_type: str) -> bool:
        """Whether a 0500 is of this catalogue, however faulty its other positions, or unfilled."""
        if self.catalogue in record_type[2:4] or record_type in ("", "++"):
            return True
        return record_type[-1].lower() == self.catalogue


class Profile(NamedTuple):
    name: str
    rules: tuple[str, ...]
    foreign_profile: str
    foreign_rules: tuple[str, ...]
    open_lists: bool
    direction_notation: str
    issn_end: str
    rda_since: tuple[int, int, int]
    required: tuple[str, ...]
    required_by_rda: tuple[str, ...]
    coded_tags: tuple[str, ...]
    marc_tags: dict[str, str]
    """Of the exported fields that are no relationships."""
    frequencies: str
    date_words: frozenset[str]
    faulty_issn_remark: str
    unknown_carrier_remark: str
    record_types: RecordTypes
    fields: dict[str, FieldSpec]
    tags: frozenset[str]
    single_tags: frozenset[str]
    retired_tags: frozenset[str]
    subfields: dict[str, Subfield]
    relationships: dict[str, RelationshipSpec]
    labels: dict[str, Label]
    other_labels: tuple[str, ...]
    carriers: dict[str, Carrier]
    common_languages: dict[str, list[str]]
    more_languages: dict[str, list[str]]
    unicode_form: Literal["NFC", "NFD"] | None = None

    def direction_code(self, direction: str) -> str:
        """As it is typed: `f#` or `|f|`. Empty for no direction."""
        return self.direction_notation.format(direction) if direction else ""

    def label_with_note(self, note: str) -> Label:
        return next(label for label in self.labels.values() if label.note == note)

    def usual_carrier(self, form: str) -> Carrier | None:
        for carrier in self.carriers.values():
            if carrier.usual and carrier.forms == form:
                return carrier
        return None
