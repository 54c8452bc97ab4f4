"""Two rules of a made-up library: one on a field, with a fix, and one on a record."""

from collections.abc import Iterator

from picalint import Field, Problem, Profile, Record, Rule, Severity, Span, Text, replace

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
    start = field.text.find("http://")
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
    for field in record.fields("0500"):
        if field.content.startswith("O") and not record.value("4085"):
            yield Problem(
                field, field.span, Text("Add the address in 4085", "Adresse in 4085 ergänzen")
            )


RULES = [HAUS001, HAUS002]
