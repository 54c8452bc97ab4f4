"""This module finds the project that a file belongs to, and the settings that apply to it."""

import os
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from picalint.engine.rule import Severity
from picalint.engine.settings import ALL, Settings, apply_selection, matching
from picalint.messages import Text
from picalint.profiles.detection import detect_catalogue
from picalint.profiles.folders import UNKNOWN
from picalint.profiles.loader import AUTO, PROFILE_NAMES, load_profile, profile_from
from picalint.profiles.model import Profile, Recipe
from picalint.project.config import DEFAULT_INCLUDE, EMPTY_CONFIG, Config, Rules
from picalint.project.config_files import config_in, read_config
from picalint.project.content_detection import has_open_ending, has_record_content
from picalint.project.file_patterns import below, compile_patterns, names_place
from picalint.project.repository import is_repository
from picalint.rules import BUILT_IN_RULES

if TYPE_CHECKING:
    from picalint.profiles.avram.schema import Schema


class Options(NamedTuple):
    """This is what the command line, a script or the editor adds to the configuration files."""

    overrides: Config = EMPTY_CONFIG
    defaults: Config = EMPTY_CONFIG
    """These give way to the configuration file, while `overrides` go before it."""
    config_path: str | None = None
    isolated: bool = False
    encoding: str | None = None


