"""This module defines an offer, and the place in a half-typed line that it is made for."""

import re
from dataclasses import dataclass, replace

from lsprotocol.types import CompletionItemKind

from picalint.profiles.loader import PROFILE_NAMES, load_profile
from picalint.profiles.model import Profile
from picalint.profiles.type_positions import type_positions
from picalint.records.field import Field, Format, Subfield
from picalint.records.spans import Span
from picalint_lsp.features.request import Request

# Stands at the cursor while a line is read, so that an empty value has a subfield too.
_PROBE = "\ue000"


@dataclass(frozen=True, slots=True)
class Offer:
    label: str
    text: str
    span: Span
    """The offer replaces this part of the line as it is typed."""
    kind: CompletionItemKind
    detail: str = ""
    documentation: str = ""
    filter_text: str = ""
    """The client compares this with the typed part of the span. If empty, it takes the label."""
    aside: str = ""
    """This stands beside the label where the detail is too long for that."""
    snippet: str | None = None
    leads_on: bool = False
    """This says that another choice is due right after this one."""

    def starting_at(self, start: int, typed: str, text: str) -> "Offer":
        """Return an offer that also replaces `typed`, from `start` to its span, by `text`."""
        return replace(
            self,
            span=Span(start, self.span.end),
            text=text + self.text,
            snippet=self.snippet and escaped(text) + self.snippet,
            filter_text=typed + (self.filter_text or self.label),
        )


class TypedLine:
    """This is a line with the cursor in it. Its spans count in the line as it is typed."""

    def __init__(self, request: Request, line: int, raw: str, offset: int) -> None:
        self.request = request
        self.line = line
        self.raw = raw
        self.offset = offset
        self.before, self.after = raw[:offset], raw[offset:]
        self.lang = request.lang
        self.format: Format = request.format_at(line)
        self.profile = self._profile_of_type() or request.profile_at(line)
        self.field = self.read(self.before + _PROBE + self.after)
        """The field is read with a placeholder character at the cursor."""
        self.subfield = next((it for it in self.field.subfields if _PROBE in it.value), None)
        """This is the subfield that the next typed character would go into."""

    def _profile_of_type(self) -> Profile | None:
        """Return the profile for the line of the record type, and None for other lines.

        A half-typed type looks like another catalogue's, so the rest of the document decides first.
        """
        document, projects = self.request.document, self.request.workspace.projects
        profiles = [self.request.profile]
        if not self.raw.startswith(self.format.own_tag(profiles[0].tag_of["type"], profiles[0])):
            return None
        if projects.profile_source(document) == "detected":
            others = document.head.replace(self.raw, "", 1)
            profiles = [
                projects.settings(document, others).profile,
                *map(load_profile, PROFILE_NAMES),
            ]
        typed = self.format.first_value(self.before)
        for profile in profiles:
            positions = zip(typed, type_positions(profile.name), strict=False)
            has_tag = self.raw.startswith(self.format.own_tag(profile.tag_of["type"], profile))
            if has_tag and all(character in it.meanings for character, it in positions):
                return profile
        return self.request.profile

    def read(self, raw: str) -> Field:
        return self.format.read_field(raw, self.profile)

    def span_of(self, span: Span) -> Span:
        """Return where a span of `field`, which has the placeholder, lies in the typed line."""
        start, end = self.field.raw_span(span)
        return Span(start - (start > self.offset), end - (end > self.offset))

    def typed_in(self, subfield: Subfield) -> str:
        return self.before[self.span_of(subfield.value_span).start :]

    def is_earlier(self, subfield: Subfield) -> bool:
        return self.span_of(subfield.span).start < self.offset


def escaped(text: str, special: str = "$}") -> str:
    """Escape the characters that have a meaning in a snippet."""
    return re.sub(f"[\\\\{re.escape(special)}]", r"\\\g<0>", text)
