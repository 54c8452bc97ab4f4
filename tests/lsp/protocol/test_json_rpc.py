import json
import subprocess

import pytest

from tests.support import BIN, environment

HOVER = {"textDocument": {"uri": "untitled:a"}, "position": {"line": 0, "character": 0}}
NEW_TAB = {"uri": "untitled:a", "languageId": "pica3", "version": 1, "text": "4000 Seewind"}


class RawClient:
    """This sends what no library's client would."""

    def __init__(self, process):
        self.process = process

    def send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def ask(self, method, params):
        self.send(id=method, method=method, params=params)
        answer = {}
        while "id" not in answer:
            headers = list(iter(self.process.stdout.readline, b"\r\n"))
            answer = json.loads(self.process.stdout.read(int(headers[0].split()[-1])))
        assert answer["id"] == method
        return answer

    def error_of(self, method, params):
        return self.ask(method, params).get("error", {}).get("code")


@pytest.fixture
def server(project):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([BIN / "picalint-lsp"], env=environment(), **pipes) as process:
        yield RawClient(process)


def test_early_bad_and_late_requests_are_answered_and_the_server_ends_well(server):
    assert server.error_of("textDocument/hover", HOVER) == -32002
    assert server.error_of("textDocument/hover", {"position": "here"}) == -32002
    assert server.error_of("shutdown", None) == -32002
    server.send(method="textDocument/didOpen", params={"textDocument": NEW_TAB})
    assert server.error_of("initialize", {"capabilities": {}}) is None
    assert server.error_of("initialize", {"capabilities": {}}) == -32600
    assert server.error_of("textDocument/hover", {"position": "here"}) == -32602
    assert server.error_of("picalint/nothing", {}) == -32601
    assert server.error_of("textDocument/hover", HOVER) is None
    assert server.error_of("shutdown", None) is None
    assert server.error_of("textDocument/hover", HOVER) == -32600
    assert server.error_of("picalint/templates", {}) == -32600
    server.send(method="exit")
    assert server.process.wait() == 0


def test_values_that_a_later_protocol_may_bring_are_ignored(server):
    capabilities = {
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
        "workspace": {
            "workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"},
            "symbol": {"symbolKind": {"valueSet": [1, 99]}},
        },
        "textDocument": {
            "hover": {"contentFormat": ["asciidoc", "markdown"]},
            "completion": {"completionItemKind": {"valueSet": [99]}, "insertTextMode": 7},
            "publishDiagnostics": {"tagSupport": True},
            "semanticTokens": {"formats": ["absolute"]},
        },
        "telepathy": {"supported": True},
    }
    answer = server.ask("initialize", {"capabilities": capabilities, "trace": "loud"})
    assert answer["result"]["capabilities"]["positionEncoding"] == "utf-8"
    server.send(method="textDocument/didOpen", params={"textDocument": NEW_TAB})
    assert server.ask("textDocument/hover", HOVER)["result"]["contents"]["kind"] == "markdown"
    answer = server.ask("textDocument/completion", {**HOVER, "context": {"triggerKind": 9}})
    assert answer["result"]["items"]
