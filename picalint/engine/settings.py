"""Settings are what applies to one file: its profile, its rules and the language."""

from collections.abc import Callable, Iterable, Mapping

from picalint.engine.rule import Phase, Rule, Severity
from picalint.profiles.model import Profile

ALL = "ALL"


class Settings:
    """Settings are compared by identity, so that they can be the key of a cache."""

    def __init__(
        self,
        profile: Profile,
        rules: Mapping[str, Rule],
        severities: Mapping[str, Severity],
        lang: str,
        detects_catalogue: bool,
        for_catalogue: Callable[[str], "Settings"],
    ) -> None:
        self.profile = profile
        self.rules = rules
        """These are all known rules by their codes, including plugins and house rules."""
        self.severities = severities
        """These are the rules that are switched on, each with its severity."""
        self.lang = lang
        self.detects_catalogue = detects_catalogue
        """This is true if the project leaves the profile to each file's content."""
        self.for_catalogue = for_catalogue
        """This returns the settings for a record of the named catalogue in the same file."""

    def enabled_in(self, phase: Phase) -> Rule | None:
        """Return the first rule of a phase that is switched on."""
        return next((rule for rule in self.enabled if rule.phase is phase), None)

    @property
    def enabled(self) -> list[Rule]:
        return [self.rules[code] for code in self.severities]


def specificity(selector: str, rule: Rule) -> int | None:
    """Return how exactly a code, prefix or name picks out a rule, or None if it doesn't."""
    prefix = selector.upper()
    if prefix == rule.code or selector.lower() == rule.name:
        return len(rule.code)
    if prefix == ALL:
        return 0
    if rule.code.startswith(prefix) and prefix.rstrip("0123456789") == rule.family:
        return len(prefix)
    return None


def matching(selectors: Iterable[str], rules: Iterable[Rule]) -> set[str]:
    selectors = list(selectors)
    return {it.code for it in rules if any(specificity(s, it) is not None for s in selectors)}


def apply_selection(
    enabled: set[str], select: Iterable[str], ignore: Iterable[str], rules: Iterable[Rule]
) -> set[str]:
    """Return the codes that are on. The more exact selector wins, and `ignore` a tie."""
    result = set(enabled)
    choices = [(it, False) for it in select] + [(it, True) for it in ignore]
    for rule in rules:
        votes = [
            (exactness, is_ignored)
            for selector, is_ignored in choices
            if (exactness := specificity(selector, rule)) is not None
            and (is_ignored or rule.by_default or exactness == len(rule.code))
        ]
        if votes and max(votes)[1]:
            result.discard(rule.code)
        elif votes:
            result.add(rule.code)
    return result
