"""A small editor on top of pytest-lsp's client. It counts columns without the server's code."""

import asyncio
import re

from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

from tests.support import BIN, environment

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
CURSOR = "‸"

K10PLUS = "0500 Aau\n1500 ger$aeng\n4000 Seewind$dRoman$hEva Holm\n"
GND = "005 Tp1\n100 Holm, Eva\n"
PLAIN = "002@ $0Abxz\n021A $aSeewind\n"


class Editor:
    def __init__(self, folder):
        self.folder = folder
        self.texts = {}
        self.statuses = {}
        self.version = 0
        self.published = None
        self.news = asyncio.Event()

    async def start(self, client="visual-studio-code", encoding="utf-16", env=None, **params):
        self.codec, self.unit = CODECS[encoding]
        command = [str(BIN / "picalint-lsp"), "--stdio"]
        config = ClientServerConfig(server_command=command, server_env=environment(**env or {}))
        self.client = await config.start()
        # lsprotocol would take every code action that has a command for a bare command.
        converter = self.client.protocol._converter
        converter.register_structure_hook(
            types.Command | types.CodeAction,
            lambda action, _: converter.structure(action, types.CodeAction),
        )
        handle = self.client.protocol.handle_message
        self.client.protocol.handle_message = lambda it: (handle(it), self._note(it))
        for method in (types.CLIENT_REGISTER_CAPABILITY, types.WORKSPACE_INLAY_HINT_REFRESH):
            self.client.feature(method)(lambda params: None)
        self.client.feature("picalint/document")(lambda it: self.statuses.update({it.uri: it}))
        capabilities = client_capabilities(client) if client else types.ClientCapabilities()
        capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
        root = self.folder.path.as_uri()
        result = await self.client.initialize_session(
            types.InitializeParams(capabilities, root_uri=root, **params)
        )
        assert result.capabilities.position_encoding == encoding

    def _note(self, message):
        if isinstance(message, types.PublishDiagnosticsNotification):
            self.published = message.params
        self.news.set()

    async def stop(self):
        await self.client.shutdown_session()
        await self.client.stop()

    async def until(self, condition):
        """Looks again after each message from the server."""
        async with asyncio.timeout(60):
            while not (result := condition()):
                self.news.clear()
                await self.news.wait()
        return result

    def uri(self, name):
        return name if ":" in name else (self.folder.path / name).as_uri()

    def identifier(self, name):
        return types.TextDocumentIdentifier(self.uri(name))

    def position(self, text, offset):
        *lines, last = re.split(r"\r\n|\r|\n", text[:offset])
        return types.Position(len(lines), len(last.encode(self.codec)) // self.unit)

    def offset(self, text, position):
        starts = [0, *(match.end() for match in re.finditer(r"\r\n|\r|\n", text))]
        start = starts[position.line]
        typed = text[start:].encode(self.codec)[: position.character * self.unit]
        return start + len(typed.decode(self.codec))

    def marked(self, name, where):
        text = self.texts[name] if name in self.texts else self.folder.read(name)
        return text[self.offset(text, where.start) : self.offset(text, where.end)]

    def open(self, name, text):
        """Returns the parameters for a request at the cursor mark, if the text has one."""
        self.texts[name] = text.replace(CURSOR, "")
        self.version += 1
        item = types.TextDocumentItem(self.uri(name), "pica3", self.version, self.texts[name])
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        position = self.position(text, max(text.find(CURSOR), 0))
        return {"text_document": self.identifier(name), "position": position}

    def close(self, name):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.identifier(name)))

    def edit(self, name, start, end, new):
        text = self.texts[name]
        where = types.Range(self.position(text, start), self.position(text, end))
        self.texts[name] = text[:start] + new + text[end:]
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri(name))
        change = types.TextDocumentContentChangePartial(where, new)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def replace(self, name, old, new):
        start = self.texts[name].index(old)
        self.edit(name, start, start + len(old), new)

    def change_on_disk(self, name, text):
        self.folder.write(name, text)
        event = types.FileEvent(self.uri(name), types.FileChangeType.Changed)
        self.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))

    def applied(self, text, edits):
        spans = [
            (*(self.offset(text, at) for at in (it.range.start, it.range.end)), it) for it in edits
        ]
        for start, end, edit in sorted(spans, key=lambda span: span[:2], reverse=True):
            text = text[:start] + edit.new_text + text[end:]
        return text

    async def shows(self, name, *codes):
        """Waits until the document has diagnostics with exactly these codes."""
        published = self.client.diagnostics
        uri = self.uri(name)
        await self.until(
            lambda: uri in published and tuple(it.code for it in published[uri]) == codes
        )
        return published[uri]

    async def actions(self, at, only=None):
        where = types.Range(at["position"], at["position"])
        context = types.CodeActionContext([], only)
        params = types.CodeActionParams(at["text_document"], where, context)
        return await self.client.text_document_code_action_async(params)

    async def items(self, text, name="a.pica3"):
        params = types.CompletionParams(**self.open(name, text))
        return (await self.client.text_document_completion_async(params)).items

    async def complete(self, text, name="a.pica3"):
        return {item.label: item for item in await self.items(text, name)}

    async def hover(self, text, name="a.pica3"):
        params = types.HoverParams(**self.open(name, text))
        result = await self.client.text_document_hover_async(params)
        return result and result.contents.value

    async def ask(self, method, **params):
        """One of picalint's own requests."""
        return await self.client.protocol.send_request_async(f"picalint/{method}", params)

    async def status(self, name, **expected):
        """Waits until the document's status has these values."""

        def matches():
            status = self.statuses.get(self.uri(name))
            return status and all(getattr(status, key) == it for key, it in expected.items())

        await self.until(matches)
