import json
import subprocess

from tests.support import BIN, environment

HOVER = {"textDocument": {"uri": "untitled:a"}, "position": {"line": 0, "character": 0}}


def test_bad_and_late_requests_are_answered_and_the_server_ends_well(project):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([BIN / "picalint-lsp"], env=environment(), **pipes) as server:

        def send(**message):
            body = json.dumps({"jsonrpc": "2.0", **message}).encode()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            server.stdin.flush()

        def error_of(method, params):
            send(id=method, method=method, params=params)
            headers = list(iter(server.stdout.readline, b"\r\n"))
            answer = json.loads(server.stdout.read(int(headers[0].split()[-1])))
            assert answer["id"] == method
            return answer.get("error", {}).get("code")

        assert error_of("initialize", {"capabilities": {}}) is None
        assert error_of("textDocument/hover", {"position": "here"}) == -32602
        assert error_of("picalint/nothing", {}) == -32601
        assert error_of("textDocument/hover", HOVER) is None
        assert error_of("shutdown", None) is None
        assert error_of("textDocument/hover", HOVER) == -32600
        assert error_of("picalint/templates", {}) == -32600
        send(method="exit")
        assert server.wait() == 0
