"""The one exception that picalint raises for faults that its user can mend."""

import errno

from picalint.messages import Text, printable, verbatim

_GERMAN_REASONS = {
    errno.ENOENT: "Datei oder Ordner nicht gefunden",
    errno.EACCES: "keine Berechtigung",
    errno.ENOSPC: "kein Platz auf dem Datenträger",
}


class PicalintError(Exception):
    """Bad usage, bad configuration, or a file that can't be read or written."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return self.text.en


def about(path: str, cause: Text) -> PicalintError:
    """An error that names the file it is about."""
    return PicalintError(
        Text("{path}: {cause}", "{path}: {cause}").format(path=verbatim(path), cause=cause)
    )


def reason_of(error: OSError) -> Text:
    english = error.strerror or str(error)
    return Text(printable(english), _GERMAN_REASONS.get(error.errno or 0, printable(english)))


def unreadable(path: str, error: OSError) -> PicalintError:
    cause = Text("can't be read ({reason})", "ist nicht lesbar ({reason})")
    return about(path, cause.format(reason=reason_of(error)))


def unwritable(path: str, error: OSError) -> PicalintError:
    cause = Text(
        "can't be written ({reason}); left as it was",
        "ist nicht schreibbar ({reason}); bleibt unverändert",
    )
    return about(path, cause.format(reason=reason_of(error)))
