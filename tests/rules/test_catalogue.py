"""Every rule's code, wording and examples."""

import ast
import string
import tomllib
from pathlib import Path

import pytest

from picalint import check_text, fix_text
from picalint.engine.rule import Phase
from picalint.profiles.loader import load_profile
from picalint.rules import BUILT_IN_RULES
from tests.support import ROOT, A, B, codes, fixed, record, with_head

# Released codes keep their name and meaning for good. Add to this list; never change it.
RELEASED = """
SYN001 malformed-line error
SYN002 tag-spacing warning
SYN003 empty-field warning
SYN004 empty-subfield error
SYN005 marker-spacing warning
SYN006 invisible-character warning
SYN007 mojibake warning
SYN008 unicode-form warning
SYN009 not-pica3 error
SYN010 wrong-marker warning
SYN011 glued-fields error
SYN012 relationship-in-holdings error
SYN013 unsavable-character error
SYN014 lone-dollar-sign warning
REC001 missing-field error
REC002 missing-rda-field warning
REC003 repeated-field error
REC004 record-type error
REC005 unknown-field warning
REC006 retired-field warning
REC007 invalid-code error
REC008 publication-dates error
REC009 form-mismatch warning
REC010 unknown-catalogue warning
REC011 not-in-table info
REC012 dates-disagree warning
REC013 missing-filing-mark warning
REC014 kind-mismatch warning
REC015 pre-rda-wording warning
REC016 second-creator warning
REC017 duplicate-field info
REC018 redundant-variant warning
REC019 authority-dates warning
REC020 holdings-dates warning
REC021 duplicate-copy error
REC022 country-mismatch warning
REC023 frequency-mismatch warning
REC024 volume-mismatch warning
ID001 malformed-idn error
ID002 idn-check-digit error
ID003 malformed-issn error
ID004 issn-check-digit error
ID005 zdb-number error
ID006 isbn error
ID007 orcid-isni error
ID008 numbers-disagree warning
ID009 own-number warning
FLD001 undefined-subfield error
FLD002 unrepeatable-subfield error
FLD003 malformed-field error
FLD004 unknown-code error
FLD005 code-term-mismatch error
FLD006 malformed-value error
FLD007 filing-mark warning
FLD008 numbering-order error
FLD009 deprecated-subfield warning
FLD010 subfield-order warning
FLD011 incomplete-relator warning
FLD012 misplaced-code warning
FLD013 foreign-punctuation warning
FLD014 double-blank info
FLD015 repeated-code info
FLD016 uninverted-name warning
FLD017 imprint-parts warning
REL001 missing-label error
REL002 unknown-label error
REL003 non-preferred-label error
REL004 label-in-wrong-field error
REL005 direction-code error
REL006 link-and-text error
REL007 missing-target error
REL008 unknown-subfield error
REL009 repeated-subfield error
REL010 subfield-order warning
REL011 missing-carrier error
REL012 unknown-carrier error
REL013 missing-language error
REL014 language-form warning
REL015 language-on-translation warning
REL016 note-punctuation warning
REL017 validity-range error
REL018 duplicate-relationship warning
REL019 self-link error
REL020 same-carrier warning
REL021 restricted-label warning
REL022 volume-numbering warning
REL023 unnumbered-supplement info
REL024 pre-rda-relationship info
REL025 devised-title warning
SCR001 script-prefix error
SCR002 unknown-script error
SCR003 unpaired-script error
SCR004 script-mismatch warning
LNK001 missing-reciprocal warning
LNK002 reciprocal-mismatch error
LNK003 carrier-mismatch error
LNK004 language-mismatch warning
LNK005 duplicate-record error
LNK006 succession-cycle warning
LNK007 succession-dates warning
LNK008 target-not-zdb error
LNK009 unresolved-link warning
LNK010 linkable-text info
LNK011 not-in-catalogue warning
LNK012 years-differ warning
LNK013 years-outside-title warning
LNK014 open-predecessor warning
LNK015 succession-overlap warning
LNK016 shared-identifier warning
LNK017 redirected-target warning
LNK018 wrong-kind-of-target error
LNK019 reproduction-reversed warning
LNK020 same-language warning
LNK021 relation-in-both-directions warning
LNK022 never-concurrent warning
LNK023 creator-born-later warning
CFG001 bad-suppression warning
"""
each_rule = pytest.mark.parametrize("rule", BUILT_IN_RULES.values(), ids=BUILT_IN_RULES)


