import json

import pytest

from tests.support import HEAD

FIELDS = {
    "002@": {"pica3": "0500", "required": True, "subfields": {"0": {"pica3": ""}}},
    "021A": {"pica3": "4000", "subfields": {"a": {"pica3": ""}, "d": {"pica3": "_:_"}}},
    "047Z/01-02": {
        "pica3": "6701-6702",
        "label": "Standort",
        "repeatable": True,
        "subfields": {
            "a": {"pica3": "", "required": True, "codes": {"MAG": "Magazin", "BÜ": {}}},
            "b": {"pica3": "|...|", "codes": "floors"},
            "n": {"pica3": "$n", "repeatable": True, "pattern": "^[0-9]+$"},
            "u": {"codes": "https://example.org/codes"},
        },
    },
}
SOUND = "0500 Xy\n4000 Knoten : eine Einführung\n6702 |1|MAG$n1$n2$ux\n"


def use(project, fields=FIELDS, config=""):
    schema = {"family": "pica", "fields": fields, "codelists": {"floors": {"codes": {"1": {}}}}}
    project.write("house.json", json.dumps(schema))
    project.write("picalint.toml", f'schema = "house.json"\n{config}')


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", []),
        ("MAG", "BU\u0308", []),
        ("0500 Xy\n", "", ["REC001"]),
        ("4000 Knoten : eine Einführung\n", "", []),
        ("6702", "4000 Zwei\n6702", ["REC003"]),
        ("6702", "6703", ["REC005"]),
        ("6702", "4030", ["REC005"]),
        ("$ux", "$qx", ["FLD001"]),
        ("$ux", "$ux$uy", ["FLD002"]),
        ("MAG", "", ["FLD003"]),
        ("MAG", "LS", ["FLD004"]),
        ("|1|", "|2|", ["FLD004"]),
        ("$n2", "$nzwei", ["FLD006"]),
    ],
)
def test_the_schema_drives_the_field_rules(project, old, new, expected):
    use(project)
    project.write("sub/a.pica3", SOUND.replace(old, new))
    assert project.codes(cwd="sub") == expected


def test_convert_uses_its_tags_and_markers(project):
    use(project)
    project.write("a.pica3", SOUND)
    plain = project.run("convert", "a.pica3", "--to", "pica-plain").out
    assert plain == "002@ $0Xy\n021A $aKnoten$deine Einführung\n047Z/02 $b1$aMAG$n1$n2$ux\n"
    assert project.run("convert", "-", "--to", "pica3", stdin=plain).out == SOUND
    assert project.codes("-", stdin=plain.replace("$n1", "$nx")) == ["FLD006"]


@pytest.mark.parametrize(
    ("plus_tag", "markers", "typed", "stored"),
    [
        ("007G", {"i": ":_", "0": ""}, "2240 GBV: 123", "$iGBV$0123"),
        ("036M", {"X": "#.#", "a": ""}, "4120 #12#Knoten", "$X12$aKnoten"),
        ("001U", {"0": "00K"}, "000K utf8", "$0utf8"),
    ],
)
def test_a_loosely_written_marker_is_the_catalogues(project, plus_tag, markers, typed, stored):
    subfields = {code: {"pica3": it} for code, it in markers.items()}
    use(project, {plus_tag: {"pica3": typed[:4], "subfields": subfields}}, 'profile = "k10plus"')
    plain = project.run("convert", "-", "--to", "pica-plain", stdin=typed).out
    assert plain == f"{plus_tag} {stored}\n"
    assert project.run("convert", "-", "--to", "pica3", stdin=plain).out == f"{typed}\n"


def test_convert_names_the_schema_that_lacks_a_field(project):
    use(project)
    result = project.run("convert", "-", "--to", "pica3", stdin="002@ $0Xy\n033A $pKiel\n")
    assert (result.returncode, "house.json has no PICA3 tag" in result.err) == (1, True)


