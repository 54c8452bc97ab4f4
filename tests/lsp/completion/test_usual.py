from picalint.profiles.loader import load_profile
from picalint_lsp.completion.values import usual_codes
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
