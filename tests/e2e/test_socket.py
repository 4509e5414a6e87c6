"""The socket's contract: framing, order, errors, events and limits."""
import json
import socket
import stat
import subprocess
import threading

import pytest

from harness import BUILD, PATIENCE, wait_until

pytestmark = pytest.mark.threads

LINE = b'{"op":"line","x1":0,"y1":0,"x2":9,"y2":9}\n'


def exchange(rig, data):
    """Sends bytes, closes the writing side, and reads every reply."""
    client = rig.daemon.connect()
    client.socket.sendall(data)
    client.socket.shutdown(socket.SHUT_WR)
    return [json.loads(line) for line in client.lines]


def test_socat_gets_the_info(rig):
    result = subprocess.run(["socat", "-t", "30", "-", f"UNIX-CONNECT:{rig.daemon.socket}"],
                            input=b'{"id":1,"op":"info"}\n', capture_output=True, check=True)
    info = json.loads(result.stdout)
    name = {"edip128": "eDIP128-6", "edip160": "eDIP160-7", "ediptft43": "eDIPTFT43-A"}
    expected = {"id": 1, "ok": True, "api": 1, "display": "main", "online": True, "touch": True,
                "model": name[rig.sim.model], "width": rig.sim.width, "height": rig.sim.height}
    assert {field: info[field] for field in expected} == expected


def test_replies_keep_their_order_and_ids(tft):
    ids = [1, "two", None, [3], {"a": "/ü"}, 1.5]
    operations = ["sync", "info", "nonsense", "clear", "stats", "inputs"]
    lines = [json.dumps({"id": id, "op": op}) for id, op in zip(ids, operations)] * 200
    replies = exchange(tft, "\n".join(lines).encode())
    assert [reply["id"] for reply in replies] == ids * 200
    assert [reply["ok"] for reply in replies] == [True, True, False, True, True, True] * 200


def test_utf8_needs_no_escapes(tft):
    replies = exchange(tft, '{"id":"°€","op":"sync"}\n{"id":"°€","op":"sync",}\n'.encode())
    assert replies[0] == {"id": "°€", "ok": True}
    assert replies[1]["error"]["code"] == "bad-request"


def test_lines_as_windows_writes_them(tft):
    replies = exchange(tft, b'\xef\xbb\xbf{"op":"sync"}\r\n\r\n  {"op":"sync"} \r\n')
    assert replies == [{"ok": True}] * 2


def test_a_line_that_cannot_be_parsed_keeps_its_id(tft):
    cases = [
        (b'{"id":4,"op":"text","text":"\xff"}', 4),
        (b'{"text":"\\"id\\":1,\xff","x":{"id":2}, "id" : "a,\\"}" }', 'a,"}'),
        (b'{"x":' + b"[" * 40 + b"]" * 40 + b',"id":{"a":[1,2]}}', {"a": [1, 2]}),
        (b'{"id":-5,"points":[' + b"0," * 40000 + b"0]}", -5),
        (b'{"id":0,"op":"' + b"a" * 2_000_000 + b'"}', 0),
        (b'{"id":[-0.5e+3,true,null],"op":', [-500, True, None]),
        (b'{"id":"\xff","op":"sync"}', None),
        (b'{"id":1 2,"op":"sync"}', None),
        (b'{"id":NaN,"op":', None),
        (b'{"id": 123456789012345678901234567890,"op":"sync"}', 123456789012345678901234567890),
    ]
    replies = exchange(tft, b"".join(line + b"\n" for line, _ in cases))
    assert [reply.get("id") for reply in replies] == [wanted for _, wanted in cases]
    # From 0.17 on, json-c refuses the last line's number.
    takes_it = subprocess.run(["pkgconf", "--atleast-version=0.17", "json-c"]).returncode != 0
    assert [reply["ok"] for reply in replies] == [False] * 9 + [takes_it]


def test_bad_lines_get_one_error_each_and_send_nothing(tft):
    cases = [
        (b"info", "bad-request", "not JSON"),
        (b"[1]", "bad-request", "one whole JSON object"),
        (b'{"op":"info"', "bad-request", "one whole JSON object"),
        (b'{"op":"info"}{"op":"info"}', "bad-request", "JSON"),
        (b'{"op":"clear"}\0', "bad-request", "JSON"),
        (b'{"op":"text","text":"\xe4"}', "bad-request", "text: byte 22 of the line is not UTF"),
        (b'{"id":[NaN],"op":"clear"}', "bad-request", "id: it holds a number"),
        *[(b'{"id":%s,"op":"clear"}' % number, "bad-request", "JSON")
          for number in (b"1.", b"-.5", b"01.5", b"1.e3", b"-0" + b"9" * 20, b"9" * 300)],
        (b'{"op":"clear\\u0000x"}', "bad-request", "there is no operation"),
        (b'{"op":"clear","color":"red\\u0000x"}', "bad-argument", "color: expected"),
        (b"{}", "bad-request", '"op" must name'),
        (b'{"op":"lien"}', "bad-request", 'did you mean "line"'),
        (b'{"op":"clear","colour":"red"}', "bad-request", 'no field "colour"'),
        (b'{"op":"clear","display":"other"}', "bad-request", "edipd has: main"),
        (b'{"op":"line","x1":0,"y1":0,"x2":480,"y2":0}', "bad-argument",
         "x2: 480 is outside 0..479"),
        (b'{"op":"point","x":"1","y":0}', "bad-argument", 'x: expected a whole number, not "1"'),
        (b'{"op":"point","x":1.5,"y":0}', "bad-argument", "not 1.5"),
        (b'{"op":"point","x":1}', "bad-argument", "y is missing"),
        (b'{"op":"clear","color":"reddish"}', "bad-argument", "reddish"),
        (b'{"op":"send","commands":[["DL"],["ZL",0,0,"a\\nb"]]}', "bad-argument", "commands[1]"),
        (b'{"op":"send","commands":[["\xe2\x82\xac\xe2\x82\xac"]]}', "bad-argument", "no command"),
        (b'{"op":"subscribe","events":["keys"]}', "bad-argument", '"keys"'),
        (b'{"id":' + b"[" * 40 + b"]" * 40 + b"}", "too-large", "32 levels"),
        (b'{"id":[' + b"0," * 40000 + b"0]}", "too-large", "values"),
        (b'{"op":"text","x":0,"y":0,"text":"' + b"a" * 5000 + b'"}', "too-large", "4096"),
        (b'{"op":"' + b"a" * 3_000_000 + b'"}', "too-large", "1048576 bytes"),
    ]
    before = tft.state()["commands"]
    idle = tft.state()["commands"] - before
    replies = exchange(tft, b"".join(line + b"\n" for line, _, _ in cases))
    assert len(replies) == len(cases)
    for reply, (line, code, message) in zip(replies, cases):
        assert reply["error"]["code"] == code and message in reply["error"]["message"], line[:80]
    assert tft.state()["commands"] == before + 2 * idle


