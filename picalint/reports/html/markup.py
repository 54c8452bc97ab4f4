"""Every text passes through this module on its way into the page, and so stays text."""

import html
import json
import re

from picalint.reports.work_list import readable

_IN_BACKTICKS = re.compile("`([^`]+)`")


def escaped(text: str) -> str:
    """Return text for an element or a quoted attribute. A CI log would obey a plain `##[`."""
    return html.escape(readable(text)).replace("##", "#&#35;")


def prose(text: str) -> str:
    """Return escaped text in which what stands between backticks is set as code."""
    return _IN_BACKTICKS.sub(r"<code>\1</code>", escaped(text))


def script_json(value: object) -> str:
    """Return JSON that can't end the script element around it."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return text.replace("<", "\\u003c").replace("##", "#\\u0023")
