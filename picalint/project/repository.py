"""This module finds the Git repository around a file, from whose root CI services count paths."""

import os
from collections.abc import Iterable
from functools import cache

from picalint.engine.findings import Finding
from picalint.project.file_patterns import below

# A checkout may be a plain download, without `.git`.
_CHECKOUT_VARIABLES = ("GITHUB_WORKSPACE", "CI_PROJECT_DIR")


def is_repository(folder: str) -> bool:
    """Tell whether a folder has `.git`, which in a worktree or a submodule is a file."""
    return os.path.exists(os.path.join(folder, ".git"))


def repository_of(folder: str) -> str | None:
    while not is_repository(folder):
        if (parent := os.path.dirname(folder)) == folder:
            return None
        folder = parent
    return folder


def from_repository_root(findings: Iterable[Finding]) -> list[Finding]:
    """Return the findings with every path in them as the repository knows it."""
    renamed = cache(_in_repository)

    def moved(finding: Finding) -> Finding:
        fix, related = finding.fix, finding.related
        if fix:
            fix = fix._replace(edits=tuple(it._replace(path=renamed(it.path)) for it in fix.edits))
        if related:
            related = related._replace(path=renamed(related.path))
        return finding._replace(path=renamed(finding.path), fix=fix, related=related)

    return [moved(finding) for finding in findings]


def _in_repository(path: str) -> str:
    """Return a path from the root. The working folder's repository goes before a submodule."""
    if path == "-":
        return path
    folder, name = os.path.split(os.path.abspath(path))
    folder, here = os.path.realpath(folder), os.getcwd()
    checkouts = filter(None, map(os.environ.get, _CHECKOUT_VARIABLES))
    for root in (repository_of(here), repository_of(folder), *checkouts, here):
        if root and (way := below(os.path.join(folder, name), os.path.realpath(root))):
            return way
    return path
