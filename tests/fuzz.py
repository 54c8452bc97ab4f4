"""`make fuzz`: lets atheris search for a text that breaks one of the properties."""

import sys

import atheris

with atheris.instrument_imports(include=["picalint"]):
    from picalint.formats.encoding import detect
    from tests.formats.mangling import MARKS, SAMPLES, check_reading, mangled
    from tests.properties import CONFIGS, PIECES, check_all


def one_input(data):
    """The first byte chooses the settings, and whether the rest is a file, pieces or damage."""
    if not data:
        return
    if data[0] >= 192:
        triples = zip(data[1::3], data[2::3], data[3::3], strict=False)
        changes = [(at, length % 8, MARKS[mark % len(MARKS)]) for at, length, mark in triples]
        check_reading(mangled(SAMPLES[data[0] % len(SAMPLES)], changes))
        return
    if data[0] % 4:
        text = "".join(PIECES[it] if it < len(PIECES) else chr(it - 128 & 0x7F) for it in data[1:])
    else:
        encoding = detect(data[1:])
        try:
            text = encoding.decode(data[1:])
        except UnicodeError:
            return
    check_all(text, CONFIGS[data[0] % len(CONFIGS)])


if __name__ == "__main__":
    atheris.Setup([*sys.argv, "-max_len=60", "-len_control=0"], one_input)
    atheris.Fuzz()
