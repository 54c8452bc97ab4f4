from tests.support import A, idn, record


async def test_after_lines_have_moved_the_fixes_are_still_those_of_the_command(editor, project):
    faults = ("1700 /1xa-DE", f"4242 Beilage !{A}!", f"4242 Supplement!{A}!")
    records = [record(idn(number), *faults) for number in range(50, 60)]
    at = editor.open("a.pica3", "\n".join(records).replace("\n", "\r\n"))
    for old, new in [("4000", "1100 1990\r\n1800 m\r\n4000"), ("1800 m\r\n", "")]:
        editor.replace("a.pica3", old, new)
        (action,) = await editor.actions(at, ["source.fixAll.picalint"])
        text = editor.texts["a.pica3"]
        edits = action.edit.changes[editor.uri("a.pica3")]
        project.write("a.pica3", text)
        project.run("check", "--fix", "a.pica3")
        assert editor.applied(text, edits) == project.read("a.pica3") != text