def test_a_dying_client_has_its_whole_lines_run_and_no_more(tft):
    client = tft.daemon.connect()
    client.socket.sendall(LINE * 1000 + b'{"op":"outputs","value":5}\n{"op":"outputs","value":25')
    client.close()
    wait_until(lambda: tft.client.ok("stats")["clients"] == 1 and tft.state()["outputs"])
    assert tft.state()["outputs"] == 5


def test_events_reach_those_who_asked(tft):
    everything, touches, former = (tft.daemon.connect() for _ in range(3))
    everything.ok("subscribe")
    everything.socket.shutdown(socket.SHUT_WR)
    touches.ok("subscribe", events=["touch"], display="main")
    former.ok("subscribe")
    former.ok("unsubscribe")
    tft.client.ok("key", x1=0, y1=0, x2=50, y2=50, down=1)
    tft.client.ok("touch-area", x1=100, y1=0, x2=200, y2=50)
    tft.client.ok("sync")
    tft.sim.press(10, 10)
    tft.sim.press(112, 30)
    down = {"event": "touch", "display": "main", "action": "down", "x": 112, "y": 30}
    assert everything.event() == {"event": "key", "display": "main", "code": 1}
    assert everything.event() == touches.event() == down
    for client in (tft.client, former):
        client.ok("sync")
        assert not client.events


def test_a_subscriber_that_does_not_read_is_told_what_it_missed(tft):
    sleeper, total = tft.daemon.connect(), 20_000
    sleeper.ok("subscribe", events=["key"])
    for _ in range(total // 20):
        tft.client.ok("send", commands=[["SB", [27, ord("A"), 1, 9] * 20]])
        tft.client.ok("sync")
    seen = 0
    while (event := sleeper.event())["event"] == "key":
        seen += 1
    assert event == {"event": "lost", "count": total - seen}


def test_a_client_that_floods_and_never_reads_starves_nobody(tft):
    flooder = tft.daemon.connect()
    flooder.socket.settimeout(1)
    with pytest.raises(TimeoutError):
        for _ in range(5000):
            flooder.socket.sendall(b'{"op":"info"}\n' * 1000)
    tft.client.ok("sync")
    assert flooder.reply()["ok"]


def test_a_long_pipeline_is_answered_in_full(tft):
    client, count = tft.daemon.connect(), 20_000
    writer = threading.Thread(target=client.socket.sendall, args=(LINE * count,))
    writer.start()
    assert all(client.reply() == {"ok": True} for _ in range(count))
    writer.join()


def test_one_client_too_many_is_turned_away(tft):
    clients = [tft.daemon.connect() for _ in range(511)]
    assert clients[-1].ok("stats")["clients"] == 512
    assert tft.daemon.connect().reply()["error"]["code"] == "busy"
    clients[0].close()
    wait_until(lambda: tft.client.ok("stats")["clients"] == 511)
    tft.daemon.connect().ok("sync")


def test_a_live_socket_is_never_taken_over_but_a_dead_one_is(tft):
    assert stat.S_IMODE(tft.daemon.socket.stat().st_mode) == 0o660
    second = subprocess.run(tft.daemon.command, capture_output=True, text=True, timeout=PATIENCE)
    assert second.returncode == 1 and "another daemon is listening" in second.stderr
    tft.daemon.connect().ok("sync")
    tft.daemon.kill()
    tft.daemon.start()
    tft.daemon.stop()
    assert not tft.daemon.socket.exists()


def test_a_file_in_the_sockets_place_is_left_alone(new_folder):
    path = new_folder() / "notes"
    path.write_text("precious")
    result = subprocess.run([BUILD / "edipd", "--serial", path.parent / "tty", "--socket", path],
                            capture_output=True, text=True, timeout=PATIENCE)
    assert result.returncode == 1 and "is not a socket" in result.stderr
    assert path.read_text() == "precious"