class Project:
    """A project is the files that share a configuration."""

    def __init__(self, root: str | None, config: Config, options: Options, rules: Rules) -> None:
        self.root = root
        """This is the folder of the configuration file, or else of the Git repository."""
        self.config = config
        self.options = options
        self.rules = {**rules, **{rule.code: rule for rule in config.rules}}
        """These are all rules that the project knows, with its house rules."""
        self._layers = (options.defaults, config, options.overrides)
        first = self._layers[::-1]
        self.lang = next((it.lang for it in first if it.lang), "en")
        self.fail_on = next((it.fail_on for it in first if it.fail_on), Severity.WARNING)
        self.min_severity = next(
            (it.min_severity for it in first if it.min_severity), Severity.INFO
        )
        self.include = config.include if config.include is not None else DEFAULT_INCLUDE
        self.baseline = os.path.join(root or "", config.baseline) if config.baseline else None
        self.schema = _read_schema(root or "", config.schema) if config.schema else None
        self.references = (
            *(os.path.abspath(os.path.join(root or "", it)) for it in config.reference),
            *map(os.path.abspath, options.overrides.reference),
        )
        self._profile_name = next((it.profile for it in first if it.profile), AUTO)
        self.detects_catalogue = self._profile_name == AUTO
        self._includes = compile_patterns(tuple(it.lower() for it in self.include))
        self._exclude = config.exclude + options.overrides.exclude
        self._settings: dict[tuple[str, frozenset[str]], Settings] = {}
        if config.rules:
            self._check_house_rules()

    def _check_house_rules(self) -> None:
        """Raise an error if a house rule names a path that its catalogues lack."""
        from picalint.project.house_rules import check_paths

        if self.config.profile in PROFILE_NAMES:
            names: tuple[str, ...] = (self.config.profile,)
        else:
            names = (UNKNOWN, *PROFILE_NAMES) if self.schema else PROFILE_NAMES
        for rule in self.config.rules:
            check_paths(rule, names, self._profile)

    def profiles_for(self, text: str) -> Iterator[Profile]:
        """Yield the profile that a text would be checked with, and then those of all catalogues."""
        return map(self._profile, (self._catalogue_of(text), *PROFILE_NAMES, UNKNOWN))

    def includes(self, path: str, text: str | None = None) -> bool:
        """Tell whether this is a record file. `text` stands in for the content on disk."""
        if self.config.include is not None:
            return bool(self._includes(self._relative(path).lower()))
        if has_open_ending(path):
            return has_record_content(path, text)
        return bool(self._includes(path.lower()))

    def excludes(self, path: str, is_folder: bool = False) -> bool:
        if self.references and self.is_reference(path):
            return True
        if not self._exclude:
            return False
        matches, end = compile_patterns(self._exclude), "/" if is_folder else ""
        if self.root and os.path.normcase(path) == os.path.normcase(self.root):
            return False
        if matches(self._relative(path) + end):
            return True
        # On the command line, people also write a pattern as seen from where they stand.
        if not (typed := self.options.overrides.exclude):
            return False
        if any(names_place(pattern, path) for pattern in typed):
            return True
        here = os.getcwd()
        seen, is_inside = below(path, here), not self.root or below(here, self.root)
        return bool(seen and is_inside and compile_patterns(typed)(seen + end))

    def is_reference(self, path: str) -> bool:
        return os.path.normcase(path) in self.reference_keys

    @cached_property
    def reference_keys(self) -> set[str]:
        """These are the references' paths as they are named, and where symbolic links lead."""
        real = map(os.path.realpath, self.references)
        return {os.path.normcase(it) for it in (*self.references, *real)}

    @cached_property
    def _selected(self) -> set[str]:
        """These are the codes of the rules that are switched on. A catalogue may run fewer."""
        config, rules = self.config, self.rules.values()
        enabled = apply_selection(set(), [ALL], [], rules)
        # The editor's selection gives way as a whole to a project that makes its own.
        selects = config.select is not None or config.ignore or config.extend_select
        for layer in self._layers[1:] if selects else self._layers:
            if layer.select is not None:
                enabled = set()
            select = (*(layer.select or ()), *layer.extend_select)
            enabled = apply_selection(enabled, select, layer.ignore, rules)
        return enabled

    @property
    def settings(self) -> Settings:
        """These are the settings for an empty file that `per-file-ignores` doesn't name."""
        return self._settings_of(self._catalogue_of(""), frozenset())

    @property
    def codes(self) -> Collection[str]:
        """These rules may run. To name them, no profile is loaded that no file may need."""
        return self._selected if self.detects_catalogue else self.settings.severities

    @property
    def has_link_rules(self) -> bool:
        return any(self.rules[code].link_checks for code in self.codes)

    def settings_for(self, path: str, text: str = "", profile: str | None = None) -> Settings:
        """Return the settings for a file that starts with `text`. `profile` overrules all else."""
        ignored: frozenset[str] = frozenset()
        for pattern, selectors in self.config.per_file_ignores.items():
            if compile_patterns((pattern,))(self._relative(path)):
                ignored = ignored.union(selectors)
        return self._settings_of(profile or self._catalogue_of(text), ignored)

    def _catalogue_of(self, text: str) -> str:
        if self.detects_catalogue:
            return detect_catalogue(text, expects_other=self.schema is not None)
        return self._profile_name

    def _schema_for(self, name: str) -> "Schema | None":
        """A schema of titles says nothing about the authority files beside them, and vice versa."""
        if self.schema and self.detects_catalogue and name != UNKNOWN:
            if bool(self.schema.is_authority) != load_profile(name).is_authority:
                return None
        return self.schema

    def _settings_of(self, name: str, ignored: frozenset[str]) -> Settings:
        if (name, ignored) not in self._settings:
            self._settings[name, ignored] = self._build_settings(name, ignored)
        return self._settings[name, ignored]

    def _relative(self, path: str) -> str:
        """Patterns see only what lies below the root, never the folders above it."""
        return below(path, self.root or os.getcwd()) or os.path.basename(path)

    def _profile(self, name: str) -> Profile:
        """Return a catalogue's profile with all that the project adds to it."""
        config = self.config
        labels = tuple((tag, tuple(names)) for tag, names in config.extra_labels.items())
        extras = config.extra_fields, labels, config.extra_carriers
        schema, is_prescribed = self._schema_for(name), not self.detects_catalogue
        return profile_from(Recipe(name, *extras, config.unicode_form, schema, is_prescribed))

    def _build_settings(self, name: str, ignored: frozenset[str]) -> Settings:
        config, rules, profile = self.config, self.rules.values(), self._profile(name)
        enabled = self._selected - matching(ignored, rules)
        enabled -= BUILT_IN_RULES.keys() - matching(profile.rules, rules)
        enabled -= matching(profile.excepted_rules, rules)
        severities = {
            rule.code: config.severity.get(rule.code, rule.severity)
            for rule in rules
            if rule.code in enabled
            and config.severity.get(rule.code, rule.severity).reaches(self.min_severity)
        }
        for_catalogue = partial(self._settings_of, ignored=ignored)
        return Settings(
            profile, self.rules, severities, self.lang, self.detects_catalogue, for_catalogue
        )


