"""Records as they come back from mail programs, merges and hurried typing. One seed, one text."""

import random
import re
import textwrap

from tests.support import ROOT, idn

FREE_TEXTS = [
    "Big Buck$s", "Preise in $A", "Ca$h flow Verlag", "US$ 5 und mehr", "Nur $5", "Ke$ha",
    "Hallo! Welt!", "Achtung!1990!", "Kosten in $$", "ƒ 25 im Jahr", "Mi$$tand", "Micro$oft",
    "Berichte aus dem Institut für Meereskunde", "C# und F#", "100 %% sicher", "Ветер $t",
    "Money$d", "A $n B", "Stop! $X", "Pro$t Neujahr", "Was $e kostet", "Berichte, Band 3",
]  # fmt: skip
SOUND = (ROOT / "examples" / "records" / "sound.pica3").read_text("utf-8").split("\n\n", 1)[1]
_FIELDS = [
    "4201 {}", "4242 Supplement$t{}", "4241 Beilage zu$t{}$dKiel", "4249 Index$tRegister$e{}$f2001",
    "4242 Supplement$tMedien$f2001$d{}", "4242 Supplement!{idn}!--Abxz--: {}",
    "4244 s#Fortgesetzt durch $t{}", "4243 Erscheint auch als$nOnlineausgabe$t{}",
    "4248 Parallele Sprachausgabe$nEnglisch$l{}$tNews", "4242 Supplement$t{}!{idn}!",
    "4242 Supplement$t{}$n1990 - 1995", "4213 {}", "4030 Kiel : {}",
]  # fmt: skip
_SLIPS = [
    ("Supplement", "Beilage"), ("Online-Ausgabe", "Onlineausgabe"), ("$n", " $n"), ("$t", "ƒt"),
    ("Fortsetzung von", "fortsetzung von"), ("/1ger", "/1deu"), ("deutsch", "Deutsch"),
    ("f#", "s#"), ("f#Fortsetzung von", "f#"), ("4243 ", "4243  "), ("2010-", "2010 -"),
    ("3000-0017", "30000017"), ("$ULatn", "$Ulatn"), ("Erscheint", "Er\xadscheint"),
    ("$nDruck-Ausgabe", ""), ("$nOnline-Ausgabe, 2010-", ""), ("$ndänisch", ""), ("4244", "4241"),
    ("Obxz", "Abxz"), ("$dKiel", "$d"), ("3000001-4", "30000014"), ("Index", "Register"),
    ("Fortgesetzt durch", "Fortsetzung von"), ("Parallele Sprachausgabe", "Übersetzt aus"),
]  # fmt: skip


def wrap(lines, at, chance):
    cuts = [it.start() for it in re.finditer(r"(?<=.{6})[ !$]|(?<=\$\w)", lines[at])]
    if cuts:
        cut = chance.choice(cuts)
        lines[at : at + 1] = [lines[at][:cut], lines[at][cut:].lstrip(" ")]


def merge_records(lines, at, chance):
    if "" in lines:
        del lines[chance.choice([place for place, line in enumerate(lines) if not line])]


def glue(lines, at, chance):
    lines[at : at + 2] = [chance.choice(["", " ", "\x0b"]).join(lines[at : at + 2])]


def conflict(lines, at, chance):
    ours = lines[at : at + 2]
    lines[at : at + 2] = ["<<<<<<< HEAD", *ours, "=======", *ours[:1], ">>>>>>> other"]


def double(lines, at, chance):
    lines.insert(at, lines[at])


def drop(lines, at, chance):
    del lines[at]


def slip(lines, at, chance):
    right, wrong = chance.choice(_SLIPS)
    if places := [place for place, line in enumerate(lines) if right in line]:
        at = chance.choice(places)
        lines[at] = lines[at].replace(right, wrong, 1)


def add_free_text(lines, at, chance):
    field = chance.choice(_FIELDS).format(chance.choice(FREE_TEXTS), idn=idn(900 + at))
    lines.insert(at + 1, field)


BREAKING = (wrap, merge_records, glue, conflict)
_HARMLESS = (double, drop, slip, slip, slip, add_free_text, add_free_text)


def damaged(seed, breaking=BREAKING):
    """A sound family of titles with a few slips, and then perhaps a break in its structure."""
    chance = random.Random(seed)
    lines = SOUND.splitlines()
    steps = chance.choices(_HARMLESS, k=chance.randint(1, 4))
    if breaking and chance.random() < 0.6:
        steps.append(chance.choice(breaking))
    for step in steps:
        places = [at for at, line in enumerate(lines) if line[:2] == "42" or chance.random() < 0.2]
        step(lines, chance.choice([at for at in places if lines[at]]), chance)
    return "\n".join(lines) + "\n"


def wrap_all(lines, at, chance):
    width, indent = chance.randint(25, 70), chance.choice(["", "", "  ", "\t"])
    wrapped = (textwrap.wrap(it, width, subsequent_indent=indent) or [""] for it in lines)
    lines[:] = [piece for pieces in wrapped for piece in pieces]


def wrap_at_number(lines, at, chance):
    if len(lines[at]) >= 40:
        lines.insert(at + 1, chance.choice(["1961", "2010", " 1000", "101", "9000 Jahre"]))


def tear(lines, at, chance):
    lines.insert(at, "")


def quote(lines, at, chance):
    lines[at] = chance.choice(['"{}"', "> {}"]).format(lines[at])


def double_with_more(lines, at, chance):
    lines.insert(at + 1, lines[at] + chance.choice([" Nachtrag", "$nNachtrag", "ƒnNachtrag"]))


def type_into(lines, at, chance):
    ends = [it.start() for it in re.finditer(r"(?<=[a-z]) (?=\w)|$", lines[at])]
    end = chance.choice(ends)
    lines[at] = f"{lines[at][:end]} {chance.choice(FREE_TEXTS)}{lines[at][end:]}"


_MANGLING = (*BREAKING, wrap_all, wrap_at_number, tear, quote, double, double_with_more, type_into)


def mangled(sound, seed):
    """Records of any catalogue and form, in which no word is misspelt, so none may go."""
    chance = random.Random(seed)
    lines = sound.splitlines()
    for step in chance.choices((*_MANGLING, type_into), k=chance.randint(1, 3)):
        step(lines, chance.choice([at for at, line in enumerate(lines) if line]), chance)
    return "\n".join(lines) + "\n"
