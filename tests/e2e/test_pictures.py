"""The image and screenshot operations."""
import base64
import random

import pytest
from PIL import Image, ImageChops, ImageDraw

from pictures import (FRAME_BYTES, as_shown, assert_same, chart, clock, fields_of, glass,
                      random_picture, screenshot)


def wire_bytes(rig):
    return rig.state()["bytes"]


def draw(rig, picture, x=0, y=0, **fields):
    return rig.client.ok("image", x=x, y=y, **fields_of(picture), **fields)["bytes"]


@pytest.mark.parametrize("seed", range(2))
def test_image_then_screenshot_returns_the_same_pixels(rig, seed):
    chance = random.Random(f"{rig.sim.model} {seed}")
    rig.client.ok("orientation", angle=90 * seed)
    rig.client.ok("clear")
    wanted = glass(rig)
    for _ in range(6):
        picture = random_picture(chance, *wanted.size)
        x, y = chance.randrange(wanted.width // 2), chance.randrange(wanted.height // 2)
        draw(rig, picture, x, y, changes_only=chance.random() < 0.5)
        wanted.paste(as_shown(picture, rig), (x, y), picture)
    assert_same(screenshot(rig.client), wanted)
    assert_same(glass(rig), wanted)


@pytest.mark.parametrize("format, data, colors", [
    ("rgb", b"\xff\0\0\0\0\xff", [(255, 0, 0), (0, 0, 255)]),
    ("rgba", b"\xff\0\0\x80\0\0\xff\x7f", [(255, 0, 0), (0, 255, 0)]),
    ("rgb565", b"\0\xf8\x1f\0", [(255, 0, 0), (0, 0, 255)]),
    ("gray", b"\xff\0", [(255, 255, 255), (0, 0, 0)]),
    ("mono", b"\x80", [(0, 0, 0), (255, 255, 255)]),
])
def test_each_pixel_format(tft, format, data, colors):
    tft.client.ok("clear", color="green")
    tft.client.ok("image", x=5, y=6, width=2, height=1, format=format,
                  data=base64.b64encode(data).decode())
    assert list(screenshot(tft.client, x1=5, y1=6, x2=6, y2=6).getdata()) == colors
    if format != "rgba":
        reply = tft.client.ok("screenshot", x1=5, y1=6, x2=6, y2=6, format=format)
        assert base64.b64decode(reply["data"]) == data


def test_a_bad_image_sends_nothing(tft):
    good = {"x": 0, "y": 0, "width": 2, "height": 1, "data": "/wAAAAD/"}
    for change, code, words in [
        ({"x": 480}, "bad-argument", "x: 480 is outside 0..479"),
        ({"height": 2}, "bad-argument", "are 12 bytes, not 6"),
        ({"data": "no base64!"}, "bad-argument", "data"),
        ({"format": "png"}, "bad-argument", "format"),
        ({"width": 0}, "bad-argument", "width"),
        ({"width": 2048, "height": 2048}, "too-large", "2048x2048"),
    ]:
        error = tft.client.error("image", **{**good, **change})
        assert error["code"] == code and words in error["message"]
    assert "y1" in tft.client.error("screenshot", x1=3)["message"]
    assert tft.picture().getpixel((0, 0)) == (0, 0, 0)


def test_a_flat_chart_takes_under_a_tenth_of_its_raw_size(tft):
    before = wire_bytes(tft)
    draw(tft, chart())
    assert wire_bytes(tft) - before < FRAME_BYTES / 10
    assert_same(glass(tft), as_shown(chart(), tft))


@pytest.mark.parametrize("busy", [False, True])
def test_a_ticking_clock_costs_under_two_percent_of_a_frame(tft, busy):
    draw(tft, clock("12:34:57", busy), changes_only=True)
    for time in "12:34:58", "12:34:59", "12:35:00":
        before = wire_bytes(tft)
        draw(tft, clock(time, busy), changes_only=True)
        assert 0 < wire_bytes(tft) - before < FRAME_BYTES / 50
    assert draw(tft, clock("12:35:00", busy), changes_only=True) == 0
    assert_same(glass(tft), as_shown(clock("12:35:00", busy), tft))


def test_a_stream_stays_right_whatever_else_happens(rig):
    frame = chart().resize((100, 60), Image.NEAREST)
    other = rig.daemon.connect()
    other.ok("subscribe", events=["link"])

    def reset():
        rig.sim.control("reset")
        while other.event()["state"] != "reset":
            pass

    patch = fields_of(Image.new("RGB", (30, 30), "gray"))
    for disturb in [
        lambda: other.ok("invert"),
        lambda: other.ok("send", commands=[["RI", 5, 5, 40, 40]]),
        lambda: other.ok("image", x=10, y=10, **patch),
        lambda: other.ok("image", x=20, y=20, **patch, changes_only=True),
        lambda: other.ok("orientation", angle=180),
        reset,
    ]:
        draw(rig, frame, changes_only=True)
        disturb()
        assert draw(rig, frame, changes_only=True) > 0
        assert_same(glass(rig).crop((0, 0, 100, 60)), as_shown(frame, rig))


def test_two_streams_side_by_side_both_stay_cheap(tft):
    frame = fields_of(chart().resize((100, 60), Image.NEAREST))
    other = tft.daemon.connect()
    for again in False, True:
        for client, x in (tft.client, 0), (other, 200):
            assert (client.ok("image", x=x, y=0, **frame, changes_only=True)["bytes"] == 0) == again
        other.ok("backlight", percent=50)
        screenshot(other, x1=0, y1=0, x2=9, y2=9)


def test_pipelined_requests_keep_their_order(tft):
    frame = chart()
    draw(tft, frame, changes_only=True)
    tft.client.send("clear")
    tft.client.send("image", x=0, y=0, **fields_of(frame), changes_only=True)
    tft.client.send("fill", x1=0, y1=260, x2=9, y2=271, color="red")
    tft.client.send("screenshot")
    tft.client.send("clear")
    replies = [tft.client.reply() for _ in range(5)]
    ImageDraw.Draw(frame).rectangle((0, 260, 9, 271), "red")
    assert base64.b64decode(replies[3]["data"]) == as_shown(frame, tft).tobytes()


@pytest.mark.threads
def test_others_and_touches_get_through_a_big_picture(start_rig):
    rig = start_rig(sim=["--baud", 115200])
    other = rig.daemon.connect()
    other.ok("touch-area", x1=0, y1=0, x2=99, y2=99)
    other.ok("subscribe", events=["touch"])
    noise = Image.frombytes("RGB", (480, 272), random.Random(1).randbytes(480 * 272 * 3))
    rig.client.send("image", x=0, y=0, **fields_of(noise))
    while not rig.sim.picture().getbbox():
        other.ok("sync")
    rig.sim.press(50, 50)
    assert other.event()["action"] == "down"
    # The picture needs 23 s, so it is still under way and a turn breaks it off.
    other.ok("orientation", angle=180)
    error = rig.client.reply()["error"]
    assert error["code"] == "busy" and error["uncertain"]


@pytest.mark.threads
def test_pictures_survive_a_faulty_line(rig):
    chance = random.Random(7)
    rig.client.ok("clear")
    wanted = glass(rig)
    rig.sim.allow_problems = True
    rig.sim.control("faults", 0.1, "seed=2")
    for _ in range(10):
        picture = random_picture(chance, 90, 50)
        draw(rig, picture, 3, 4, changes_only=True)
        wanted.paste(as_shown(picture, rig), (3, 4), picture)
    assert_same(screenshot(rig.client, x1=0, y1=0, x2=99, y2=59), wanted.crop((0, 0, 100, 60)))


def test_a_screenshot_has_the_greys(mono):
    mono.client.ok("clear")
    mono.client.ok("send", commands=["#DG 1", "#GB 0", "#GP 0,0", "#GB 1", "#GP 1,0",
                                     "#GB 3", "#GP 2,0"])
    shot = screenshot(mono.client)
    assert [shot.getpixel((x, 0))[0] for x in range(4)] == [0, 0x55, 0xAA, 0xFF]
    assert_same(shot, ImageChops.invert(mono.picture()))


def test_old_firmware_is_not_asked_for_run_lengths(start_rig):
    rig = start_rig(sim=["--firmware", "1.3"])
    draw(rig, chart())
    assert_same(screenshot(rig.client), as_shown(chart(), rig))
