"""Helpers that all tests share."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from subprocess import PIPE
from unittest.mock import patch

import pytest

from picalint import check_text, fix_text
from picalint.cli.main import main
from picalint.records.identifiers import idn_check_digit

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent
HEAD = "0500 Abxz\n4000 Seewind\n"
A, B, C = "300000014", "300000022", "300000030"
WINDOWS = sys.platform == "win32"


def not_on_windows(reason):
    return pytest.mark.skipif(WINDOWS, reason=reason)


def only_on_windows(reason):
    return pytest.mark.skipif(not WINDOWS, reason=reason)


def needs(program):
    """Wine runs no Linux program for a test. Elsewhere, a missing one is a failure."""
    is_missing = WINDOWS and not shutil.which(program)
    return pytest.mark.skipif(is_missing, reason=f"this Windows has no {program}")


needs_symlinks = not_on_windows("only administrators may make symbolic links on Windows")


def with_slashes(path):
    return str(path).replace(os.sep, "/")


def idn(number):
    digits = str(30_000_000 + number)
    return digits + idn_check_digit(digits)


def record(own_idn, *fields, form="A", title="Seewind"):
    lines = [f"0100 {own_idn}", f"0500 {form}bxz", f"4000 {title}", *fields]
    return "".join(f"{line}\n" for line in sorted(lines, key=lambda line: line[:4]))


def with_head(text):
    """Fields by themselves get the two fields that every record needs."""
    has_head = re.search(r"(?m)^\W*(0500|4000|005 |002@|collection )", text)
    return text if has_head else HEAD + text


def codes(text, **config):
    return [finding.code for finding in check_text(with_head(text), config=_keys(config))]


def fixed(text, unsafe=False, **config):
    result = fix_text(with_head(text), unsafe=unsafe, config=_keys(config)).text
    return result if with_head(text) == text else result.removeprefix(HEAD)


def _keys(config):
    return {key.replace("_", "-"): value for key, value in config.items()}


def environment(**changes):
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("LC_", "LANG", "GIT_")) and not name.endswith("_COLOR")
    }
    git = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_SYSTEM": os.devnull}
    for role in ("AUTHOR", "COMMITTER"):
        git |= {f"GIT_{role}_NAME": "Test", f"GIT_{role}_EMAIL": "test@example.org"}
    path = f"{BIN}{os.pathsep}{os.environ['PATH']}"
    return kept | git | {"LANG": "C.UTF-8", "PATH": path} | changes


def _as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def _with_texts(result):
    result.out = result.stdout.decode(errors="replace")
    result.err = result.stderr.decode(errors="replace").replace(os.linesep, "\n")
    assert "Traceback" not in result.err, result.err
    return result


class Folder:
    """A folder in which the real commands run."""

    def __init__(self, path):
        self.path = path

    def write(self, name, content=""):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(_as_bytes(content))
        return path

    def read(self, name):
        return (self.path / name).read_bytes().decode()

    def start(self, program, *arguments, env=None, cwd=".", **options):
        """Starts a real process."""
        env = environment(**(env or {}))
        # Windows would look for the program on this process's PATH.
        command = [shutil.which(program, path=env["PATH"]) or program, *arguments]
        return subprocess.Popen(command, cwd=self.path / cwd, env=env, **options)

    def call(self, *command, stdin=b"", **options):
        """Runs a real process to its end."""
        with self.start(*command, stdin=PIPE, stdout=PIPE, stderr=PIPE, **options) as process:
            try:
                written = process.communicate(_as_bytes(stdin), timeout=280)
            finally:
                process.kill()
        return _with_texts(subprocess.CompletedProcess(command, process.returncode, *written))

    def run(self, *arguments, stdin=b"", env=None, cwd=".", **options):
        """Runs picalint: in this process, which is far quicker, unless it needs its own."""
        if options or any(name.startswith("PYTHON") for name in env or {}):
            return self.call("picalint", *arguments, stdin=stdin, env=env, cwd=cwd, **options)
        given, out, err = (io.TextIOWrapper(io.BytesIO(it)) for it in (_as_bytes(stdin), b"", b""))
        with (
            chdir(self.path / cwd),
            patch.dict(os.environ, environment(**(env or {})), clear=True),
            patch.multiple(sys, stdin=given, stdout=out, stderr=err),
        ):
            try:
                status = main(list(map(str, arguments)))
            except SystemExit as stop:
                status = stop.code
        written = (stream.detach().getvalue() for stream in (out, err))
        return _with_texts(subprocess.CompletedProcess(arguments, status, *written))

    def findings(self, *arguments, **options):
        result = self.run("check", "--output-format", "json", *arguments, **options)
        assert result.returncode in (0, 1), result.err
        return [
            it | {"path": with_slashes(it["path"])} if "path" in it else it
            for it in json.loads(result.out)
        ]

    def codes(self, *arguments, **options):
        return [finding["code"] for finding in self.findings(*arguments, **options)]

    def places(self, *arguments, **options):
        found = self.findings(*arguments, **options)
        return [f"{it['code']} {it['path']}:{it['line']}" for it in found]
