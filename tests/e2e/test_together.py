"""Where direct requests, screens, hosted projects, dimming and stopping meet."""
import base64
import json
import random

import pytest

from harness import wait_until
from test_macros import host
from test_screens import label, screen

pytestmark = pytest.mark.threads

PACED = ["--baud", 115200]


def pipeline(client, *requests):
    client.socket.sendall("".join(json.dumps(request) + "\n" for request in requests).encode())


def noise(width, height):
    data = base64.b64encode(random.Random(1).randbytes(3 * width * height)).decode()
    return {"type": "image", "image": {"width": width, "height": height, "data": data}}


def test_drawing_does_not_overtake_the_same_clients_screens(tft):
    pixel = {"x1": 200, "y1": 200, "x2": 200, "y2": 200}
    pipeline(tft.client,
             {"op": "screen-load", "keep": True, "definition": screen("s", background="#0000ff")},
             {"op": "screenshot", **pixel},
             {"op": "screen-remove", "screen": "s"},
             {"op": "fill", "color": "red", **pixel})
    replies = [tft.client.reply() for _ in range(4)]
    assert base64.b64decode(replies[1]["data"]) == bytes([0, 0, 255])
    assert tft.picture().getpixel((200, 200)) == (255, 0, 0)


def test_a_project_does_not_overtake_the_same_clients_outputs(start_rig, tmp_path):
    rig = start_rig(sim=PACED)
    (tmp_path / "a.kmc").write_text('eDIPTFT43-A "a"\nPowerOnMacro:\n#YW 0,2\n')
    rig.ctl("compile", tmp_path / "a.kmc", "--output", tmp_path / "a")
    requests = [{"op": "text", "x": 0, "y": 0, "text": "a" * 50}] * 100 + [
        {"op": "outputs", "value": 1},
        {"op": "macro-load", "data": base64.b64encode((tmp_path / "a").read_bytes()).decode()}]
    pipeline(rig.client, *requests)
    assert all(rig.client.reply()["ok"] for _ in requests)
    assert rig.state()["outputs"] == 2


def test_the_waking_touch_misses_keys_that_a_project_made_while_dim(start_rig, tmp_path):
    rig = start_rig(daemon=["--dim-after", 1])
    host(rig, tmp_path, 'PowerOnMacro:\n#YH 40\nBitMacro: 1\n#AL 0,0\n#AT 10,10,100,60,4,5,"CGo"\n'
                        "#YW 2,1\nTouchMacro: 5\n#YW 1,1\n")
    wait_until(lambda: rig.sim.state()["backlight"] == 10)
    rig.sim.control("input", 1, 0)
    wait_until(lambda: rig.state()["outputs"] == 2)
    rig.sim.press(20, 20)
    wait_until(lambda: rig.sim.state()["backlight"] == 40)
    assert rig.state()["outputs"] == 2


def test_a_refused_turn_does_not_count(mono):
    mono.client.ok("power-down")
    assert mono.client.error("orientation", angle=90)["code"] == "busy"
    assert mono.client.ok("info")["orientation"] == 0


def test_a_stop_answers_a_screen_that_is_being_drawn(start_rig):
    rig = start_rig(sim=PACED)
    pipeline(rig.client, {"op": "screen-load", "definition": screen("s", noise(200, 100))})
    wait_until(lambda: rig.sim.state()["bytes"] > 3000)
    rig.daemon.process.terminate()
    assert rig.client.reply()["screen"] == "s"


def test_replies_that_wait_their_turn_count_against_the_client(start_rig):
    rig = start_rig()
    rig.client.ok("screen-load", definition=screen("big", noise(200, 200), priority=0), show=False)
    rig.sim.control("stall", 5)
    pipeline(rig.daemon.connect(),
             {"op": "screen-load", "definition": screen("front", label("first"))},
             *[{"op": "screen-get", "screen": "big"}] * 20,
             {"op": "set", "screen": "front", "widget": "text", "value": "last"})
    reply = wait_until(lambda: rig.client.request("screen-get", screen="front", widget="text")
                       .get("value"))
    assert reply == "first"


def test_a_kept_screen_outlasts_a_failed_save_and_a_namesake(tft):
    tft.client.ok("screen-load", keep=True, definition=screen("s", label("old")))
    folder = tft.daemon.state_directory / "screens/main"
    (folder / "s.json.new").mkdir()
    tft.client.ok("set", screen="s", widget="text", value="new")
    wait_until(lambda: "s.json.new" in tft.daemon.log(), "the save to fail")
    (folder / "s.json.new").rmdir()
    assert tft.client.error("screen-load", definition=screen("s"))["code"] == "busy"
    tft.restart_daemon()
    assert tft.client.ok("screen-get", screen="s", widget="text")["value"] == "new"
