RULE = """
import os
from picalint import *
RULE = Rule("{code}", "made-up", Severity.ERROR, summary=Text("a", "b"), reason=Text("a", "b"),
            wrong="", right="")
print("noise")
@RULE.on_field("4000")
def check(field, profile):
    print("more noise")
    {body}
RULES = [RULE]
"""
REPORTS_THE_TITLE = 'yield Problem(field, field.span, Text("made up", "erfunden"))'


def install_plugin(folder, body=REPORTS_THE_TITLE, code="ABC001", into=".site"):
    """Lays out a package as pip does. Returns the environment that has it installed."""
    folder.write(f"{into}/noisy.py", RULE.format(code=code, body=body))
    folder.write(f"{into}/noisy-1.dist-info/METADATA", "Name: noisy\nVersion: 1\n")
    folder.write(
        f"{into}/noisy-1.dist-info/entry_points.txt", "[picalint.rules]\nloud = noisy:RULES"
    )
    return {"PYTHONPATH": str(folder.path / into)}
