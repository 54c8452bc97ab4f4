"""The files whose ending leaves open whether they hold records."""

import os

# `.pp` is also Puppet and Pascal.
OPEN_ENDINGS = (".txt", ".pp", ".plain", ".dat", ".xml", ".ppxml", ".gz")


def has_open_ending(path: str) -> bool:
    return path.lower().endswith(OPEN_ENDINGS)


def has_record_content(path: str, text: str | None = None) -> bool:
    """`text` stands in for the file. What can't be read is not known to hold records."""
    from picalint.formats.recognition import HEAD_SIZE, holds_records, is_record_text

    if text is not None:
        return is_record_text(text)
    if not os.path.isfile(path):  # Opening a pipe would block the run.
        return False
    try:
        with open(path, "rb") as file:
            return holds_records(file.read(HEAD_SIZE))
    except OSError:
        return False
