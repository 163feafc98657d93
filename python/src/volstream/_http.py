"""Calls the service's routes."""

from __future__ import annotations

import http.client
import json
import time
import urllib.error
import urllib.parse
import urllib.request
import warnings
from collections.abc import Iterator, Mapping

from ._errors import VolstreamError, VolstreamWarning

_BUSY = 429
_JSON = "application/json"
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Routes:
    """The routes of one address. A busy server is asked again for as long as the timeout."""

    def __init__(self, url: str, token: str | None, timeout: float) -> None:
        parts = urllib.parse.urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError(f"{url!r} is not an address such as http://127.0.0.1:8080")
        self._base = url.rstrip("/").removesuffix("/api/v1") + "/api/v1/"
        self._token = token
        self.timeout = timeout
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({} if parts.hostname in _LOOPBACK else None)
        )

    def call(self, route: str, query: Mapping[str, str | None], body: bytes | None = None, kind: str = _JSON) -> str:
        """Returns a route's answer. A body, of some media type, makes it a POST."""
        try:
            with self._open(route, query, body, kind) as answer:
                if "Volstream-Warning" in answer.headers:
                    warnings.warn(answer.headers["Volstream-Warning"], VolstreamWarning, stacklevel=3)
                return answer.read().decode()
        except (OSError, http.client.HTTPException) as error:
            raise self._unreachable(error) from error

    def events(self, query: Mapping[str, str | None]) -> Iterator[tuple[str, str]]:
        """Returns the name and the data of each server-sent event, and raises when the connection ends."""
        try:
            with self._open("events", query, None) as answer:
                name = ""
                for line in map(bytes.decode, answer):
                    if line.startswith("event: "):
                        name = line[len("event: "):].strip()
                    elif line.startswith("data: ") and line.endswith("\n"):
                        yield name, line[len("data: "):]
        except (OSError, http.client.HTTPException) as error:
            raise self._unreachable(error) from error
        raise VolstreamError(f"{self._base} has closed the connection")

    def _unreachable(self, error: Exception) -> VolstreamError:
        return VolstreamError(f"{self._base} does not answer: {getattr(error, 'reason', error)}")

    def _open(
        self, route: str, query: Mapping[str, str | None], body: bytes | None, kind: str = _JSON
    ) -> http.client.HTTPResponse:
        given = urllib.parse.urlencode({name: value for name, value in query.items() if value is not None})
        deadline = time.monotonic() + self.timeout
        while True:
            request = urllib.request.Request(f"{self._base}{route}?{given}", body)
            if body is not None:
                request.add_header("Content-Type", kind)
            if self._token:
                request.add_unredirected_header("Authorization", f"Bearer {self._token}")
            try:
                answer: http.client.HTTPResponse = self._opener.open(request, timeout=self.timeout)
                return answer
            except urllib.error.HTTPError as refusal:
                with refusal:
                    cause = _cause(refusal)
                told = refusal.headers.get("Retry-After", "")
                wait = int(told) if told.isdigit() else 1
                if refusal.code != _BUSY or time.monotonic() + wait > deadline:
                    raise VolstreamError(cause, refusal.code) from None
                time.sleep(wait)


def _cause(refusal: urllib.error.HTTPError) -> str:
    try:
        return str(json.load(refusal)["error"])
    except (ValueError, LookupError, TypeError):
        return f"{refusal.code} {refusal.reason}"
