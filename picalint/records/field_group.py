"""A record, a library and a copy are all asked for their fields and values in the same way."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator

from picalint.profiles.model import Profile
from picalint.records.field import Field
from picalint.records.line import Line
from picalint.records.paths import parse_path, pica3_tags_of


class FieldGroup(ABC):
    """A group is lines that belong together. It takes tags of both PICA3 and PICA+."""

    profile: Profile
    lines: list[Line]
    lines_by_tag: dict[str, list[Line]]
    """These are the group's own fields by their PICA3 tags. A record's are its title fields."""

    @abstractmethod
    def field(self, index: int) -> Field:
        """Return the line at this place of the record, split into its subfields."""

    def fields(self, *tags: str) -> Iterator[Field]:
        """Return the group's own fields with these tags in their order, or all of them."""
        wanted = {it for tag in tags for it in pica3_tags_of(tag, self.profile)}
        return self._fields_under(wanted if tags else self.lines_by_tag)

    def fields_with(self, *roles: str) -> Iterator[Field]:
        """Return the fields that have one of these roles, such as `title`."""
        return self._fields_under(self.profile.tags_with(*roles))

    def find(self, path: str) -> list[Field]:
        """Return the fields that a path names. In a record, they may be those of its holdings."""
        tags = parse_path(path, self.profile).tags
        return [self.field(line.index) for line in self.lines if line.tag in tags]

    def values(self, path: str) -> list[str]:
        """Return the values at a path such as `4000$a`, without markers, escapes and expansions."""
        parsed = parse_path(path, self.profile)
        return [it.value for field in self.find(path) for it in parsed.subfields_of(field)]

    def _fields_under(self, tags: Collection[str]) -> Iterator[Field]:
        by_tag = self.lines_by_tag
        indexes = [line.index for tag in by_tag.keys() & tags for line in by_tag[tag]]
        return map(self.field, sorted(indexes))
