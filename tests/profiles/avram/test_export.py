"""`picalint schema` prints valid Avram, which gives the catalogue's own findings when loaded."""

import json
import random

import jsonschema
import pytest

from picalint import check_text
from picalint.formats.lines import LINE_FORMATS
from picalint.profiles.avram.schema import read_schema
from picalint.profiles.loader import PROFILE_NAMES, load_profile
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


@pytest.mark.parametrize("catalogue", PROFILE_NAMES)
def test_it_is_valid_and_gives_the_same_findings(folder, catalogue):
    lang = "de" if catalogue == "zdb" else "en"
    printed = folder.run("schema", "--profile", catalogue, "--lang", lang).out
    jsonschema.validate(json.loads(printed), METASCHEMA)
    path = str(folder.write("house.json", printed))
    assert read_schema(path).note is None

    profile, chance = load_profile(catalogue), random.Random(1)
    tags = sorted({it.tag for it in profile.fields.values() if it.subfields and it.role != "type"})
    tags = [tag for tag in tags if not profile.is_holdings(tag)]
    for format in (LINE_FORMATS["pica3"], LINE_FORMATS["pica-plain"]):
        type_tag = profile.tag_of["type"]
        type_subfield = profile.fields[type_tag].subfields["0"]
        head = format.own_tag(type_tag, profile) + " "
        head += format.write(type_subfield, profile.record_types.example)
        lines = ([line_for(tag, profile, format, chance) for _ in range(2)] for tag in tags)
        records = "\n\n".join("\n".join([head, *pair]) for pair in lines)
        config = {"profile": catalogue, "ignore": ["LNK"]}
        own, loaded = (
            [(it.source, it.column, it.code, it.message) for it in check_text(records, config=keys)]
            for keys in (config, config | {"schema": path})
        )
        assert len({code for _, _, code, _ in own}) > 8
        assert loaded == own


def test_the_configuration_chooses_the_catalogue_and_a_file_gets_utf_8(project):
    project.write("picalint.toml", 'profile = "gnd"')
    assert project.run("schema", "--lang", "de", "-o", "house.json").returncode == 0
    assert json.loads(project.read("house.json"))["fields"]["028A"]["pica3"] == "100"
    assert "ö" in project.read("house.json")
