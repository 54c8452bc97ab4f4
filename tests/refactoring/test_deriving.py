"""Every derivation, in every format, and what a successor does to the records around it."""

import datetime

import pytest

from picalint import check_text
from picalint.conversion.records import convert_record
from picalint.engine.checker import checker_for
from picalint.errors import PicalintError
from picalint.fixes.edits import edited
from picalint.profiles.derivations import derivations_of
from picalint.project.config import parse_config
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Project
from picalint.refactoring.deriving import derivations_for, derive
from picalint.refactoring.links_back import missing_links_back
from tests.support import A, B, C, record

RULES = load_rules().rules
PROJECTS = {
    name: Project(None, parse_config({"profile": name}, RULES), Options(), RULES)
    for name in ("zdb", "k10plus")
}
PRINT = "0501 Text$btxt\n0502 ohne Hilfsmittel zu benutzen$bn\n0503 Band$bnc\n"
ONLINE = "0501 Text$btxt\n0502 Computermedien$bc\n0503 Online-Ressource$bcr\n"
ZDB = f"""0100 {A}
0200 1241:17-05-11
0500 Abvz
{PRINT}0600 ra;zt
1100 1990$n[1990]-
1500 /1ger
1700 /1XA-DE
1800 m
2010 3000-0017*
3220 Seewind <Kiel>
4000 Der @Seewind // Seglerverein Kiel : Nachrichten für 5 $$
4024 $d1$j1990$6
4025 1.1990 -
4030 Kiel [u.a.] : [s.n.]
4062 30 cm
4242 Supplement$n2005-!{B}!--Abxz--Seglerverein: Die @Gezeiten. ISSN: 3000-0025
4243 Engl. Ausg.!300000049!--Abxz--: Sea breeze
4244 f#!300000057!--Abxz--: Landwind
7001 01-02-03 : x
7120 $d1$j1990$6
8032 #1#1.1990 -
"""
K10PLUS = f"""0100 {A}
0500 Abv
{PRINT}1100 1990
1500 ger
1505 $erda
2010 3000-0017
4000 Der @Seewind$dNachrichten
4024 $v1$b1990$6
4025 Band 1 (1990)-
4030 Kiel$nSeglerverein
4242 Supplement$n2005-!{B}!Die @Gezeiten / Seglerverein. - Kiel, 2005
"""
BOOK = f"""0100 {A}
0500 Aau
{PRINT}1100 2018
1500 ger
3000 Holm, Eva$4aut
3010 Holm, Jan$BHrsg.
4000 Seewind$dRoman
4030 Kiel$nSeglerverein
4060 249 S.
4243 Erscheint auch als$nOnline-Ausg.$tSeewind
"""
TYPED = {
    "year": "2020",
    "last-year": "2022",
    "first-issue": "Heft 1 (2020)",
    "last-issue": "Heft 4 (2022)",
    "title": "Meeresbrise",
    "language": "eng",
    "country": "XA-GB",
    "place": "London",
    "publisher": "Quay Press",
    "url": "https://example.org/seewind",
    "digitised-in": "Kiel",
    "digitised-by": "Stadtbibliothek",
    "pages": "230",
    "term": "HerausgeberIn",
    "code": "edt",
}


def ended(text):
    for open_end, closed in ("-\n4030", "-2022\n4030"), ("1990$n[1990]-", "1990$b2022"):
        text = text.replace(open_end, closed)
    return text.replace("$j1990$6", "$j1990$k2022").replace("1990 -\n", "1990 - 2022\n")


def online(text):
    text = text.replace("0500 A", "0500 O").replace(PRINT, ONLINE).replace("4062 30 cm\n", "")
    return text.replace("$nOnline-Ausg.", "$nDruck-Ausgabe").replace("4060 249 S.\n", "")


def records_in(text, profile="zdb"):
    settings = PROJECTS[profile].settings_for("a", text)
    return checker_for(settings).scan_text("a", text).summaries


def in_format(text, format, profile):
    if format == "pica3":
        return text
    plain = convert_record(records_in(text, profile)[0].record, "pica-plain").text
    if format == "pica-plain":
        return plain
    return "$".join(piece.replace("$", "ƒ") for piece in plain.split("$$"))


def derived(text, name, year=2020, last_year=None, profile="zdb"):
    """Returns the changed old text, and what was derived from its first record."""
    old, *others = records_in(text, profile)
    (derivation,) = (it for it in derivations_for(old) if it.name == name)
    result = derive(old, derivation, {it.idn: it for it in others}, year, last_year)
    return edited(text, result.edits)[0], result