def _read_schema(root: str, name: str) -> "Schema":
    from picalint.profiles.avram.schema import read_schema

    return read_schema(os.path.abspath(os.path.join(root, name)))


class Resolver:
    """This finds projects for the command line, the API and the editor. Paths are absolute."""

    def __init__(self, options: Options, rules: Rules) -> None:
        self.options = options
        self.rules = rules
        self.without_root = Project(None, EMPTY_CONFIG, options, rules)
        self._projects: dict[str, Project] = {}
        self._known: dict[tuple[str, str, object], Project] = {}
        self._taken_notes: set[Text] = set()
        self._given: Project | None = None
        if options.config_path:
            root = os.path.dirname(os.path.abspath(options.config_path))
            self._given = Project(root, read_config(options.config_path, rules), options, rules)

    def renewed(self) -> "Resolver":
        """Return a resolver that reads anew. A project that is unchanged keeps its caches."""
        resolver = Resolver(self.options, self.rules)
        resolver._known, resolver.without_root = self._known, self.without_root
        return resolver

    @property
    def projects(self) -> list[Project]:
        """These are the projects that were met so far."""
        return list(dict.fromkeys([self.without_root, *self._projects.values()]))

    @property
    def known_rules(self) -> Rules:
        """These are the rules with the house rules of all projects that were met so far."""
        return {code: rule for project in self.projects for code, rule in project.rules.items()}

    def take_notes(self) -> list[Text]:
        """Return what the schemas met since the last call hold and picalint doesn't apply."""
        notes = (project.schema.note for project in self.projects if project.schema)
        new = [note for note in dict.fromkeys(notes) if note and note not in self._taken_notes]
        self._taken_notes.update(new)
        return new

    def meet_projects(self, paths: Iterable[str]) -> None:
        """Read the configurations that apply to these files, or lie below these folders."""
        for path in paths:
            self.project_of(path if os.path.isdir(path) else os.path.dirname(path))
            for folder, subfolders, _ in os.walk(path):
                project = self.project_of(folder)
                subfolders[:] = [
                    name
                    for name in subfolders
                    if name[0] != "." and not project.excludes(os.path.join(folder, name), True)
                ]

    def project_of(self, folder: str) -> Project:
        if folder not in self._projects:
            self._projects[folder] = self._given or self._find_project(folder)
        return self._projects[folder]

    def settings_for(self, path: str, text: str = "", profile: str | None = None) -> Settings:
        project = self._projects.get(path.rpartition(os.sep)[0])
        return (project or self.project_of(os.path.dirname(path))).settings_for(path, text, profile)

    def _find_project(self, folder: str) -> Project:
        if not self.options.isolated and (found := config_in(folder, self.rules)):
            return self._project(folder, found[1])
        parent = os.path.dirname(folder)
        above = self.project_of(parent) if parent != folder else self.without_root
        if above.config is EMPTY_CONFIG and is_repository(folder):
            return self._project(folder, EMPTY_CONFIG)
        return above

    def _project(self, root: str, config: Config) -> Project:
        project = Project(root, config, self.options, self.rules)
        key = (root, repr(config) if config is not EMPTY_CONFIG else "", project.schema)
        return self._known.setdefault(key, project)
