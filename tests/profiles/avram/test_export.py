"""`picalint schema` prints valid Avram, which gives the catalogue's own findings when loaded."""

import json
import random

import jsonschema
import pytest

from picalint import check_text
from picalint.formats.line_formats import LINE_FORMATS
from picalint.profiles.avram.schema import read_schema
from picalint.profiles.loader import PROFILE_NAMES, load_profile, profile_from
from picalint.profiles.model import Recipe
from tests.engine.test_shortcuts import line_for


def only(*required, **properties):
    schema = {"type": "object", "properties": properties, "required": list(required)}
    return schema | {"additionalProperties": False}


def each(key_pattern, value):
    schema = {"type": "object", "patternProperties": {key_pattern: value}}
    return schema | {"additionalProperties": False}


def text(pattern="."):
    return {"type": "string", "pattern": pattern}


# This is what Avram's metaschema (avram-schema.json in gbv/avram-js) demands of the keys that are
# printed, with the specification's limits for the family `pica`. No other key is let through.
SWITCH = {"type": "boolean"}
SUBFIELD = only(
    code=text("^.$"),
    label=text(),
    pica3=text(""),
    repeatable=SWITCH,
    required=SWITCH,
    pattern=text(),
    codes=text(),
)
FIELD = only(
    tag=text("^[012][0-9]{2}[A-Z@]$"),
    occurrence=text("^[0-9]{2}(-[0-9]{2})?$"),
    counter=text("^[0-9]+(-[0-9]+)?$"),
    pica3=text(),
    label=text(),
    repeatable=SWITCH,
    required=SWITCH,
    subfields=each("^.$", SUBFIELD),
)
RANGE = "[0-9]{2}(-[0-9]{2})?"
METASCHEMA = only(
    "fields",
    title=text(),
    family=text("^pica$"),
    language=text("^[a-z]{2}$"),
    fields=each(rf"^([01]...(/{RANGE})?|2...(/\$x{RANGE})?)$", FIELD),
    codelists=each(".", only("codes", codes=each(".", only(label=text())))),
    **{"$schema": text("^https://")},
)


def facts(definition):
    """Return all that a definition says, but for the first tags of its range."""
    names = ("name", "role", "repeats", "script", "system", "retired", "holdings", "forms")
    own = (definition.restricted, definition.has_own_subfields)
    return [getattr(definition, name) for name in names], own, list(definition.subfields.items())


def faulty_records(profile, format):
    """Return records with some fields of every kind, half of them with a typo."""
    chance = random.Random(1)
    type_field = profile.fields[profile.tag_of["type"]]
    head = format.own_tag(type_field.tag, profile) + " "
    head += format.write(type_field.subfields["0"], profile.record_types.example)
    tags = sorted({it.tag for it in profile.fields.values() if it.subfields and not it.holdings})
    records = [
        [head, *(line_for(tag, profile, format, chance) for _ in range(2))]
        for tag in chance.sample(tags, 60)
    ]
    if not profile.is_authority and not format.is_plus:
        for tag in ("4801", "7100", "7101", "7120", "7800") * 3:
            lines = (line_for(tag, profile, format, chance) for _ in range(2))
            records.append([head, "E001 05-09-18 : z", *lines])
    return "\n\n".join("\n".join(lines) for lines in records)


@pytest.mark.parametrize("catalogue", PROFILE_NAMES)
def test_it_is_valid_and_gives_the_same_findings(folder, catalogue):
    lang = "de" if catalogue == "zdb" else "en"
    printed = folder.run("schema", "--profile", catalogue, "--lang", lang).out
    jsonschema.validate(json.loads(printed), METASCHEMA)
    path = str(folder.write("house.json", printed))
    assert read_schema(path).note is None

    profile = load_profile(catalogue)
    loaded = profile_from(Recipe(catalogue, schema=read_schema(path), is_prescribed=True))
    assert loaded.plus_tags == profile.plus_tags
    assert set(loaded.requirements) == set(profile.requirements)
    assert [
        tag for tag, it in profile.fields.items() if facts(it) != facts(loaded.fields[tag])
    ] == []

    config = {"profile": catalogue, "ignore": ["LNK"]}
    for format in (LINE_FORMATS["pica3"], LINE_FORMATS["pica-plain"]):
        records = faulty_records(profile, format)
        own, with_schema = (
            [(it.source, it.column, it.code, it.message) for it in check_text(records, config=keys)]
            for keys in (config, config | {"schema": path})
        )
        assert len({code for _, _, code, _ in own}) > 5
        assert with_schema == own


def test_the_configuration_chooses_the_catalogue_and_a_file_gets_utf_8(project):
    project.write("picalint.toml", 'profile = "gnd"')
    assert project.run("schema", "--lang", "de", "-o", "house.json").returncode == 0
    assert json.loads(project.read("house.json"))["fields"]["028A"]["pica3"] == "100"
    assert "ö" in project.read("house.json")
