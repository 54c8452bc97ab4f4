"""Templates are whole new records with gaps to fill."""

import datetime
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from picalint.messages import Text


@dataclass(frozen=True, slots=True)
class Template:
    profile: str
    name: str
    words: str
    description: Text
    snippet: str

    @property
    def text(self) -> str:
        """Return the template as plain text, for a client that takes no snippets."""
        return re.sub(r"\$\{\d:([^}]*)\}", r"\1", self.snippet).replace("\\$", "$")


@cache
def templates() -> list[Template]:
    table = tomllib.loads(files(__package__).joinpath("templates.toml").read_text("utf-8"))
    year = str(datetime.date.today().year)
    return [
        Template(
            profile,
            it["name"],
            it["words"],
            Text(**it["description"]),
            it["body"].replace("$CURRENT_YEAR", year),
        )
        for profile, entries in table.items()
        for it in entries
    ]
