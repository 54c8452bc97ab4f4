"""Messages name the command's flags. In an editor they name what its user can do instead."""

import re

from picalint.messages import Text

_FLAG = re.compile(r"`--([a-z-]+)(?: ([^`]+))?`")
_SETTING = Text("the setting `picalint.{name}`", "die Einstellung `picalint.{name}`")
_CATALOGUE = Text("the catalogue `{name}`", "den Katalog `{name}`")
_SAVING = Text("saving the file as UTF-8", "Speichern als UTF-8")
_SETTINGS = ("profile", "reference", "online")


def for_editor(message: str, lang: str) -> str:
    def reworded(flag: re.Match[str]) -> str:
        name, value = flag.groups()
        if name == "profile" and value:
            return _CATALOGUE.format(name=value).get(lang)
        if name in _SETTINGS:
            return _SETTING.format(name=name).get(lang)
        return _SAVING.get(lang) if name == "encoding" else flag[0]

    return _FLAG.sub(reworded, message) if "`--" in message else message


def suggests_profile(message: str) -> bool:
    return "`--profile" in message
