"""This module reads the command line into a command's `Arguments`, through argparse."""

import sys
from argparse import SUPPRESS, Action, ArgumentParser, HelpFormatter, _ActionsContainer
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple, NoReturn

from picalint.cli.arguments import COMMANDS, DESCRIPTION, EXIT_STATUS, CommonArguments
from picalint.cli.console import Console
from picalint.cli.flags import INPUT, OPTIONS, OUTPUT, POSITIONAL, Flag
from picalint.messages import LANGUAGES, Text
from picalint.version import __version__

_PROGRAM = "picalint"
_USAGE = Text("usage: ", "Aufruf: ")
_HELP = Text("show this help message and exit", "diese Hilfe anzeigen")
_VERSION = Text("show program's version number and exit", "die Version anzeigen")
_LANGUAGE = Text("the language of help and messages", "die Sprache von Hilfe und Meldungen")
_COMMANDS = Text("commands", "Befehle")
_COMMAND = Text("COMMAND", "BEFEHL")
# A command's own headings come between these.
_GROUP_ORDER = {POSITIONAL: -2, OPTIONS: -1, OUTPUT: 1, INPUT: 2}


class Invocation(NamedTuple):
    run: Callable[[Any, Console], int]
    arguments: CommonArguments


class UsageError(Exception):
    def __init__(self, program: str, text: Text) -> None:
        self.program = program
        self.text = text


class HelpNeededError(Exception):
    """The help was asked for, or else no command was named."""

    def __init__(self, command: str | None, is_asked: bool) -> None:
        self.command = command
        self.is_asked = is_asked


def parse(argv: Sequence[str]) -> Invocation:
    """Read the command line. Only the command that it names is imported, to start quickly."""
    at = next((at for at, word in enumerate(argv) if word in COMMANDS), len(argv))
    if at == 0 < len(argv):
        command, lang = argv[0], None
    else:
        before = _main_parser("en").parse_args(argv[: at + 1])
        command, lang = before.command, before.lang
    if not command:
        raise HelpNeededError(None, is_asked=False)
    given = _command_parser(command, "en").parse_args(argv[at + 1 :])
    given.lang = given.lang or lang
    module = import_module(f"picalint.cli.{command}")
    return Invocation(module.run, module.Arguments(vars(given)))


def help_text(command: str | None, lang: str) -> str:
    return (_command_parser(command, lang) if command else _main_parser(lang)).format_help()


class _ShowHelp(Action):
    def __call__(self, *_: object, **__: object) -> NoReturn:
        raise HelpNeededError(self.const, is_asked=True)


class _Parser(ArgumentParser):
    def __init__(self, command: str | None, description: Text, lang: str) -> None:
        class Formatter(HelpFormatter):
            def add_usage(self, usage: Any, actions: Any, groups: Any, prefix: Any = None) -> None:
                super().add_usage(usage, actions, groups, _USAGE.get(lang))

        super().__init__(
            prog=f"{_PROGRAM} {command}" if command else _PROGRAM,
            description=description.get(lang),
            formatter_class=Formatter,
            add_help=False,
            allow_abbrev=False,
        )
        self.command = command
        self.lang = lang
        self.groups: dict[Text, _ActionsContainer] = {}

    def group(self, heading: Text) -> _ActionsContainer:
        if heading not in self.groups:
            self.groups[heading] = self.add_argument_group(heading.get(self.lang))
        return self.groups[heading]

    def add_help_option(self) -> None:
        self.group(OPTIONS).add_argument(
            "-h",
            "--help",
            action=_ShowHelp,
            nargs=0,
            const=self.command,
            default=SUPPRESS,
            help=_HELP.get(self.lang),
        )

    def error(self, message: str) -> NoReturn:
        from picalint.cli.usage_errors import explained

        options = [name for action in self._actions for name in action.option_strings]
        raise UsageError(self.prog, explained(message, options, sys.exception()))


def _main_parser(lang: str) -> _Parser:
    parser = _Parser(None, DESCRIPTION, lang)
    parser.epilog = EXIT_STATUS.get(lang)
    commands = parser.add_subparsers(
        title=_COMMANDS.get(lang),
        dest="command",
        metavar=_COMMAND.get(lang),
        prog=_PROGRAM,
        parser_class=ArgumentParser,
    )
    for name, description in COMMANDS.items():
        first_sentence = description.get(lang).partition(". ")[0].removesuffix(".")
        commands.add_parser(name, help=f"{first_sentence}.", add_help=False)
    parser.add_help_option()
    options, version = parser.group(OPTIONS), f"{_PROGRAM} {__version__}"
    options.add_argument(
        "-V", "--version", action="version", version=version, help=_VERSION.get(lang)
    )
    options.add_argument("--lang", choices=LANGUAGES, help=_LANGUAGE.get(lang))
    return parser


def _command_parser(command: str, lang: str) -> _Parser:
    parser = _Parser(command, COMMANDS[command], lang)
    parser.group(POSITIONAL)
    parser.add_help_option()
    rivals: dict[str, _ActionsContainer] = {}
    declared: dict[str, Flag] = import_module(f"picalint.cli.{command}").Arguments.declared()
    for name, flag in sorted(declared.items(), key=lambda it: _GROUP_ORDER.get(it[1].group, 0)):
        group = parser.group(flag.group)
        if flag.rivalry:
            if flag.rivalry not in rivals:
                rivals[flag.rivalry] = group.add_mutually_exclusive_group()
            group = rivals[flag.rivalry]
        settings: dict[str, Any] = {"help": flag.help.get(lang).replace("%", "%%")}
        if flag.metavar:
            settings["metavar"] = flag.metavar.get(lang)
        group.add_argument(*_names(name, flag), **settings, **flag.parsing)
    return parser


def _names(field: str, flag: Flag) -> list[str]:
    """Return an option's names, with the long one that argparse names its value after."""
    if flag.group == POSITIONAL:
        return [field]
    names = ["--" + field.replace("_", "-"), *([flag.alias] if flag.alias else [])]
    return sorted(names, key=lambda name: name.startswith("--"))
