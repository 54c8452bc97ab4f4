"""These are the names that `import picalint` offers."""

from picalint.api import FixResult, check_file, check_text, fix_file, fix_text, read
from picalint.engine.findings import Edit, Finding, Fix, Location
from picalint.engine.problems import Problem, remove_field, replace
from picalint.engine.rule import Rule, Severity
from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.holdings import Copy, Library
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.version import __version__

__all__ = [
    "Copy",
    "Edit",
    "Field",
    "Finding",
    "Fix",
    "FixResult",
    "Library",
    "Location",
    "PicalintError",
    "Problem",
    "Profile",
    "Record",
    "Rule",
    "Severity",
    "Span",
    "Subfield",
    "Text",
    "__version__",
    "check_file",
    "check_text",
    "fix_file",
    "fix_text",
    "read",
    "remove_field",
    "replace",
]
