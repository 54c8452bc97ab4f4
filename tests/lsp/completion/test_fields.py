import re

import pytest

from tests.lsp.editor import GND, K10PLUS, PLAIN
from tests.support import HEAD

CHOICES = [
    (HEAD, "1500 /1‸", "fre", "1500 /1fre"),
    (HEAD, "1500 /1ger/1franz‸", "fre", "1500 /1ger/1fre"),
    (HEAD, "1500 /1e‸ng/1ger", "est", "1500 /1est/1ger"),
    (HEAD, "1500 ‸", "ger", "1500 /1ger"),
    (HEAD, "1500 dän‸", "dan", "1500 /1dan"),
    (HEAD, "1500 /1ger/‸", "/3", "1500 /1ger/3"),
    (HEAD, "1505 ‸", "rda", "1505 $erda"),
    (HEAD, "1700 /1Bayern‸", "XA-DE-BY", "1700 /1XA-DE-BY"),
    (HEAD, "1700 /1at‸", "XA-AT", "1700 /1XA-AT"),
    (HEAD, "1800 m;‸", "q", "1800 m;q"),
    (HEAD, "0503 Ba‸", "Band$bnc", "0503 Band$bnc"),
    (HEAD, "0503 ‸Band$bnc$3Heft", "Online-Ressource$bcr", "0503 Online-Ressource$bcr$3Heft"),
    (HEAD, "0503‸", "0503", "0503 "),
    (HEAD, "0503B‸", "Band$bnc", "0503 Band$bnc"),
    (HEAD, "4244f#‸", "Ersatz von", "4244 f#Ersatz von!"),
    (
        HEAD,
        "3110 !300000014!Hafenamt$BHeraus‸",
        "Herausgebendes Organ$4isb",
        "3110 !300000014!Hafenamt$BHerausgebendes Organ$4isb",
    ),
    (HEAD, "3110 Amt$BHerausgeb‸", "Herausgeber$4edt", "3110 Amt$BHerausgeber$4edt"),
    (HEAD, "4030 Kiel $‸", " : ", "4030 Kiel : "),
    (HEAD, "2242 |‸", "|o|", "2242 |o|"),
    (HEAD, "4005 $‸", "*…*", "4005 *"),
    (f"{HEAD}\n{HEAD}\n{PLAIN}", "033A $pKiel$‸", "$n", "033A $pKiel$n"),
    (HEAD, "4085 ‸", "=u ", "4085 =u "),
    (HEAD, "4085 =u https://example.org=‸", "=x ", "4085 =u https://example.org=x "),
    (HEAD, "1131 !Zeitsch‸", "Journal", "1131 !040674886!"),
    (HEAD, "1131 Zeitsch‸", "Journal", "1131 !040674886!"),
    (PLAIN, "013D ‸", "Journal", "013D $9040674886"),
    (PLAIN, "209A/01 $aZs 7$‸", "$f", "209A/01 $aZs 7$f"),
    ("", "00‸", "005", "005 "),
    ("", "00‸", "002@", "002@ "),
    ("4000 Seewind\n", "0500 O‸", "Ob", "0500 Ob"),
    ("4000 Seewind\n", "0500 Ab‸xz", "Abv", "0500 Abvz"),
    (K10PLUS, "1500 ger$‸", "$a", "1500 ger$a"),
    (K10PLUS, "1500 ger$a‸", "eng", "1500 ger$aeng"),
    (K10PLUS, "4030 Kiel$‸", "$n", "4030 Kiel$n"),
    (
        K10PLUS,
        "3010 Holm, Eva$BHerausg‸",
        "HerausgeberIn$4edt",
        "3010 Holm, Eva$BHerausgeberIn$4edt",
    ),
    (K10PLUS, "4244 Forts‸", "Fortsetzung von", "4244 |f|Fortsetzung von!"),
    ("002@ $0Aau\n", "036F $X7$‸", "$9", "036F $X7$9"),
    (GND, "55‸", "550", "550 "),
    (GND, "043 XA-DE;Schweiz‸", "XA-CH", "043 XA-DE;XA-CH"),
    (GND, "551 !300000014!Kiel$4Geburts‸", "ortg", "551 !300000014!Kiel$4ortg"),
    (PLAIN, "033‸", "033A", "033A "),
    (PLAIN, "033A $pKiel$‸", "$n", "033A $pKiel$n"),
    (PLAIN, "010@ ‸", "ger", "010@ $ager"),
    (PLAIN, "002E $aBa‸", "Band$bnc", "002E $aBand$bnc"),
    (PLAIN, "039E $aErsatz‸$9300000014", "Ersatz von", "039E $bf$aErsatz von$9300000014"),
    (PLAIN.replace("$", "ƒ"), "002E ƒaBa‸", "Bandƒbnc", "002E ƒaBandƒbnc"),
]


async def test_a_choice_gives_the_right_line(editor):
    for head, line, label, expected in CHOICES:
        items = await editor.complete(head + line)
        assert label in items, line
        assert editor.applied(editor.texts["a.pica3"], [items[label].text_edit]) == head + expected


async def test_codes_come_with_their_meaning_in_the_user_s_language(start):
    editor = await start(locale="de")
    assert (await editor.complete(HEAD + "1500 /1‸"))["fre"].detail == "Französisch"
    assert (await editor.complete("0500 ‸"))["O"].detail == "Online-Ressource"


async def test_what_is_typed_in_full_comes_first_so_that_enter_keeps_it(editor):
    for line, label in [("1700 /1XA-DE‸", "XA-DE"), ("1500 /1ger‸", "ger"), ("1800 m‸", "m")]:
        assert next(iter(await editor.complete(HEAD + line))) == label
    assert next(iter(await editor.complete(HEAD + "0503 Band$b‸"))) == "nc"


async def test_only_markers_that_may_still_come(editor):
    assert list(await editor.complete(HEAD + "3110 !300000014!Hafenamt$‸")) == ["$B", "$4"]
    assert "$B" not in await editor.complete(HEAD + "4256 Elektronische Reproduktion$‸")
    assert "$h" not in await editor.complete(K10PLUS + "4000 Seewind$hEva Holm$‸")


@pytest.mark.parametrize("head", [HEAD, K10PLUS])
async def test_free_text_and_finished_values_get_no_offers(editor, head):
    lines = ["4000 ‸", "4000 Seewind ‸", "4000 Ein/‸", "4000 a =‸", "4000 US-$$‸", "4201 ger‸"]
    lines += ["4030 Kiel;‸", "3110 Hafenamt!‸", "0600 zz‸", "0500 Abxz‸", "3110 !300000014!‸"]
    for line in lines:
        assert await editor.complete(head + line) == {}, line


async def test_no_choice_leaves_a_closing_mark_after_the_cursor(editor):
    for line in ["4000 Seewind$‸", "2242 $‸", "4005 $‸", "4242 ‸"]:
        texts = [it.text_edit.new_text for it in await editor.items(HEAD + line)]
        assert texts, line
        assert [it for it in texts if re.search(r"(?<!\\)\$1.", it)] == [], line
