"""This module puts argparse's errors into German too, and suggests a word for a misspelt one."""

import re
from collections.abc import Sequence

from picalint.cli.flags import BadValueError
from picalint.messages import Text, printable, verbatim
from picalint.similar import nearest

_GERMAN = {
    r"unrecognized arguments: (.*)": "unbekannte Argumente: {0}",
    r"the following arguments are required: (.*)": "es fehlt: {0}",
    r"expected one argument": "ein Wert fehlt",
    r"not allowed with argument (.*)": "passt nicht zu {0}",
    r"ignored explicit argument (.*)": "nimmt keinen Wert, auch nicht {0}",
    r"invalid choice: (.*) \(choose from (.*)\)": "{0} gibt es nicht (zur Wahl: {1})",
    r"invalid \w+ value: (.*)": "ungültiger Wert: {0}",
    r"ambiguous option: (.*) could match (.*)": "{0} ist mehrdeutig: {1}",
}
_GERMAN_PLACEHOLDERS = {"COMMAND": "BEFEHL", "PATH": "PFAD", "FILE": "DATEI"}
_ABOUT_ARGUMENT = Text("argument {name}: {cause}", "Argument {name}: {cause}")
_SUGGESTION = Text("{cause}; did you mean `{word}`?", "{cause}; ist `{word}` gemeint?")


def explained(message: str, options: Sequence[str], error: BaseException | None) -> Text:
    """Word a message of argparse in both languages. `error` is what it was handling just then."""
    if about := re.fullmatch(r"(?s)argument (\S+): (.*)", message):
        name = Text(about[1], _GERMAN_PLACEHOLDERS.get(about[1], about[1]))
        return _ABOUT_ARGUMENT.format(name=name, cause=explained(about[2], options, error))
    if error and isinstance(error.__context__, BadValueError):
        return error.__context__.text
    text = _translated(message)
    if word := _meant(message, options):
        return _SUGGESTION.format(cause=text, word=word)
    return text


def _translated(message: str) -> Text:
    for pattern, german in _GERMAN.items():
        if match := re.fullmatch(pattern, message, re.DOTALL):
            parts = (_GERMAN_PLACEHOLDERS.get(it, it) for it in match.groups())
            return Text(printable(message), printable(german.format(*parts)))
    return verbatim(message)


def _meant(message: str, options: Sequence[str]) -> str | None:
    if match := re.match(r"unrecognized arguments: .*?(--[\w-]+)", message):
        others = [option for option in options if option != match[1]]
        begun = [option for option in others if option.startswith(match[1])]
        return begun[0] if begun else nearest(match[1], others, within=2)
    if match := re.fullmatch(r"invalid choice: '(.*)' \(choose from (.*)\)", message):
        choices = re.findall(r"[\w-]+", match[2])
        return nearest(match[1], choices, within=len(match[1]) // 3)
    return None
