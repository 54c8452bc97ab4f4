"""Builds the language, script and country tables from iso-codes, the CLDR and the Unicode database.

Run `make tables` after a new release of one of them.
"""

import gettext
import json
from collections import defaultdict
from pathlib import Path

import isocodes
from babel import Locale
from fontTools.unicodedata import Scripts

DATA = Path(__file__).parent.parent / "picalint" / "profiles" / "data" / "base"
COUNTRIES = DATA / "countries.tsv"
SHARE = Path(isocodes.__file__).parent / "share"
HEAD = "# Written by scripts/build_code_tables.py from {sources}.\n# {columns}\n"

# ISO 15924 codes for variants and mixtures of the scripts that Unicode tells apart.
COMPOUND_SCRIPTS = {
    "Aran": "Arab",
    "Cyrs": "Cyrl",
    "Geok": "Geor",
    "Hanb": "Hani Bopo",
    "Hans": "Hani",
    "Hant": "Hani",
    "Hrkt": "Hira Kana",
    "Jamo": "Hang",
    "Jpan": "Hani Hira Kana",
    "Kore": "Hang Hani",
    "Latf": "Latn",
    "Latg": "Latn",
    "Syre": "Syrc",
    "Syrj": "Syrc",
    "Syrn": "Syrc",
}


def standard(number: str) -> list[dict[str, str]]:
    path = SHARE / "iso-codes" / "json" / f"iso_{number}.json"
    entries: list[dict[str, str]] = json.loads(path.read_text(encoding="utf-8"))[number]
    return entries


def languages() -> str:
    translation = gettext.translation("iso_639-2", SHARE / "locale", ["de"])
    cldr = Locale("de").languages
    rows = []
    for entry in standard("639-2"):
        code = entry.get("bibliographic", entry["alpha_3"])
        if len(code) != 3:
            continue
        others = [it for it in (entry.get("alpha_2"), entry["alpha_3"]) if it and it != code]
        names = [cldr[it] for it in [*others, code] if it in cldr]
        names += translation.gettext(entry["name"]).split("; ")
        words = [name.lower() for name in names if name.replace("-", "").isalpha()]
        english = entry["name"].split(";")[0].split(",")[0]
        rows.append("\t".join([code, " ".join(others), ";".join(dict.fromkeys(words)), english]))
    head = HEAD.format(
        sources="iso-codes (ISO 639-2) and the Unicode CLDR",
        columns="ISO 639-2/B code, other codes, German names, English name",
    )
    return head + "".join(f"{row}\n" for row in sorted(rows))


def scripts() -> str:
    ranges = defaultdict(list)
    for start, end, code in zip(Scripts.RANGES, Scripts.RANGES[1:], Scripts.VALUES, strict=False):
        if not code.startswith("Z"):
            ranges[code].append(f"{start:X}-{end - 1:X}")
    names = {code: name.replace("_", " ") for code, name in Scripts.NAMES.items()}
    names |= {entry["alpha_4"]: entry["name"] for entry in standard("15924")}
    rows = []
    for code, name in sorted(names.items()):
        parts = COMPOUND_SCRIPTS.get(code, code).split()
        rows.append(f"{code}\t{' '.join(it for part in parts for it in ranges[part])}\t{name}\n")
    head = HEAD.format(
        sources="iso-codes (ISO 15924) and Unicode's Scripts.txt",
        columns="code, its characters as ranges of code points, English name",
    )
    return head + "".join(rows)


def countries() -> str:
    """Renews only the names, since ISO 3166 doesn't give a country's continent."""
    unlisted = {entry["alpha_2"] for entry in standard("3166-1")}
    german, english = Locale("de").territories, Locale("en").territories
    rows = []
    for row in COUNTRIES.read_text(encoding="utf-8").splitlines():
        cells = row.split("\t")
        if not row.startswith("#") and (country := cells[1].partition("-")[2]) in unlisted:
            unlisted.remove(country)
            cells[2:] = german[country], english[country]
        rows.append("\t".join(cells))
    if unlisted:
        raise SystemExit(f"Add to {COUNTRIES}, each after its continent: {sorted(unlisted)}")
    return "".join(f"{row}\n" for row in rows)


if __name__ == "__main__":
    (DATA / "languages.tsv").write_text(languages(), encoding="utf-8", newline="\n")
    (DATA / "scripts.tsv").write_text(scripts(), encoding="utf-8", newline="\n")
    COUNTRIES.write_text(countries(), encoding="utf-8", newline="\n")
