"""Three rules of a made-up library: on a field, with a fix, on a record, and on a copy.

They ask for subfields and values, never for markers, and so hold in PICA3 and PICA+ alike.
"""

from collections.abc import Iterator

from picalint import Copy, Field, Problem, Profile, Record, Rule, Severity, Span, Text, replace

HAUS001 = Rule(
    "HAUS001",
    "plain-http",
    Severity.WARNING,
    summary=Text("An address uses http.", "Eine Adresse verwendet http."),
    reason=Text(
        "Our portal blocks unencrypted links.", "Unser Portal sperrt unverschlüsselte Links."
    ),
    fix=Text(
        "Unsafe: the site may have no https.", "Unsicher: Die Seite hat vielleicht kein https."
    ),
    wrong="4085 =u http://example.org/",
    right="4085 =u https://example.org/",
)


@HAUS001.on_field("4085")
def plain_http(field: Field, profile: Profile) -> Iterator[Problem]:
    for subfield in field.subfields:
        start = field.text.find("http://", *subfield.value_span)
        if start >= 0:
            span = Span(start, start + len("http"))
            message = Text("Use https", "https verwenden")
            yield Problem(field, span, message, replace(span, "https", safe=False))


HAUS002 = Rule(
    "HAUS002",
    "online-without-address",
    Severity.ERROR,
    summary=Text("An online title has no address.", "Ein Online-Titel hat keine Adresse."),
    reason=Text("Readers need 4085 to reach it.", "Ohne 4085 ist er nicht erreichbar."),
    wrong="0500 Obxz\n4000 Seewind",
    right="0500 Obxz\n4000 Seewind\n4085 =u https://example.org/",
)


@HAUS002.on_record()
def online_without_address(record: Record, profile: Profile) -> Iterator[Problem]:
    is_online = any(kind.startswith("O") for kind in record.values("0500"))
    if is_online and not record.values("4085$u"):
        message = Text("Add the address in 4085", "Adresse in 4085 ergänzen")
        for field in record.fields("0500"):
            yield Problem(field, field.span, message)


HAUS003 = Rule(
    "HAUS003",
    "copy-without-shelf-mark",
    Severity.WARNING,
    summary=Text("A copy has no shelf mark.", "Ein Exemplar hat keine Signatur."),
    reason=Text("Staff need 7100 to fetch it.", "Ohne 7100 lässt es sich nicht ausheben."),
    wrong="7001 23-12-16 : x",
    right="7001 23-12-16 : x\n7100 Z 12",
)


@HAUS003.on_holdings()
def copy_without_shelf_mark(copy: Copy, profile: Profile) -> Iterator[Problem]:
    if not copy.values("7100$a"):
        first = next(copy.fields())
        yield Problem(first, first.tag_span, Text("Add the shelf mark", "Signatur ergänzen"))


RULES = [HAUS001, HAUS002, HAUS003]
