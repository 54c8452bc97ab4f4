"""`--diff --output-format pica-patch`, held against `--fix` and the specification's algorithm."""

import gzip
import json
import re
import tempfile
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from picalint.formats import chunks
from picalint.run import scanning
from tests.support import A, B, C, Folder, idn, needs, record

PATCH = ("check", "--diff", "--output-format", "pica-patch")
FAULTY = f"0100 {A}\n0500 Abxz\n4000 Ebbe\n4241 Beilage zu!{B}!\n"
ITS_PATCH = f"  003@ $0{A}\n- 039B $aBeilage zu$9{B}\n+ 039B $aSupplement zu$9{B}\n"
FIELDS = [
    "1500 /1deu", "1700 /1xa-de", "2010 3000-005x*", "4025 ", "4201 Preis 5 $$", "0600 sm,mm",
    "4212 Der@ Bote", "4241 Beilage zu!{}!", "4241 supplement zu!{}!--Abxz--: Für Kiel",
    "4242 Supplement!{}!", "4242 Supplement!{}!", "4242 Beil.!{}!", "4244 Fortsetzung von!{}!",
    "4243 Erscheint auch als!{}!$nOnlineausgabe,2010 – 2014", "4249 Nachtrag zu$tFlut",
    "4241 Supplement!{}!", "4248 Parallele Sprachausgabe$nDänisch!{}!",
]  # fmt: skip


def records_of(plain):
    """Returns each record's fields by its IDN. To a patch, a record is a set of fields."""
    records = [set(text.splitlines()) for text in plain.split("\n\n")]
    return {next(it for it in fields if it.startswith("003@")): fields for fields in records}


def applied(patches, plain):
    records = records_of(plain)
    for patch in patches.split("\n\n") if patches else ():
        lines = [(line[0], line[2:]) for line in patch.splitlines()]
        assert lines == sorted(lines, key=lambda it: (it[1].split()[0], " -+".index(it[0])))
        assert all(re.fullmatch(r"0\d\d[A-Z@](/(?!00)\d\d)? \$.+", field) for _, field in lines)
        (idn,) = [field for mark, field in lines if mark == " "]
        assert {field for mark, field in lines if mark in " -"} <= records[idn]
        records[idn] -= {field for mark, field in lines if mark == "-"}
        records[idn] |= {field for mark, field in lines if mark == "+"}
    return records


@st.composite
def collections(draw):
    records = []
    for own in (A, B, C):
        targets = st.sampled_from([it for it in (A, B, C) if it != own])
        fields = draw(st.lists(st.sampled_from(FIELDS), max_size=4))
        lines = [f"0100 {own}", "0500 Abxz", "4000 Seewind"]
        lines += [field.format(draw(targets)) for field in fields]
        records.append("".join(f"{line}\n" for line in sorted(lines, key=lambda it: it[:4])))
    return "\n".join(records)


@settings(max_examples=20, phases=[Phase.generate])
@given(
    pica3=collections(),
    format=st.sampled_from(["pica3", "pica-plain", "pica-normalized", "pica-xml", "pica-json"]),
    options=st.sampled_from([(), ("--unsafe-fixes",), ("--unsafe-fixes", "--ignore", "REL003")]),
)
def test_applying_the_patches_gives_what_fix_gives(pica3, format, options):
    with tempfile.TemporaryDirectory() as name:
        folder = Folder(Path(name))

        def converted(text, target):
            return folder.run("convert", "-", "--to", target, stdin=text).out

        plain = converted(pica3, "pica-plain")
        patches = folder.run(*PATCH, "-", *options, stdin=converted(pica3, format))
        fixable = pica3 if format == "pica3" else plain
        fixed = folder.run("check", "--fix", "-", *options, stdin=fixable).out
        expected = records_of(converted(fixed, "pica-plain"))
    assert "no patch" not in patches.err
    assert applied(patches.out, plain) == expected


@pytest.mark.parametrize("format", ["pica3", "pica-plain", "pica-binary", "pica-import"])
def test_a_packed_file_of_any_format_is_patched_and_left_as_it_is(project, format):
    packed = gzip.compress(project.run("convert", "-", "--to", format, stdin=FAULTY).stdout)
    path = project.write("a.dat.gz", packed)
    result = project.run(*PATCH, "a.dat.gz")
    assert (result.returncode, result.out, path.read_bytes()) == (1, ITS_PATCH, packed)
    assert result.err == "Patches for 1 record; after all fixes, 0 findings would remain.\n"


@needs("node")
def test_pica_data_reads_it(folder):
    patch = folder.run(*PATCH, "-", stdin=FAULTY.replace(f"!{B}!", "$t5 $$ pro Heft")).stdout
    script = Path(__file__).parent / "independent" / "read.js"
    result = folder.call("node", script, "patch-plain", stdin=patch)
    assert json.loads(result.out) == [
        [
            ["003@", "", "0", A, " "],
            ["039B", "", "a", "Beilage zu", "t", "5 $ pro Heft", "-"],
            ["039B", "", "a", "Supplement zu", "t", "5 $ pro Heft", "+"],
        ]
    ]