def filled(result):
    return result.draft.text(lambda name: TYPED[name.split()[-1]]) + "\n"


def findings(text, profile):
    found = check_text(text, config={"profile": profile})
    # A record from before RDA keeps its old relationships.
    return [(it.code, it.source) for it in found if it.code != "REL024"]


CASES = [
    pytest.param(profile, text, derivation.name, id=f"{profile}-{kind}-{derivation.name}")
    for profile, kind, text in [
        ("zdb", "running", ZDB),
        ("zdb", "ended", ended(ZDB).replace("$n2005-", "$n2005-2022")),
        ("zdb", "online", online(ZDB)),
        ("k10plus", "serial", K10PLUS),
        ("k10plus", "online", online(K10PLUS)),
        ("k10plus", "book", BOOK),
        ("k10plus", "e-book", online(BOOK)),
    ]
    for derivation in derivations_for(records_in(text, profile)[0])
]


def test_the_cases_cover_every_derivation():
    tried = {(case.values[0], case.values[2]) for case in CASES}
    assert tried == {(name, it.name) for name in PROJECTS for it in derivations_of(name)}
    assert len(tried) == 12


@pytest.mark.parametrize("format", ["pica3", "pica-plain", "pica-download"])
@pytest.mark.parametrize(("profile", "text", "name"), CASES)
def test_neither_record_has_a_finding_once_the_gaps_are_filled(profile, text, name, format):
    has_ended = "$b2022" in text
    text = in_format(text, format, profile)
    assert findings(text, profile) == []
    old, result = derived(text, name, 2023 if has_ended else 2020, profile=profile)
    unfilled = result.draft.text()
    reported = {source for _, source in findings(f"{old}\n{unfilled}\n", profile)}
    assert reported == {line for line in unfilled.split("\n") if "++" in line}
    new = filled(result)
    if has_ended and name == "successor":
        new = new.replace("(2020)", "(2023)")
    assert findings(f"{old}\n{new}", profile) == []
    idn_line = {"pica3": "0100 ", "pica-plain": "003@ $0", "pica-download": "003@ ƒ0"}[format]
    both = f"{old}\n{idn_line}{C}\n{new}"
    records = records_in(both, profile)
    ((target, edit),) = missing_links_back(records[1], records)
    assert (target.idn, C in edit.text) == (A, True)
    assert findings(edited(both, [edit])[0], profile) == []


def test_an_online_edition_copies_and_drops_as_the_scripts_do():
    old, result = derived(ZDB, "online")
    assert old == ZDB
    assert result.draft.text().split("\n") == [
        "0500 Obxz",
        *ONLINE.splitlines(),
        "0600 zt",
        "1100 ++",
        "1101 cr",
        "1500 /1ger",
        "1505 $erda",
        "1700 /1XA-DE",
        "1800 m",
        "4000 Der @Seewind : Nachrichten für 5 $$ / Seglerverein Kiel",
        "4024 $j++$6",
        "4025 ++-",
        "4030 Kiel : [Verlag nicht ermittelbar]",
        "4060 Online-Ressource",
        "4085 =u ++=x H",
        "4242 Supplement$lSeglerverein$tDie @Gezeiten",
        f"4243 Erscheint auch als$nDruck-Ausgabe!{A}!",
        "4244 f#Fortsetzung von$tLandwind",
        "4248 Parallele Sprachausgabe$nenglisch$tSea breeze",
    ]


def test_a_digitisation_is_dated_today_and_keeps_the_years_of_relationships():
    lines = derived(ZDB, "digitisation")[1].draft.text().split("\n")
    assert {
        "0600 zt;ld;dm",
        f"1100 {datetime.date.today().year}",
        "4242 Supplement$n2005-$lSeglerverein$tDie @Gezeiten",
        f"4256 Elektronische Reproduktion von!{A}!",
    } <= set(lines)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("1100 1990", "1100 1990$b2019"),
        ("1100 1990$n[1990]-", "1100 1990$b2019$n[1990]-[2019]"),
        ("4024 $d1$j1990$6 ", "4024 $d1$j1990$k2019"),
        ("4024 /v1/b1990-", "4024 /v1/b1990/E2019"),
        ("4024 $j1980$k1985$0 $j1990$6", "4024 $j1980$k1985$0 $j1990$k2019"),
        ("4025 1.1990 -", "4025 1.1990 - 2019"),
        ("4025 Heft 1-2 (1990)-", "4025 Heft 1-2 (1990)-2019"),
        ("4025 1990 - nachgewiesen", "4025 1990 - 2019 nachgewiesen"),
        ("4025 $T01$UCyrl%%Том 1-", "4025 $T01$UCyrl%%Том 1-2019"),
        ("4025 1990 - 2019", "4025 1990 - 2019"),
    ],
)
def test_a_successor_closes_the_old_dates(before, after):
    assert derived(record(A, before), "successor")[0] == record(A, after)