def test_workers_read_it_too(project):
    use(project)
    project.write("a.pica3", "\n".join([SOUND] * 60_000 + [SOUND.replace("$n1", "$nx")]))
    result = project.call("picalint", "check", "--jobs", "2", "--output-format", "json")
    assert [it["code"] for it in json.loads(result.out)] == ["FLD006"]


def test_a_known_catalogue_keeps_its_rules_and_authority_files_their_fields(project):
    use(project, FIELDS | {"010@": {"pica3": "1500", "label": "Sprachen"}})
    project.write("a.pica3", HEAD + "1500 /1deu\n")
    project.write("b.pica3", "005 Tp1\n100 Muster, Erika\n")
    assert project.codes() == ["REC007"]
    assert "GND (1 file), ZDB + house.json (1 file)" in project.run("check").out


def test_its_codes_go_before_the_catalogues(project):
    languages = {"pica3": "1500", "subfields": {"a": {"pica3": "/1", "codes": {"deu": {}}}}}
    use(project, FIELDS | {"010@": languages})
    assert project.codes("-", stdin=HEAD + "1500 /1deu\n") == []
    assert project.codes("-", stdin=HEAD + "1500 /1ger\n") == ["FLD004"]


def test_its_record_types_go_before_the_catalogues(project):
    types = {"pica3": "0500", "subfields": {"0": {"pica3": "", "pattern": "^[AQ]..z$"}}}
    use(project, FIELDS | {"002@": types})
    assert project.codes("-", stdin=HEAD.replace("A", "Q")) == []
    assert project.codes("-", stdin=HEAD.replace("A", "O")) == ["FLD006"]


def test_extra_fields_may_be_named_as_in_pica_plus(project):
    use(project, config='extra-fields = ["045Q/02"]')
    assert project.codes("-", stdin="002@ $0Xy\n045Q/02 $ax\n045Q/03 $ax\n") == ["REC005"]


LONG_PATTERNS = {
    f"0{n}A": {"subfields": {"a": {"pattern": f"[{n}]" * 2400}}} for n in range(10, 40)
}


def subfield(**keys):
    return json.dumps({"fields": {"021A": {"subfields": {"a": keys}}}})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{\n"fields": }', "no valid JSON at line 2, column 11"),
        ("[]", "no Avram schema"),
        ('{"fields": ["021A"]}', "at `fields`: must be an object"),
        ('{"fields": {"245": {}}}', "at `fields > 245`: is no PICA+ tag"),
        ('{"family": "marc", "fields": {"245": {}}}', "at `family`: must be `pica`"),
        ('{"fields": {"021A": {}, "021A": {}}}', "`021A` stands twice"),
        ('{"title": "Bücher"}'.encode("cp1252"), "UTF-8"),
        ("[" * 1_000_000, "nested too deeply"),
        (" " * 10_000_001, "limit of 10 MB"),
        (json.dumps({"fields": {f"0{n}A/001-999": {} for n in range(10, 99)}}), "limit of 20000"),
        (subfield(repeatable="yes"), "021A > subfields > a > repeatable`: must be `true`"),
        (subfield(pica3="\n"), "a > pica3`: is no marker"),
        (subfield(codes=["a"]), "a > codes`: must be an object"),
        (subfield(pattern="(a"), "a > pattern`: `(a` is no valid regular expression"),
        (subfield(pattern="^(a+)+$"), "a > pattern`: the pattern `^(a+)+$` can be very slow"),
        (subfield(codes=dict.fromkeys(range(50_001), "")), "a > codes`: there are more than"),
        (json.dumps({"fields": LONG_PATTERNS}), "030A > subfields > a > pattern`: with this"),
    ],
    ids=range(17),
)
def test_a_bad_schema_is_an_error_that_names_the_place(project, content, message):
    use(project)
    project.write("house.json", content)
    project.write("a.pica3", SOUND)
    result = project.run("check")
    assert result.returncode == 2
    assert "house.json: " in result.err
    assert message in result.err


def test_a_missing_schema_is_named(project):
    project.write("picalint.toml", 'schema = "house.json"')
    assert "house.json: can't be read" in project.run("check", "-", stdin=SOUND).err
