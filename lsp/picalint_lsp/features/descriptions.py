"""This module describes codes, labels and records in words, for hover and completion."""

from functools import lru_cache

from picalint.collection.summary import Summary
from picalint.messages import Text, printable
from picalint.profiles import codes
from picalint.profiles.definitions import Code, SubfieldDefinition
from picalint.profiles.model import Label, Profile
from picalint.records.field import Format
from picalint.records.relationships.relationship import write_head

_RECIPROCAL = Text("Reciprocal: {field}", "Gegenstück: {field}")
_NO_RECIPROCAL = Text("No reciprocal", "Kein Gegenstück")
_NO_TITLE = Text("(no title)", "(ohne Titel)")


def codes_of(definition: SubfieldDefinition, profile: Profile) -> dict[str, Code]:
    """Return the codes that the subfield takes, which are none for free text."""
    if definition.codes:
        return dict(definition.codes.codes)
    if definition.role == "country":
        return dict(codes.code_list(profile.name, "countries").codes)
    return _languages(profile) if definition.role == "language" else {}


@lru_cache(maxsize=8)
def _languages(profile: Profile) -> dict[str, Code]:
    """Return the languages as codes, the common ones first."""
    ranks = {name: rank for rank, name in enumerate(profile.words.common_languages)}
    ordered = sorted(
        codes.languages().values(),
        key=lambda it: min((ranks.get(name, len(ranks)) for name in it.german), default=len(ranks)),
    )
    return {
        it.code: Code(it.code, tuple(map(str.capitalize, it.german)), it.english) for it in ordered
    }


def meaning_of(code: Code, lang: str) -> str:
    german = code.terms[0] if code.terms else ""
    return Text(code.english or german, german or code.english).get(lang)


def marker_of(definition: SubfieldDefinition, format: Format) -> str:
    """Return the marker as help pages show it, such as `$n`, `/1` or `!…!`, or else nothing."""
    return format.write(definition, "…").removesuffix("…")


def reciprocal_of(label: Label, profile: Profile, format: Format, lang: str) -> str:
    if not label.reciprocal:
        return _NO_RECIPROCAL.get(lang)
    other = profile.labels[label.reciprocal]
    field = f"{format.own_tag(other.tag, profile)} {write_head(other, '', profile, format)}"
    return _RECIPROCAL.format(field=field).get(lang)


def name_of(record: Summary, lang: str) -> str:
    """Return the title proper, or the whole preferred name of an authority record."""
    name = record.title
    for field in record.record.fields_with("name"):
        name = ", ".join(it.value for it in field.subfields if it.code != "v").replace("@", "")
    return printable(name).strip() or record.idn or _NO_TITLE.get(lang)