def test_a_successor_closes_the_holdings_and_says_so():
    old, result = derived(ZDB, "successor", last_year=2020)
    assert old.endswith("7120 $d1$j1990$k2020\n8032 #1#1.1990 - 2020\n")
    assert "Its open holdings now end in 2020" in result.remarks[-1].en


@pytest.mark.parametrize(
    ("before", "stays", "moves"),
    [
        ("$n2005-", "$n2005-2019", "$n2020-"),
        ("$nab 2005", "$n2005-2019", "$n2020-"),
        ("$n2019-", "$n2019", "$n2020-"),
        ("$n2005, Heft 4-", "$n2005, Heft 4-2019", "$n2020-"),
        ("$n2005-2023", "$n2005-2019", "$n2020-2023"),
        ("$n2022-", None, "$n2022-"),
        ("$n2005-2010", "$n2005-2010", None),
        ("", "", ""),
    ],
)
def test_a_running_relationship_moves_and_ends_at_both_of_its_ends(before, stays, moves):
    def pair(note):
        there = [] if note is None else [f"4242 Supplement{note}!{B}!"]
        back = [] if note is None else [f"4241 Supplement zu{note}!{A}!"]
        return record(A, "1100 1990", *there) + "\n" + record(B, *back, title="Gezeiten")

    old, result = derived(pair(before), "successor")
    assert old == pair(stays).replace("1100 1990", "1100 1990$b2019")
    moved = [line for line in filled(result).split("\n") if line.startswith("4242")]
    assert moved == ([] if moves is None else [f"4242 Supplement{moves}!{B}!"])
    both = f"{old}\n0100 {C}\n{filled(result)}".replace("/1eng", "/1ger")
    records = records_in(both)
    linked = edited(both, [edit for _, edit in missing_links_back(records[2], records)])[0]
    assert findings(linked, "zdb") == []


def test_the_carrier_stays_in_the_note_and_an_ended_target_stays_behind():
    links = f"4243 Erscheint auch als$nOnline-Ausgabe, 2001-!{C}!", f"4242 Supplement!{B}!"
    text = record(A, "1100 1990", *links) + "\n" + record(B, "1100 1995$b1999")
    old, result = derived(text, "successor")
    assert "$nOnline-Ausgabe, 2001-2019!" in old
    assert f"4243 Erscheint auch als$nOnline-Ausgabe, 2020-!{C}!" in result.draft.text()
    assert B not in result.draft.text()


@pytest.mark.parametrize(
    ("year", "last_year"), [(1989, None), (2999, None), (None, None), (2020, 2010)]
)
def test_impossible_years_are_refused(year, last_year):
    with pytest.raises(PicalintError, match="successor"):
        derived(ZDB, "successor", year, last_year)


def test_what_is_unsure_is_named_or_left_as_a_gap():
    text = record(A, f"4242 Supplement!{B}!", "4243 Online-Ausg.!300000049!", "4244 f#{Landwind}")
    result = derived(text, "online")[1]
    assert "4242 Supplement$t++" in result.draft.text()
    has_one, waits, left_out = (remark.en for remark in result.remarks)
    assert "already has `4243 Erscheint auch als Online-Ausgabe`" in has_one
    assert f"no IDN yet, so {A} doesn't link back" in waits
    assert left_out.endswith("4244 in line 6.")


def test_an_old_record_without_an_idn_is_named_in_text():
    result = derived("0500 Abxz\n4000 Der @Seewind\n", "supplement")[1]
    assert "4241 Supplement zu$tDer @Seewind" in result.draft.text()
    assert "no valid IDN" in result.remarks[0].en


@pytest.mark.parametrize("text", ["4000 Seewind", "0500 amxz\n4000 Post", "005 Tp1\n100 Holm, Eva"])
def test_nothing_is_derived_from_other_records(text):
    assert derivations_for(records_in(text)[0]) == []