def test_codes_keep_their_names():
    rules = BUILT_IN_RULES.values()
    assert [f"{it.code} {it.name} {it.severity}" for it in rules] == RELEASED.strip().split("\n")


@each_rule
def test_the_examples_are_wrong_and_right(rule, tmp_path):
    if rule.code == "SYN013":
        pytest.skip("needs an editor: tests/lsp/workspace/test_encodings.py")
    if rule.code == "LNK011":
        pytest.skip("needs a catalogue: tests/cli/test_online.py")
    config = tomllib.loads(rule.config)
    if rule.schema:
        config["schema"] = str(tmp_path / config["schema"])
        Path(config["schema"]).write_text(rule.schema, encoding="utf-8")
    if rule.family == "LNK" and rule.code not in ("LNK001", "LNK009"):
        config["ignore"] = [*config.get("ignore", []), "LNK001"]
    wrong, right = (with_head(text + "\n") for text in (rule.wrong, rule.right))
    if rule.code == "SYN009":  # Its example is a whole file.
        wrong = rule.wrong + "\n"
    findings = check_text(wrong, config=config)
    assert [finding.code for finding in findings] == [rule.code]
    assert check_text(right, config=config) == []
    assert (findings[0].fix is None) == (rule.fix is None)
    assert fix_text(wrong, unsafe=True, config=config).text == (right if rule.fix else wrong)
    assert check_text(wrong, config=config | {"lang": "de"})[0].message != findings[0].message


def test_both_languages_have_the_same_placeholders():
    def placeholders(node):
        return {name for _, name, _, _ in string.Formatter().parse(node.value) if name}

    texts = [
        node.args
        for path in [*ROOT.glob("picalint/**/*.py"), *ROOT.glob("lsp/**/*.py")]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Text"
        if node.args and all(isinstance(argument, ast.Constant) for argument in node.args)
    ]
    assert len(texts) > 200
    assert [en.value for en, de in texts if placeholders(en) != placeholders(de)] == []


@pytest.mark.parametrize("label", load_profile("zdb").labels.values(), ids=lambda it: it.name)
def test_each_label_is_answered_by_its_reciprocal(label):
    direction = f"{label.direction}#" if label.direction else ""
    note = {"carrier": "$nOnline-Ausgabe", "language": "$nenglisch"}.get(label.note, "")
    target = label.target or B
    forms = "OA" if label.name == "Elektronische Reproduktion von" else "AO"
    field = f"{label.tag} {direction}{label.name}{note}!{target}!"
    source = record(A, "1500 /1ger", field, form=forms[0])
    text = source + "\n" + record(target, form=forms[1])
    assert codes(text) == (["LNK001"] if label.reciprocal else [])
    assert codes(fixed(text, unsafe=True)) == []
    assert fixed(text, unsafe=True).startswith(source)


@pytest.mark.parametrize(
    ("line", "marked"),
    [
        (f"4241 Beilage zu!{A}!", "Beilage zu"),
        (f"4248 U\u0308bersetzung von$nda\u0308nisch, 1990-!{A}!", "da\u0308nisch"),
        (f"4249 Erg\xadänzung$n1976-1962!{A}!", "1976-1962"),
        ("4249 ErgÃ¤nzung!300000015!", "300000015"),
        ("\t4242  Supplement$t😀$x1", "$x"),
        (f"4244 s#Fortsetzung von!{A}!", "s#"),
        ("1500 /1ger/1deu", "deu"),
        ("2013 |o|3000-0018*", "3000-0018"),
        ("4342 Ebbe", "4342"),
    ],
)
def test_a_finding_marks_the_exact_characters(line, marked):
    finding = check_text(with_head(line))[-1]
    assert line[finding.column - 1 : finding.end_column - 1] == marked


def test_a_rule_has_the_phase_of_its_family():
    phases = {
        "LNK": {Phase.LINKS},
        "CFG": {Phase.COMMENTS},
        "SYN": set(list(Phase)[: Phase.CONTENT]),
    }
    for rule in BUILT_IN_RULES.values():
        assert rule.phase in phases.get(rule.family, {Phase.CONTENT}), rule.code
