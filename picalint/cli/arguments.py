"""The commands and their options."""

from argparse import ArgumentParser, ArgumentTypeError, _ActionsContainer
from typing import NoReturn

from picalint.messages import LANGUAGES, printable
from picalint.profiles.loader import PROFILE_NAMES
from picalint.reports.report import FORMATS
from picalint.rules.rule import Severity
from picalint.version import __version__


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {printable(message)}\nSee `{self.prog} --help`.\n")


def build_parser() -> ArgumentParser:
    parser = _Parser(
        prog="picalint",
        description="Lint and fix PICA3 catalogue records.",
        epilog="Exit status: 0 passed, 1 findings remain, 2 bad usage, configuration or file.",
        allow_abbrev=False,
    )
    parser.add_argument("-V", "--version", action="version", version=f"picalint {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, add_options, text in (
        ("check", _check, "Lint files, and fix them with --fix."),
        ("rule", _rule, "Explain a rule with examples, or list all rules."),
        ("links", _links, "List, search and draw relationships."),
        ("export", _export, _EXPORT_HELP),
    ):
        add_options(commands.add_parser(name, help=text, description=text, allow_abbrev=False))
    return parser


_EXPORT_HELP = (
    "Export each record's IDN, title proper and relationship fields."
    " This exports relationships only and is no converter of whole records."
)


def _check(parser: ArgumentParser) -> None:
    rules = parser.add_argument_group("rules (codes, prefixes or names, comma-separated)")
    _list(rules, "--select", "RULES", "run only these")
    _list(rules, "--extend-select", "RULES", "run these too")
    _list(rules, "--ignore", "RULES", "don't run these")
    fixes = parser.add_argument_group("fixes")
    _flag(fixes, "--fix", "write the safe fixes")
    _flag(fixes, "--unsafe-fixes", "with --fix or --diff: also the fixes that guess")
    _flag(fixes, "--diff", "show what --fix would change, and write nothing")
    gate = parser.add_argument_group("exit status")
    levels = [level.value for level in Severity]
    gate.add_argument("--fail-on", choices=levels, help="the level that fails (default: warning)")
    _flag(gate, "--exit-zero", "exit with 0 even if findings remain")
    gate.add_argument("--baseline", metavar="FILE", help="hide the findings that this file lists")
    gate.add_argument(
        "--write-baseline", type=_file, metavar="FILE", help="accept all present findings"
    )
    output = _output(parser)
    output.add_argument("--output-format", choices=FORMATS, default="full", help="default: full")
    _flag(output, "--statistics", "count the findings of each rule instead of listing them")
    _input(parser)


def _rule(parser: ArgumentParser) -> None:
    parser.add_argument("rule", nargs="?", metavar="CODE|NAME", help="a rule, or a prefix")
    parser.add_argument("--output-format", choices=("text", "markdown"), default="text")
    _language(parser)


def _links(parser: ArgumentParser) -> None:
    search = parser.add_argument_group(
        "search (every word must occur, in any case; a final ? stands for any ending)"
    )
    search.add_argument("--label", metavar="WORDS", help="in the label, like the index BZA")
    search.add_argument("--note", metavar="WORDS", help="in $n, like the index BZN")
    search.add_argument(
        "--title", metavar="WORDS", help="in the target's title, like the index TIT"
    )
    search.add_argument("--script", metavar="CODE", help="in $U, like the index SCR")
    _flag(search, "--phrase", "the words must be the whole value, in this order")
    search.add_argument("--record", metavar="IDN", help="only the family of titles around it")
    formats = ("table", "csv", "json", "mermaid", "dot")
    _output(parser).add_argument(
        "--output-format", "--format", choices=formats, default="table", help="default: table"
    )
    _input(parser)


def _export(parser: ArgumentParser) -> None:
    parser.add_argument("--to", choices=("pica-plain", "marcxml"), required=True, help="the format")
    parser.epilog = (
        "A field that can't be mapped is named on standard error and gives exit status 1."
    )
    _output(parser)
    _input(parser)


def _output(parser: ArgumentParser) -> _ActionsContainer:
    group = parser.add_argument_group("output")
    group.add_argument("-o", "--output-file", metavar="FILE", help="write here, in UTF-8")
    group.add_argument("-q", "--quiet", action="store_true", help="no summary, notes or progress")
    _language(group)
    return group


def _input(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        metavar="PATH",
        help="files, folders (default: .), or - for standard input",
    )
    group = parser.add_argument_group("input")
    group.add_argument("--profile", choices=PROFILE_NAMES, help="the catalogue (default: zdb)")
    config = group.add_mutually_exclusive_group()
    config.add_argument("--config", metavar="FILE", help="use this configuration for all files")
    _flag(config, "--isolated", "use no configuration file")
    _list(group, "--exclude", "PATTERNS", "skip these files and folders")
    _flag(group, "--force-exclude", "skip excluded files even if they are named")
    group.add_argument("--stdin-filename", metavar="PATH", help="the file that - stands for")
    group.add_argument("--encoding", metavar="NAME", help="of the records (default: detected)")
    group.add_argument(
        "-j", "--jobs", type=_positive, metavar="N", help="most processes (default: all cores)"
    )


def _language(group: _ActionsContainer) -> None:
    group.add_argument("--lang", choices=LANGUAGES, help="of messages (default: the locale's)")


def _flag(group: _ActionsContainer, name: str, text: str) -> None:
    group.add_argument(name, action="store_true", help=text)


def _list(group: _ActionsContainer, name: str, metavar: str, text: str) -> None:
    group.add_argument(name, action="extend", type=_items, metavar=metavar, help=text)


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]


def _file(text: str) -> str:
    if not text:
        raise ArgumentTypeError("must name a file")
    return text


def _positive(text: str) -> int:
    if not text.isascii() or not text.isdigit() or int(text) < 1:
        raise ArgumentTypeError("must be a number from 1")
    return int(text)
