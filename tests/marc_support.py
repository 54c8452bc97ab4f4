"""Made-up MARC 21 records, shaped as the German National Library exports the ZDB's."""

import pymarc

DELETED = "00000das a2200000 c 4500"


def marc(idn, *fields, title="Seewind", form="tu", year="1990", leader="00000nas a2200000 c 4500"):
    """A field is written as `776 $iLabel$w(DE-101)IDN`."""
    record = pymarc.Record(leader=leader)
    fixed = f"991118c{year}9999gw z||p|  ||| 0||||0ger c"
    for tag, data in [("001", idn), ("003", "DE-101"), ("007", form), ("008", fixed)]:
        if data:
            record.add_field(pymarc.Field(tag, data=data))
    for line in [f"245 $a{title}", *fields]:
        if line < "010":
            record.add_field(pymarc.Field(line[:3], data=line[4:]))
            continue
        subfields = [
            pymarc.Subfield(it[0], it[1:].replace("＄", "$")) for it in line.split("$")[1:]
        ]
        record.add_field(pymarc.Field(line[:3], pymarc.Indicators("0", "0"), subfields))
    return record


def iso(*records):
    return b"".join(record.as_marc() for record in records)


def xml(*records):
    body = b"\n".join(pymarc.record_to_xml(record) for record in records)
    return b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n%b\n</collection>' % body
