"""The explorer's server, which answers only its own page on this computer."""

import asyncio
import atexit
import errno
import re
import secrets
import socket
import threading
from functools import partial
from html import escape
from typing import Any, Self

from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPServerRequest
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets
from tornado.web import ErrorHandler, OutputTransform

from compcore.explorer.loading import reading_of
from compcore.explorer.maps import prepare_map
from compcore.explorer.points import draw_point
from compcore.explorer.session import Service, Session
from compcore.explorer.supervisor import Job, Limits, Supervisor
from compcore.explorer.view import View
from compcore.models.model import Model
from compcore.support.errors import InputError

_HOST, _USUAL_PORT = "127.0.0.1", 8417
_MOST_PAGES, _LARGEST_MESSAGE = 32, 1 << 20
_PATHS = r"/|/ws|/static/js/bokeh(-[a-z]+)?\.min\.js"
# Bokeh runs the page's callbacks from text. Nothing may be fetched from elsewhere.
_POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; form-action 'none'"


class Explorer:
    """A running explorer at `url`. It shows itself in a notebook, and serves until `close`."""

    def __init__(
        self, label: str, model: Model, view: View, port: int | None, framed: bool, limits: Limits
    ) -> None:
        listener = _listener(port)
        self._workers = maps, points, files = [Supervisor(limits) for _ in range(3)]
        # They load their kernels while the browser starts.
        subject = view.model.fingerprint
        maps.submit(self, Job(partial(prepare_map, view), _ignore, subject) if view.axes else None)
        points.submit(self, Job(partial(draw_point, view, (), None, False), _ignore, subject))
        # Any site may frame a page, so one that allows it is at an address that none can guess.
        prefix = f"/{secrets.token_urlsafe(16)}" * framed
        port = listener.getsockname()[1]
        self.url = f"http://{_HOST}:{port}{prefix}/"
        service = Service(label, reading_of(model), view, maps, points, files)
        self._loop, ready = asyncio.new_event_loop(), threading.Event()
        self._stop = asyncio.Event()
        serving = self._serve(service, listener, prefix, ready)
        self._thread = threading.Thread(
            target=self._loop.run_until_complete, args=[serving], daemon=True
        )
        self._thread.start()
        ready.wait()
        atexit.register(self.close)

    def close(self) -> None:
        atexit.unregister(self.close)
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._stop.set)
            self._thread.join()
        for worker in self._workers:
            worker.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<compcore explorer at {self.url}>"

    def _repr_html_(self) -> str:
        address = escape(self.url)
        return (
            f'<iframe src="{address}" title="compcore explorer" width="100%" height="780" '
            f'style="border: 0"></iframe><a href="{address}" target="_blank">Open in a tab</a>'
        )

    async def _serve(
        self, service: Service, listener: socket.socket, prefix: str, ready: threading.Event
    ) -> None:
        try:
            application = _Application(service, listener.getsockname()[1], prefix)
            http = HTTPServer(application, max_body_size=_LARGEST_MESSAGE)
            http.add_socket(listener)
            BaseServer(IOLoop.current(), application, http).start()
        finally:
            ready.set()
        await self._stop.wait()
        http.stop()
        for connection in list(application._clients):
            connection._socket.close()
        application.stop(wait=False)
        await http.close_all_connections()


class _Application(BokehTornado):
    def __init__(self, service: Service, port: int, prefix: str) -> None:
        self.hosts = [f"{name}:{port}" for name in (_HOST, "localhost")]
        super().__init__(
            lambda document: _ignore(Session(service, document)),
            prefix=prefix,
            extra_websocket_origins=self.hosts,
            secret_key=secrets.token_bytes(32),
            sign_sessions=True,
            include_headers=[],
            include_cookies=[],
            check_unused_sessions_milliseconds=1000,
            unused_session_lifetime_milliseconds=10_000,
            websocket_max_message_size_bytes=_LARGEST_MESSAGE,
            transforms=[_Headers],
            log_function=_ignore,
        )

    def find_handler(self, request: HTTPServerRequest, **kwargs: Any) -> Any:
        if status := self._refusal(request):
            return self.get_handler_delegate(request, ErrorHandler, {"status_code": status})
        return super().find_handler(request, **kwargs)

    def _refusal(self, request: HTTPServerRequest) -> int | None:
        """Another site may lead to the page by a link, and do nothing else."""
        header = request.headers.get
        own = header("Sec-Fetch-Site", "none") in ("none", "same-origin")
        led = header("Sec-Fetch-Dest") in ("document", *["iframe"] * bool(self.prefix))
        if (host := header("Host")) not in self.hosts or not (own or led):
            return 403
        if header("Origin", f"http://{host}") != f"http://{host}":
            return 403
        if not re.fullmatch(f"{re.escape(self.prefix)}({_PATHS})", request.path):
            return 404
        opening = request.path == f"{self.prefix}/"
        return 503 if opening and len(self.get_sessions("/")) >= _MOST_PAGES else None


class _Headers(OutputTransform):
    def transform_first_chunk(
        self, status_code: int, headers: Any, chunk: bytes, finishing: bool
    ) -> Any:
        headers.update({"Content-Security-Policy": _POLICY, "Referrer-Policy": "no-referrer"})
        return status_code, headers, chunk


def _listener(port: int | None) -> socket.socket:
    """By default the usual port, so that a saved address works again; or else any free one."""
    if port is not None and not (isinstance(port, int) and 0 <= port < 65536):
        raise InputError(f"the port is a whole number up to 65535, not {port!r}.")
    try:
        return bind_sockets(_USUAL_PORT if port is None else port, _HOST)[0]
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _listener(0)
        raise InputError(f"port {port} cannot be used: {error.strerror}. Choose another.") from None


def _ignore(_: object) -> None:
    pass