@pytest.mark.parametrize("most_in_memory", [0, scanning.MOST_BYTES_IN_MEMORY])
def test_a_link_back_goes_to_the_other_record_if_that_is_checked(
    project, monkeypatch, most_in_memory
):
    monkeypatch.setattr(scanning, "MOST_BYTES_IN_MEMORY", most_in_memory)
    project.write("a.pica3", FAULTY)
    project.write("b.dat", f"002@ \x1f0Abxz\x1e003@ \x1f0{B}\x1e021A \x1faFlut\x1e\n")
    link_back = f"\n  003@ $0{B}\n+ 039C $aSupplement$9{A}\n"
    assert project.run(*PATCH, "--unsafe-fixes").out == ITS_PATCH + link_back
    assert project.run(*PATCH, "--unsafe-fixes", "a.pica3").out == ITS_PATCH


def test_records_in_many_chunks_keep_their_own_fixes(project, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_SIZE", 100)
    numbers = [idn(number) for number in range(1, 30)]
    doubles = "4242 Supplement$tEbbe\n" * 2
    project.write("a.pica3", "\n".join(record(it, "1500 /1deu") + doubles for it in numbers))
    double = "- 039C $aSupplement$tEbbe\n+ 039C $aSupplement$tEbbe\n"
    patches = [f"  003@ $0{it}\n- 010@ $adeu\n+ 010@ $ager\n{double}" for it in numbers]
    assert project.run(*PATCH).out == "\n".join(patches)


def test_comments_and_baselines_withhold_fixes(project):
    project.write("a.pica3", FAULTY.replace("4241", "# picalint: ignore[REL003]\n4241"))
    result = project.run(*PATCH)
    assert (result.returncode, result.out) == (0, "")
    project.write("a.pica3", FAULTY)
    project.run("check", "--write-baseline", "known.json")
    assert project.run(*PATCH, "--baseline", "known.json").out == ""
    assert project.run(*PATCH).out == ITS_PATCH


@pytest.mark.parametrize(
    ("given", "removed", "added"),
    [
        (
            f"039B ƒaBeilage zuƒ9{B}Flut $ Ebbe",
            f"039B $aBeilage zu$9{B}$8Flut $$ Ebbe",
            f"039B $aSupplement zu$9{B}$8Flut $$ Ebbe",
        ),
        (
            f"039Z $aNachtrag$9{B}$gAbvz$YBu\u0308hne",
            f"039Z $aNachtrag$9{B}$gAbvz$YBu\u0308hne",
            f"039Z $aErga\u0308nzung$9{B}$gAbvz$YBu\u0308hne",
        ),
        ("010@/00 $adeu", "010@ $adeu", "010@ $ager"),
    ],
)
def test_a_removed_field_is_as_the_catalogue_stores_it(folder, given, removed, added):
    head = f"002@ $0Abxz\n003@ $0{A}\n021A $aEbbe\n".replace("$", "ƒ" if "ƒ" in given else "$")
    result = folder.run(*PATCH, "-", stdin=head + given)
    assert result.out == f"  003@ $0{A}\n- {removed}\n+ {added}\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (FAULTY.partition("\n")[2], "a.pica3:1: record 1 (Ebbe) has fixes, but gets no patch: it"),
        (FAULTY.replace(A, "30000009x"), "the IDN, which is faulty"),
        (FAULTY + "0500 Obxz\n4000 Flut\n", "a blank line is missing"),
        (FAULTY + "4201 Erscheint\nunregelmäßig\n", "unsure what the catalogue stores"),
    ],
)
def test_a_record_that_no_patch_can_reach_is_named(folder, text, said):
    folder.write("a.pica3", text)
    result = folder.run(*PATCH, "--unsafe-fixes", "--quiet", "a.pica3")
    assert (result.returncode, result.out) == (1, "")
    assert said in result.err


def test_a_field_in_a_guessed_encoding_is_not_removed(folder):
    folder.write("a.pica3", FAULTY.replace(f"!{B}!", "$tBogotá$dLima").encode("cp850"))
    result = folder.run(*PATCH, "a.pica3")
    assert (result.out, "only guessed" in result.err) == ("", True)
    assert "- 039B $aBeilage zu$tBogotá$dLima\n" in folder.run(*PATCH, "--encoding", "cp850").out


def test_fixes_to_holdings_are_named_and_those_to_the_title_written(folder):
    text = FAULTY + "7001 23-12-02 : x\n4801 Lu\u00adcke\n"
    result = folder.run(*PATCH, "--unsafe-fixes", "-", stdin=text)
    assert (result.out, "fixes in its holdings" in result.err) == (ITS_PATCH, True)


def test_an_earlier_patch_file_is_replaced(project):
    project.write("a.pica3", FAULTY)
    for _ in range(2):
        assert project.run(*PATCH, "--output-file", "fixes.patch").returncode == 1
        assert project.read("fixes.patch") == ITS_PATCH


def test_the_format_needs_diff(folder):
    result = folder.run("check", "--output-format", "pica-patch", "-", stdin=FAULTY)
    assert (result.returncode, "add `--diff`" in result.err) == (2, True)
