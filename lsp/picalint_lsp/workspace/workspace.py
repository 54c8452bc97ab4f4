"""The workspace joins the open documents with the saved files and the references."""

import os
from bisect import bisect_right

from picalint.collection.references import References
from picalint.engine.scans import Scan, ScannedFile
from picalint.errors import PicalintError, about
from picalint.project.file_patterns import below
from picalint_lsp.protocol.uris import key_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.projects import Projects
from picalint_lsp.workspace.saved_files import SavedFiles


class Workspace:
    def __init__(self, projects: Projects) -> None:
        self.projects = projects
        self.documents: dict[str, Document] = {}
        self.saved: dict[str, SavedFiles] = {}
        """This maps each root folder to the record files under it."""
        self.references: dict[tuple[str, ...], References] = {}
        """This maps the paths that a project names to its references, once they are open."""

    def document(self, uri: str) -> Document | None:
        return self.documents.get(key_of(uri))

    def open_at(self, name: str) -> Document | None:
        """Return the open document that findings and summaries call by this name."""
        return self.documents.get(name) or self.documents.get(os.path.normcase(name))

    def lines_of(self, name: str) -> list[str]:
        document = self.open_at(name)
        return document.lines if document else []

    def root_of(self, document: Document) -> str | None:
        return self.projects.root_of(self.projects.folder_of(document))

    def roots(self) -> list[str]:
        of_folders = map(self.projects.root_of, self.projects.folders)
        roots = [*map(self.root_of, self.documents.values()), *of_folders]
        return list(dict.fromkeys(filter(None, roots)))

    def references_of(self, document: Document) -> References | None:
        return self.references.get(self.projects.of(document).references)

    def scanned(self, document: Document) -> ScannedFile:
        settings = self.projects.settings(document)
        try:
            return document.scan.update(document.lines, document.line_end, settings)
        except PicalintError as error:
            self.projects.complain(about(document.name, error.text))
            return ScannedFile(settings, Scan())

    def files(self, root: str | None, document: Document | None = None) -> dict[str, ScannedFile]:
        """Return the files under a root, with open documents in the place of their saved text."""
        saved = self.saved.get(root or "")
        files = dict(saved.files) if saved else {}
        count = len(files)
        for other in self.documents.values():
            saved_as = saved.name_of(other.name, other.real_path) if saved else None
            if other is document or saved_as or self._is_new_in(other, root):
                if saved_as and saved_as != other.name:
                    count -= files.pop(saved_as, None) is not None
                files[other.name] = self.scanned(other)
        return files if len(files) == count else dict(sorted(files.items()))

    def files_to_review(self, document: Document) -> dict[str, ScannedFile]:
        return self.files(self.link_root(document), document)

    def place_of(self, path: str, line: int, column: int, end: int) -> tuple[int, int, int] | None:
        """Return where a part of a transcript stands in its file, or None for any other file."""
        opened = self.open_at(path)
        saved = (it.files[path] for it in self.saved.values() if path in it.files)
        file = self.scanned(opened) if opened else next(saved, None)
        summaries = file.scan.summaries if file else []
        after = bisect_right(summaries, line, key=lambda summary: summary.line)
        return summaries[after - 1].position_in_file(line, column, end) if after else None

    def link_root(self, document: Document) -> str | None:
        """Return the collection's root. A new tab may copy any file: it has none."""
        return self.root_of(document) if document.path else None

    def belongs_to(self, root: str | None, document: Document) -> bool:
        """Return whether the document is one of the record files under this root."""
        saved = self.saved.get(root or "")
        is_saved = saved and saved.name_of(document.name, document.real_path)
        return bool(is_saved) or self._is_new_in(document, root)

    def _is_new_in(self, document: Document, root: str | None) -> bool:
        """Return whether the document is a record file of this root that was never saved."""
        path, project = document.path, self.projects.of(document)
        if not root or not path or not below(path, root):
            return False
        is_wanted = project.includes(path, document.head) and not project.excludes(path)
        return is_wanted and (root not in self.saved or not os.path.exists(path))
