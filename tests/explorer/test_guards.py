"""What the server refuses, and the limits on its workers."""

import http.client
import queue
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest

import compcore as cc
from compcore.explorer.supervisor import Job, Limits, Supervisor
from compcore.explorer.worker import Failure
from tests.explorer import jobs

SOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


def status(url, path="/", **headers):
    connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=60)
    connection.request("GET", path, headers=headers)
    return connection.getresponse().status


def test_the_command_serves_only_its_own_page_and_leaves_no_process():
    words = "-m", "compcore", "explore", "holling2", "--no-browser", "--port", "0"
    with subprocess.Popen([sys.executable, *words], stdout=subprocess.PIPE, text=True) as command:
        try:
            url = next(w for w in command.stdout.readline().split() if w.startswith("http"))
            process, port = psutil.Process(command.pid), urlsplit(url).port
            listening = [c.laddr for c in process.net_connections() if c.status == "LISTEN"]
            assert listening == [("127.0.0.1", port)]
            assert status(url) == status(url, "/static/js/bokeh.min.js") == 200
            assert status(url, Host=f"localhost:{port}") == 200
            assert status(url, Host=f"elsewhere.example:{port}") == 403
            for origin in "http://elsewhere.example", f"http://127.0.0.1:{port + 1}", "null":
                assert status(url, "/ws", **SOCKET, Origin=origin) == 403
            assert status(url, "/ws", **SOCKET, Origin=url.rstrip("/")) == 101
            for use, expected in ("document", 200), ("iframe", 403), ("script", 403):
                headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": use}
                assert status(url, **headers) == expected
            for path in "/autoload.js", "/static/js/bokeh.js", "/static/../../__init__.py":
                assert status(url, path) == 404
            assert 503 in (status(url) for _ in range(200))
            workers = process.children()
        finally:
            command.send_signal(signal.SIGTERM)
    assert (command.returncode, len(workers)) == (0, 2)
    assert not any(worker.is_running() for worker in workers)


def test_a_page_that_may_be_framed_has_a_secret_address():
    with cc.explore("holling2", port=0) as explorer:
        assert status(explorer.url, urlsplit(explorer.url).path) == 200
        assert status(explorer.url) == 404
        with pytest.raises(cc.InputError, match="cannot be used"):
            cc.explore("holling2", port=urlsplit(explorer.url).port)


@pytest.fixture
def supervise(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    made, results = [], queue.SimpleQueue()

    def make(**limits):
        made.append(supervisor := Supervisor(Limits(**limits)))

        def submit(work, owner="page"):
            supervisor.submit(owner, Job(work, results.put))

        return submit, partial(results.get, timeout=120)

    yield make
    made[0].close()


def test_a_new_request_cancels_the_old(supervise):
    submit, result = supervise(grace=100)
    submit(jobs.endless)
    first = result()
    submit(jobs.identity)
    assert result() == first


def test_one_that_does_not_stop_is_killed_but_not_for_another_page(supervise):
    submit, result = supervise(grace=0.1)
    submit(jobs.stuck)
    first = result()
    submit(jobs.identity, "another page")
    time.sleep(0.5)
    assert psutil.pid_exists(first)
    submit(jobs.identity)
    assert result() == result() != first
    assert not psutil.pid_exists(first)


@pytest.mark.parametrize(
    ("work", "limits", "message"),
    [
        (jobs.stuck, {"seconds": 4}, "stopped after 4 s"),
        (jobs.greedy, {"memory": 3e8}, "300.0 MB of memory"),
        (jobs.crashing, {}, "ended unexpectedly"),
    ],
)
def test_a_request_is_bounded_and_the_next_is_served(supervise, work, limits, message):
    submit, result = supervise(**limits)
    submit(work)
    while not isinstance(failure := result(), Failure):
        pass
    assert message in failure.message
    submit(jobs.identity)
    assert isinstance(result(), int)
