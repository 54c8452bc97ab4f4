from hypothesis import given
from hypothesis import strategies as st

from picalint.engine.findings import Edit
from picalint.fixes.changes import changed_lines, composed, lines_of
from picalint.fixes.edits import edited
from picalint.formats.splitting import lines_with_ends
from picalint.reports.diff import unified_diff

texts = st.lists(st.sampled_from(["a", "bc", "\n", "\n", "\r\n", "\r"]), max_size=20).map("".join)


def draw_edits(data, text):
    places = [
        (number, column + 1)
        for number, line in enumerate(lines_with_ends(text), 1)
        for column in range(len(line.rstrip("\r\n")) + 1)
    ]
    ends = sorted(data.draw(st.lists(st.sampled_from(places), max_size=6)))
    new = st.sampled_from(["", "x", "\n", "y\n", "\r\nz"])
    pairs = zip(ends[::2], ends[1::2], strict=False)
    return [Edit("", *start, *end, data.draw(new)) for start, end in pairs]


@given(texts, st.data())
def test_the_changed_lines_of_several_rounds_turn_the_old_text_into_the_new(old, data):
    new, changes = old, []
    for _ in range(3):
        new, more = edited(new, draw_edits(data, new))
        changes = composed(changes, more)
    lines = lines_of(old)
    for change in reversed(list(changed_lines(old, new, changes))):
        assert lines[change.line - 1 : change.end_line - 1] == change.old != change.new
        lines[change.line - 1 : change.end_line - 1] = change.new
    assert lines == lines_of(new)


def test_near_changes_share_a_hunk_and_far_ones_do_not():
    old = "".join(f"{number}\n" for number in range(1, 21))
    edits = [Edit("", 1, 1, 2, 1, ""), Edit("", 8, 1, 8, 2, "x"), Edit("", 16, 1, 16, 1, "y\n")]
    new, changes = edited(old, edits)
    lines = "".join(unified_diff("a", old, changed_lines(old, new, changes))).splitlines()
    assert [it for it in lines[2:] if it[0] != " "] == [
        *("@@ -1,11 +1,10 @@", "-1", "-8", "+x"),
        *("@@ -13,6 +12,7 @@", "+y"),
    ]
