"""This module reads where the catalogues answer requests over SRU."""

from dataclasses import dataclass
from functools import cache

from picalint.profiles.data_files import read_table


@dataclass(frozen=True, slots=True)
class Service:
    """This is a row of `base/sru-services.tsv`."""

    catalogue: str
    url: str
    index: str
    schema: str
    format: str
    """This is the format of the records in a reply: `marc-xml` or `pica-xml`."""


@cache
def sru_services() -> dict[str, Service]:
    """Return the services by the name of their catalogue's profile."""
    return {row[0]: Service(*row) for row in read_table("sru-services.tsv")}
