"""Messages name the command's flags. In an editor they name what its user can do instead."""

import re

from picalint.engine.findings import Finding
from picalint.messages import Text
from picalint.rules.records.catalogues import REC010
from picalint.rules.records.codes import REC004

_SETTING_FLAG = re.compile(r"`--(profile|reference|online)`")
_ENCODING_ADVICE = re.compile(r"(?:which )?`--encoding`[^;.)]*")
_SETTING = Text("the setting `picalint.{name}`", "die Einstellung `picalint.{name}`")
_SAVING = Text(
    "reopen the file in its encoding and save it as UTF-8",
    "die Datei in ihrer Kodierung neu öffnen und als UTF-8 speichern",
)


def for_editor(message: str, lang: str) -> str:
    if "`--" not in message:
        return message
    message = _ENCODING_ADVICE.sub(_SAVING.get(lang), message)
    return _SETTING_FLAG.sub(lambda flag: _SETTING.format(name=flag[1]).get(lang), message)


def doubts_catalogue(finding: Finding) -> bool:
    """Whether the fault may lie in the choice of the catalogue rather than in the record."""
    return finding.code in (REC004.code, REC010.code)
