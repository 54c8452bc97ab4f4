from lsprotocol import types

from picalint.profiles import codes
from picalint.profiles.loader import load_profile
from picalint_lsp.completion.code_search import other_names, usual_codes
from picalint_lsp.features.descriptions import codes_of
from tests.lsp.editor import GND, K10PLUS
from tests.support import HEAD


def test_each_usual_code_is_one_that_its_field_takes():
    for (name, tag), usual in usual_codes().items():
        profile = load_profile(name)
        subfields = profile.fields[tag].subfields.values()
        assert set(usual) <= {code for it in subfields for code in codes_of(it, profile)}, tag


async def test_the_usual_code_of_the_field_comes_first(editor):
    for text, first in [
        (HEAD + "0501 ‸", "Text$btxt"),
        (HEAD + "1700 /1‸", "XA-DE"),
        (HEAD + "1700 /1XA‸", "XA"),
        (HEAD + "3110 Hafenamt$BH‸", "Herausgebendes Organ$4isb"),
        (K10PLUS + "3000 Holm, Eva$B‸", "VerfasserIn$4aut"),
        (GND + "548 1950$4‸", "datl"),
        (GND + "551 Kiel$4‸", "orta"),
    ]:
        assert next(iter(await editor.complete(text))) == first


def test_each_other_name_belongs_to_a_code():
    assert other_names("country").keys() - codes.countries().keys() == set()
    assert other_names("language").keys() - codes.languages().keys() == set()


async def test_a_code_is_found_by_what_people_call_it(editor):
    countries = {
        "XA-FR": ["FR", "fr", "Frankr"],
        "XA-BE": ["BE"],
        "XA-CH-FR": ["CH-FR", "Fribourg"],
        "XA-DE-NW": ["DE-NW", "NRW"],
        "XD-US": ["US", "USA"],
        "XA-GB": ["UK", "Großbr", "Grossbr", "England"],
        "XA-AT": ["Österr", "Oesterr", "Osterr"],
        "XA-DK": ["Daenem", "Da\u0308nem"],
    }
    languages = {"ger": ["de", "deu"], "fre": ["fr", "fra"], "dut": ["nl", "holl"], "eng": ["en"]}
    for start, expected in [("1700 /1", countries), ("1500 /1", languages)]:
        for code, names in expected.items():
            for name in names:
                assert next(iter(await editor.complete(f"{HEAD}{start}{name}‸"))) == code, name


async def test_a_first_letter_that_finds_nothing_leaves_the_list_open_to_the_next(editor):
    params = types.CompletionParams(**editor.open("a.pica3", HEAD + "1700 /1F‸"))
    assert (await editor.client.text_document_completion_async(params)).is_incomplete
