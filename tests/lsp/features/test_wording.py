import ast
import re
from pathlib import Path

import picalint
from picalint_lsp.features.diagnostics import for_editor

FLAG = re.compile("`--[a-z]")
# These speak only to the user of the command.
COMMAND_ONLY = ("cli", "reports", "run")


def messages():
    """In both languages. A rule's reason is part of the manual, not a message."""
    root = Path(picalint.__file__).parent
    for path in root.rglob("*.py"):
        if path.relative_to(root).parts[0] not in COMMAND_ONLY:
            nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
            keywords = (it for it in nodes if isinstance(it, ast.keyword))
            reasons = [it.value for it in keywords if it.arg == "reason"]
            for node in nodes:
                if getattr(getattr(node, "func", None), "id", "") == "Text" and node not in reasons:
                    texts = (getattr(it, "value", "") for it in node.args)
                    yield from zip(map(str, texts), ("en", "de"), strict=False)


def test_no_message_that_an_editor_can_show_keeps_a_flag():
    reworded = [for_editor(*it) for it in messages() if FLAG.search(it[0])]
    assert reworded
    assert list(filter(FLAG.search, reworded)) == []


def test_advice_on_the_encoding_stays_a_sentence():
    message = "is damaged (byte 7); `--encoding` names one"
    assert for_editor(message, "en") == (
        "is damaged (byte 7); reopen the file in its encoding and save it as UTF-8"
    )
