"""This module adds the links back to a record, which have to wait until it has an IDN."""

from collections.abc import Iterable

from picalint.collection.collection import Collection
from picalint.collection.summary import Summary
from picalint.engine.findings import Edit
from picalint.engine.problems import LineChange
from picalint.refactoring.edits import replacing
from picalint.rules.links.reciprocals import missing_reciprocal


def missing_links_back(record: Summary, others: Iterable[Summary]) -> list[tuple[Summary, Edit]]:
    """Return each of the record's targets that lacks its link back, with the edit that adds it.

    These are the fixes of LNK001, also in a catalogue that doesn't demand links back.
    """
    idns = {link.target for link in record.links} | {record.idn}
    linked = [other for other in others if other.idn in idns and other is not record]
    missing: list[tuple[Summary, Edit]] = []
    for problem in missing_reciprocal(Collection([record, *linked])):
        repair = problem.repair
        if problem.places[0].record is not record or not repair or not repair.at:
            continue
        if not isinstance(repair.changes, LineChange):
            for span, text in repair.changes:
                missing.append((repair.at.record, replacing(repair.at._replace(span=span), text)))
    return list(dict.fromkeys(missing))
