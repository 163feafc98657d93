"""What needs no service."""

import datetime
import gzip
import http.server
import json
import threading

import numpy as np
import pandas as pd
import pytest

import volstream
from volstream._rows import plain_rows


def family(sequence):
    level = {"spot": 70, "asOf": "2024-03-01T19:30:00Z", "expiries": [], "sheets": []}
    return json.dumps({"product": "CL", "sequence": sequence, "asOf": level["asOf"], "current": 0, "levels": [level]})


@pytest.fixture
def serve():
    """Starts a server on loopback that gives some answers in turn, and returns its client and the bodies it got."""
    servers = []

    def start(*answers):
        left, bodies = list(answers), []

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                bodies.append((self.path, self.rfile.read(int(self.headers.get("Content-Length", 0)))))
                status, text = left.pop(0)
                self.send_response(status)
                self.send_header("Retry-After", "0")
                self.end_headers()
                self.wfile.write(text.encode())

            do_POST = do_GET

        servers.append(http.server.HTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=servers[-1].serve_forever, args=(0.01,), daemon=True).start()
        return volstream.Client(f"http://127.0.0.1:{servers[-1].server_port}", timeout=5), bodies

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


def test_a_frame_becomes_plain_rows():
    frame = pd.DataFrame(
        {
            "time": pd.to_datetime(["2024-03-01 14:30"] * 2).tz_localize("America/New_York"),
            "expiry": pd.to_datetime(["2024-04-17", None]),
            "strike": pd.array([80, None], dtype="Int64"),
            "price": [np.nan, np.float32(1.5)],
        }
    ).set_index("time")
    assert json.loads(json.dumps(list(plain_rows(frame)))) == [
        {"time": "2024-03-01T19:30:00.000Z", "expiry": "2024-04-17", "strike": 80},
        {"time": "2024-03-01T19:30:00.000Z", "price": 1.5},
    ]
    with pytest.raises(ValueError, match="no zone"):
        list(plain_rows([{"time": datetime.datetime(2024, 3, 1, 14, 30)}]))


@pytest.mark.parametrize("save", [str.encode, lambda text: text.encode("utf-16"), lambda t: gzip.compress(t.encode())])
def test_files_are_read_however_they_were_saved_and_a_bad_line_is_named(tmp_path, save):
    path = tmp_path / "families.jsonl"
    path.write_bytes(save(f"{family(1)}\r\n\r\n{family(2)}\n{family(3)[:30]}"))
    families = volstream.read_families(path)
    assert [next(families).sequence, next(families).sequence] == [1, 2]
    with pytest.raises(volstream.VolstreamError, match="families.jsonl:4: this is not a family"):
        next(families)


def test_updates_outlast_a_lost_connection_and_repeat_nothing(serve):
    first, second = (f"event: family\ndata: {family(sequence)}\n\n" for sequence in (1, 2))
    client, _ = serve((200, first + second[:40]), (200, first + second), (401, '{"error": "wrong token"}'))
    updates = client.updates()
    assert [next(updates).sequence, next(updates).sequence] == [1, 2]
    with pytest.raises(volstream.VolstreamError, match="wrong token"):
        next(updates)


def test_many_quotes_go_in_batches_that_wait_their_turn(serve):
    client, got = serve((200, '{"accepted": 2}'), (429, '{"error": "busy"}'), (400, '{"error": "line 1: no time"}'))
    with pytest.raises(volstream.VolstreamError, match="after the first 2 rows were sent: line 1"):
        client.post_quotes([{"product": "x" * 400_000}] * 3)
    assert [("close=true" in path, body.count(b"\n")) for path, body in got] == [(False, 2), (True, 1), (True, 1)]


def test_a_family_that_is_behind_the_quotes_comes_with_a_warning(serve):
    status = json.dumps({"problem": None, "behind": "CL by 600 s", "products": []})
    stream = f"event: status\ndata: {status}\n\n" * 2 + f"event: family\ndata: {family(1)}\n\n"
    client, _ = serve((200, family(1)), (200, status), (200, stream))
    for read in (lambda: client.family("CL"), lambda: next(client.updates())):
        with pytest.warns(volstream.VolstreamWarning, match="CL by 600 s") as heard:
            assert read().sequence == 1
        assert [warning.filename for warning in heard if warning.category is volstream.VolstreamWarning] == [__file__]
