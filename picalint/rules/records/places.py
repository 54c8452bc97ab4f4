"""This rule reports a country of publication that none of the places lies in."""

import re
from functools import cache

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles import codes
from picalint.profiles.data_files import read_table
from picalint.profiles.model import Profile
from picalint.records.intact import only_field
from picalint.records.record import Record

# Borders have moved, and 1700 may give the country of the time.
_FIRST_YEAR_OF_TODAYS_BORDERS = "1946"
_PLAIN_PLACE = re.compile(r"\S+ (?:[$ƒ]p)?(\w+)(?: [:;] \w|[$ƒ][np]|$)")

REC022 = Rule(
    "REC022",
    "country-mismatch",
    Severity.WARNING,
    summary=Text(
        "The country in 1700 is not that of the place in 4030.",
        "Das Land in 1700 ist nicht das des Ortes in 4030.",
    ),
    reason=Text(
        "Usually the record was copied, or the code came with the entry mask. Only about a hundred"
        " well-known places are compared, and neither historical countries, nor titles from before"
        " 1946, nor records from before RDA.",
        "Meist wurde der Datensatz kopiert, oder der Code stammt aus der Erfassungsmaske."
        " Verglichen werden nur etwa hundert bekannte Orte, aber weder historische Länder noch"
        " Titel aus der Zeit vor 1946 noch Datensätze aus der Zeit vor RDA.",
    ),
    wrong="1100 2016\n1700 /1XA-DE\n4030 Wien : Donauverlag",
    right="1100 2016\n1700 /1XA-AT\n4030 Wien : Donauverlag",
    basis=Basis.INFERENCE,
)


@cache
def countries_by_place() -> dict[str, list[str]]:
    """Return the codes of the countries that have a well-known place of each name."""
    rows = read_table("places.tsv")
    return {place: countries.split() for countries, places in rows for place in places.split("|")}


def _may_mismatch(record: Record) -> bool:
    """Mostly the first place is not a well-known one, or its country's code is there."""
    codes_given = record.first_text("countries")
    if not codes_given or record.is_pre_rda:
        return False
    first = _PLAIN_PLACE.match(record.first_text("publication"))
    if not first:
        return True
    countries = countries_by_place().get(first[1])
    return bool(countries) and not any(country in codes_given for country in countries or ())


@REC022.on_record(_may_mismatch)
def country_mismatch(record: Record, profile: Profile) -> Problems:
    field = only_field(record, "countries")
    given = field.with_role("country") if field else []
    if not field or not given or record.is_pre_rda:
        return
    # `XA-DE-BY` lies in `XA-DE`. A historical country, such as `XA-DDDE`, has a longer code.
    countries = {"-".join(subfield.value.split("-")[:2]) for subfield in given}
    places = [
        it.value for own in record.fields_with("publication") for it in own.with_role("place")
    ]
    known = countries_by_place()
    if not places or any(it not in known or countries.intersection(known[it]) for it in places):
        return
    if any(len(it) != len("XA-DE") or not codes.is_country_code(it) for it in countries):
        return
    published = only_field(record, "dates")
    if published and published.subfields[0].value >= _FIRST_YEAR_OF_TODAYS_BORDERS:
        message = Text(
            "`{place}` in {tag} lies in `{country}`, not in `{typed}`",
            "`{place}` in {tag} liegt in `{country}`, nicht in `{typed}`",
        ).format(
            place=places[0],
            tag=record.own_tag(profile.tag_of["publication"]),
            country=known[places[0]][0],
            typed=given[0].value,
        )
        yield Problem(field, given[0].value_span, message)
