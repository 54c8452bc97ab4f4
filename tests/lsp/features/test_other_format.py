from tests.lsp.editor import PLAIN
from tests.support import HEAD


async def test_the_record_at_a_line_comes_in_the_other_format(editor):
    for text, other, form in [(HEAD, PLAIN, "pica-plain"), (PLAIN, HEAD, "pica3")]:
        editor.open("a.pica3", f"{text.replace('Seewind', 'Bote')}\n{text}")
        shown = await editor.ask("otherForm", uri=editor.uri("a.pica3"), line=4)
        assert (shown.text, shown.form, shown.problems) == (other, form, [])


async def test_what_the_other_form_lacks_is_named(editor):
    editor.open("a.pica3", HEAD + "4342 x\n")
    (problem,) = (await editor.ask("otherForm", uri=editor.uri("a.pica3"), line=0)).problems
    assert "`4342 x` is left out" in problem
