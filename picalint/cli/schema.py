"""`picalint schema` prints a catalogue's field table as an Avram schema."""

import json
import os

from picalint.cli.arguments import CommonArguments
from picalint.cli.console import Console, opened, write
from picalint.cli.flags import FILE, OPTIONS, OUTPUT, choice, value
from picalint.profiles.avram.export import as_avram
from picalint.profiles.loader import PROFILE_NAMES, load_profile
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Resolver


class Arguments(CommonArguments):
    profile: str | None = choice(
        OPTIONS,
        PROFILE_NAMES,
        "the catalogue (default: that of the configuration, else zdb)",
        "der Katalog (Vorgabe: der der Konfiguration, sonst zdb)",
    )
    output_file: str | None = value(
        OUTPUT, FILE, "write here, in UTF-8", "hierhin schreiben, in UTF-8", alias="-o"
    )


def run(arguments: Arguments, console: Console) -> int:
    name = arguments.profile or _configured_profile()
    schema = as_avram(load_profile(name), console.lang)
    # Plain ASCII survives every code page that a Windows shell may redirect it through.
    text = json.dumps(schema, indent=2, ensure_ascii=not arguments.output_file)
    with opened(arguments.output_file) as out:
        write(out, iter([text + "\n"]), "utf-8")
    return 0


def _configured_profile() -> str:
    name = Resolver(Options(), load_rules().rules).project_of(os.getcwd()).config.profile
    return name if name in PROFILE_NAMES else PROFILE_NAMES[0]
