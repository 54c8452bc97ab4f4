"""A fingerprint names a finding wherever its line moves, so that a CI service can follow it."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Iterator

from picalint.engine.findings import Finding
from picalint.reports.report import with_slashes


def fingerprints(findings: Iterable[Finding]) -> Iterator[tuple[Finding, str]]:
    seen: Counter[str] = Counter()
    for finding in findings:
        key = json.dumps([with_slashes(finding.path), finding.code, *finding.subject])
        seen[key] += 1
        yield finding, hashlib.sha256(f"{key}{seen[key]}".encode()).hexdigest()
