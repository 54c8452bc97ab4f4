"""This module makes pygls follow the protocol where it would leave a client waiting or failing."""

from contextlib import suppress
from enum import Enum, EnumType
from typing import Any

from cattrs import Converter
from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidRequest,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import LanguageServerProtocol, default_converter


def tolerant_converter() -> Converter:
    """Return a converter that lets an enumeration have values from a later protocol version."""

    def structure(value: object, enumeration: type[Enum]) -> object:
        with suppress(ValueError):
            return enumeration(value)
        return value

    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, EnumType):
            converter.register_structure_hook(kind, structure)
    return converter


class StrictProtocol(LanguageServerProtocol):
    """This answers every request, also one that is malformed or comes too early or too late."""

    def structure_message(self, data: dict[str, Any]) -> Any:
        if "jsonrpc" in data and data.get("method") == types.INITIALIZE:
            self._drop_unknown_capabilities(data.get("params"))
        try:
            return super().structure_message(data)
        except JsonRpcException as error:
            if "id" not in data or "method" not in data:
                raise
            refusal = self._refusal(data["method"]) or error
            self._send_response(data["id"], error=refusal.to_response_error())
            return None

    def handle_message(self, message: Any) -> None:
        if message is None:
            return
        refusal = self._refusal(message.method) if hasattr(message, "method") else None
        if refusal is None:
            super().handle_message(message)
        elif hasattr(message, "id"):
            self._send_response(message.id, error=refusal.to_response_error())

    def _refusal(self, method: str) -> JsonRpcException | None:
        """Return why the server can't take this method now, if it can't."""
        if method == types.EXIT:
            return None
        if self._shutdown:
            return JsonRpcInvalidRequest("The server has been shut down")
        is_initialized = self._workspace is not None
        if method == types.INITIALIZE:
            return JsonRpcInvalidRequest("The server is initialized") if is_initialized else None
        return None if is_initialized else JsonRpcServerNotInitialized("Send `initialize` first")

    def _drop_unknown_capabilities(self, params: object) -> None:
        """Remove each capability that has a shape which lsprotocol doesn't know."""
        capabilities = params.get("capabilities") if isinstance(params, dict) else None
        if not isinstance(capabilities, dict) or self._is_understood(capabilities):
            return
        for group, members in list(capabilities.items()):
            if isinstance(members, dict):
                for name, value in list(members.items()):
                    if not self._is_understood({group: {name: value}}):
                        del members[name]
            if not self._is_understood({group: members}):
                del capabilities[group]

    def _is_understood(self, capabilities: dict[str, object]) -> bool:
        try:
            self._converter.structure(capabilities, types.ClientCapabilities)
        except Exception:  # The hooks of lsprotocol raise whatever comes.
            return False
        return True
