"""Made-up serials of about 30 fields, each with its own numbers, title and targets.

Records come in families of four that link to each other, and most also link to a title that is
not in the set. One family in four is from before RDA, and one record in fifty has a fault.
"""

import random
from collections.abc import Iterator
from pathlib import Path

FIRST_FILE = str(Path("records", "000", "000000.pica3"))

_WORDS = (
    *("Bericht", "Jahrbuch", "Mitteilungen", "Blätter", "Zeitschrift", "Nachrichten", "Archiv"),
    *("für", "über", "und", "Küste", "Gewässer", "Bühne", "Handel", "Geschichte", "Forschung"),
    *("Straße", "Verein", "Landwirtschaft", "Kunst", "Recht", "société", "études", "review"),
)
_COUNTRIES = {"Kiel": "DE", "Görlitz": "DE", "München": "DE-BY", "Wien": "AT", "Zürich": "CH"}
_OPTIONAL_TAGS = ("3260", "4005", "4020", "4060", "4062", "4201", "4201", "4212", "4213", "4225")
_SUBJECT_GROUPS = ("050", "070", "330", "340", "370", "610", "620", "700", "796", "914.3", "943")
_ELSEWHERE = (
    "4241 Supplement zu",
    "4242 Supplement",
    "4242 Supplement$n{year}-",
    "4249 Index",
    "4248 Parallele Sprachausgabe$nspanisch",
    "4244 f#Darin aufgegangen",
    "4255 Nachgedruckt als",
)
_FAULTS = ("4241 Beilage zu", "4242 Suplement", "4242 Supplement $n{year} - {end}")


def idn(number: int) -> str:
    digits = str(40_000_000 + number)
    return digits + _check_digit(digits)


def _check_digit(digits: str, sign: int = -1) -> str:
    """Modulo 11. An IDN or ISSN takes what the sum lacks, a ZDB number what is left over."""
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(digits), start=2))
    return "0123456789X"[sign * total % 11]


def project(folder: Path, count: int, per_file: int) -> Path:
    """Fills `folder` with records and a configuration, so that the link rules see them all."""
    folder.mkdir(parents=True)
    (folder / "picalint.toml").touch()
    for number, record in enumerate(records(count)):
        part = number // per_file
        path = folder / "records" / f"{part // 500:03}" / f"{part:06}.pica3"
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as file:
            file.write(record + "\n")
    return folder


def records(count: int, seed: int = 1) -> Iterator[str]:
    chance = random.Random(seed)
    for number in range(count):
        yield "\n".join(sorted(_fields(number, count, chance), key=lambda it: it[:4])) + "\n"


def _phrase(chance: random.Random) -> str:
    return " ".join(chance.choices(_WORDS, k=chance.randint(2, 6)))


def _fields(number: int, count: int, chance: random.Random) -> Iterator[str]:
    family, place = divmod(number, 4)
    is_old, is_online = family % 4 == 0, place % 2 == 1
    year = 1900 + family % 70 + place // 2 * 30
    day = f"{chance.randint(1, 28):02}-{chance.randint(1, 12):02}"
    serial = f"{1_000_000 + number}"
    yield f"0100 {idn(number)}"
    yield f"0200 {chance.randint(1000, 9999)}:{day}-{'04' if is_old else '19'}"
    yield f"0210 9999:{day}-23 {chance.randint(10, 23)}:{chance.randint(10, 59)}:00"
    yield f"0230 1241:{day}-21"
    yield f"0500 {'O' if is_online else 'A'}b{chance.choice('vx')}z"
    yield "0501 Text$btxt"
    yield "0502 Computermedien$bc" if is_online else "0502 ohne Hilfsmittel zu benutzen$bn"
    yield "0503 Online-Ressource$bcr" if is_online else "0503 Band$bnc"
    yield f"0600 {chance.choice(('ra', 'sm;mm', 'zt;fp'))}"
    yield from _dates(year, chance.randint(1, 29) if place < 2 else 0, chance)
    yield f"1131 !{idn(9_000_000 + chance.randrange(40))}!Zeitschrift"
    yield f"1500 /1{chance.choice(('ger', 'ger', 'eng', 'ger/1fre'))}"
    city = chance.choice(list(_COUNTRIES))
    yield f"1700 /1XA-{_COUNTRIES[city]}"
    yield f"1800 {chance.choice('amqw')}"
    yield f"2110 {serial}-{_check_digit(serial, 1)}"
    yield f"2240 ZDB:{serial}-{_check_digit(serial, 1)}"
    yield f"4000 {_phrase(chance)} {number} : {_phrase(chance)}"
    yield f"4030 {city} : {_phrase(chance)}"
    yield f"5080 {chance.choice(_SUBJECT_GROUPS)}"
    for tag in chance.sample(_OPTIONAL_TAGS, k=5):
        yield "4060 Online-Ressource" if tag == "4060" and is_online else f"{tag} {_phrase(chance)}"
    if is_online:
        yield f"4085 =u https://example.org/serials/{number}=x H=z LF"
    if not is_old:
        yield "1505 $erda"
    if chance.random() < 0.5:
        yield f"2010 {serial[:4]}-{serial[4:]}{_check_digit(serial)}*"
    if chance.random() < 0.6:
        body = idn(8_000_000 + chance.randrange(count))
        yield f"3110 !{body}!{_phrase(chance)} [Tb1]$BHerausgebendes Organ$4isb"
    for head, target in _relationships(number, count, is_old, chance):
        head = head.format(year=year, end=year + 9)
        yield f"{head}!{idn(target)}!--Abxz--: {_phrase(chance)}"


def _dates(year: int, duration: int, chance: random.Random) -> tuple[str, str, str]:
    """Return the fields that date a title. One without a duration still appears."""
    volume = chance.randint(1, 60)
    start, text = f"$d{volume}$j{year}", f"Band {volume} ({year})-"
    if not duration:
        return f"1100 {year}", f"4024 {start}$6", f"4025 {text}"
    last, end = volume + duration, year + duration
    return f"1100 {year}$b{end}", f"4024 {start}$n{last}$k{end}", f"4025 {text}Band {last} ({end})"


def _relationships(
    number: int, count: int, is_old: bool, chance: random.Random
) -> Iterator[tuple[str, int]]:
    place = number % 4
    carrier = "Druck" if place % 2 else "Online"
    if is_old:
        yield ("4243 Druckausg." if place % 2 else "4243 Online-Ausg."), number ^ 1
    else:
        yield f"4243 Erscheint auch als$n{carrier}-Ausgabe", number ^ 1
    if place in (0, 2):
        label = "f#Fortsetzung von" if place else "s#Fortgesetzt durch"
        yield f"4244 {label[:2] if is_old else label}", number ^ 2
    if chance.random() < 0.6:
        yield chance.choice(_ELSEWHERE), count + number
    if chance.random() < 0.02:
        yield chance.choice(_FAULTS), 2 * count + number
