from lsprotocol import types

from tests.lsp.editor import GND, K10PLUS, PLAIN
from tests.support import HEAD

EXPLAINED = [
    (HEAD + "1500 /1ger/1f‸re", "fre: French", "PICA+ 010@ $a"),
    (HEAD + "1700 /1XA-DE‸-BY", "XA-DE-BY: Bavaria", "PICA+ 019@ $a"),
    ("0500 ‸Obxz", "O: Online resource", "PICA+ 002@"),
    ("0500 O‸bxz", "b: Journal or newspaper", "Position 2"),
    ("0500 Obx‸z", "z: Record of the ZDB", "Position 4"),
    (HEAD + "4030 Kiel : Ho‸lm", ": Publisher", "PICA+ 033A $n"),
    (HEAD + "3110 Hafenamt$4i‸sb", "isb: Issuing body", "PICA+ 029F $4"),
    (HEAD + "15‸00 /1ger", "1500 Language codes", "/3 "),
    (K10PLUS + "4030 Kiel$nHo‸lm", "$n Publisher", "PICA+ 033A $n"),
    (K10PLUS.replace("Aau", "Aa‸u"), "u: Catalogued from the item", "Position 3"),
    (GND.replace("Tp1", "T‸p1"), "p: Person", "Position 2"),
    (PLAIN + "010@ $af‸re", "fre: French", "PICA3 1500"),
    (HEAD + "3110 !300000014!Hafen‸amt$4isb", "IDN 300000014", "copies this text"),
    (f"{HEAD}\n{HEAD}\n{PLAIN}010@ $af‸re", "fre: French", "PICA3 1500"),
    (PLAIN + "03‸3A $pKiel", "033A Publication statement", "PICA3 4030"),
    (HEAD + "0501 Te‸xt$btxt", "Term", "0501 Content type"),
    (PLAIN + "209A/01 $aZs‸ 7$x01", "$a Shelf mark", "PICA3 7101"),
    (PLAIN + "20‸8@/02 $a01-01-24", "208@/02 Start of a copy", "PICA3 7002"),
]


async def test_the_code_or_subfield_under_the_cursor_is_explained(start):
    editor = await start(client=None)
    for text, heading, fact in EXPLAINED:
        shown = await editor.hover(text)
        assert (shown.partition("\n")[0], fact in shown) == (heading, True), shown


async def test_markers_and_expansions_are_tokens(any_encoding):
    editor = any_encoding
    at = editor.open("a.pica3", HEAD + "4030 😀 : Holm : Sohn\n3110 !300000014!Amt$4isb\n")
    whole = types.Range(types.Position(0, 0), types.Position(9, 0))
    params = types.SemanticTokensRangeParams(at["text_document"], whole)
    data = (await editor.client.text_document_semantic_tokens_range_async(params)).data
    line, start, tokens = 0, 0, []
    for place in range(0, len(data), 5):
        down, right, length, kind, _ = data[place : place + 5]
        line, start = line + down, right + start * (not down)
        where = types.Range(types.Position(line, start), types.Position(line, start + length))
        tokens.append((editor.marked("a.pica3", where), kind))
    assert tokens == [(" : ", 0), ("Amt", 1), ("$4", 0)]
