"""What must hold for any text. The property tests and the fuzzer both check this."""

from picalint import check_text, fix_text
from picalint.fixes.edits import edited
from picalint.formats.splitting import lines_with_ends

PIECES = [
    "\n", "\n", "\n\n", "\r\n", "\r", " ", " ", "\t", "!", "!", "$", "$$", "ƒ", "#", "%%", "{",
    "}", "$n", "$n", "$t", "$t", "$d", "$X", "$x", "$9", "$b", "$T01", "$T1", "$ULatn",
    "$Ucyrl", "ƒt", "\n0100 ", "\n0500 ", "\n0500 Abxz", "\n0500 Obxz", "\n4000 ",
    "\n0200 9001:22-11-99", "\n4241 ", "\n4242 ", "\n4243 ", "\n4244 ", "\n4248 ", "\n4249 ",
    "\n4245 ", "\n2010 ", "\n1100 ", "\n1500 ", "\n1505 $erda", "\n2110 ", "\n0502 ", "\n7001 ",
    "\n005 Tp1", "\nSET: PPN: ", "\n# picalint: ignore[REL003]",
    "\n# picalint: ignore-record[ID, X]", "++", "f#", "s#", "z#", "Supplement", "Supplement zu",
    "Beilage", "Erscheint auch als", "Fortsetzung von", "Index", "Fortgesetzt durch",
    "Parallele Sprachausgabe", "Übersetzt als", "Online-Ausg.", "Engl. Ausg.", "Online-Ausgabe",
    "Druckausgabe", "Band", "Englisch", "deutsch", "Ergaenzung", "Computermedien",
    "!300000014!", "!300000022!", "300000014", "300000022", "30000009x", "10000011", "IDN",
    "3000-0017", "3000005x", "3000001-4", "*", "/1deu", "1962", "1976", "-", "–", ", ", ",",
    ";", "(", ")", "--Abxz--: ", "ä", "a\u0308", "Ã¤", "Ã", "\xa0", "\xad", "\x85", "\u200b",
    "\ufffd", "\u2028", "\ufeff", "\x00", "\x1b", "😀", "Ветер", "海",
]  # fmt: skip
CONFIGS = [{}, {}, {"profile": "k10plus"}, {"unicode-form": "NFC"}, {"unicode-form": "NFD"}]


def check_all(text, config):
    text = text.lstrip("\ufeff")
    findings_lie_in_the_text(text, config)
    a_fix_changes_only_its_lines(text, config)
    fixing_twice_equals_fixing_once(text, config)


def findings_lie_in_the_text(text, config):
    lines = [line.rstrip("\r\n") for line in lines_with_ends(text)]
    for finding in check_text(text, config=config):
        assert 1 <= finding.column <= finding.end_column <= len(lines[finding.line - 1]) + 1
        assert finding.code == "SYN009" or finding.source == lines[finding.line - 1]
        assert finding.message.splitlines() == [finding.message]
        assert "\x1b" not in finding.message


def a_fix_changes_only_its_lines(text, config):
    lines = lines_with_ends(text)
    for finding in check_text(text, config=config):
        if finding.fix:
            edits = finding.fix.edits
            changed, _ = edited(text, edits)
            first, last = min(edits), max(edits)
            last_line = last.end_line - (last.end_column == 1 and last.end_line > last.line)
            assert changed != text
            assert changed.startswith("".join(lines[: first.line - 1]))
            assert changed.endswith("".join(lines[last_line:]))
            spans_records = finding.code.startswith("LNK") or finding.code == "REC001"
            assert spans_records or last_line - first.line <= 1


def fixing_twice_equals_fixing_once(text, config):
    for unsafe in (False, True):
        once = fix_text(text, unsafe=unsafe, config=config)
        twice = fix_text(once.text, unsafe=unsafe, config=config)
        assert (twice.text, twice.fixed) == (once.text, 0)
        assert once.findings == check_text(once.text, config=config)
