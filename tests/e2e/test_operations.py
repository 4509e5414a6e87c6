"""What each operation does to the simulated display."""
import pytest
from PIL import ImageChops

WHITE, BLACK = (255, 255, 255), (0, 0, 0)
AREA = {"x1": 10, "y1": 10, "x2": 60, "y2": 40}


def drawn(rig, op, **fields):
    """The picture of one operation on an empty display."""
    rig.client.ok("clear")
    rig.client.ok(op, **fields)
    return rig.picture()


def count(picture, color=WHITE):
    return dict((c, n) for n, c in picture.getcolors(1 << 16)).get(color, 0)


def press(rig, x, y):
    rig.client.ok("sync")
    rig.sim.press(x, y)


def test_shapes_cover_their_pixels(rig):
    for op, fields, pixels in [
        ("fill", AREA, 51 * 31),
        ("fill", {"x1": 60, "y1": 40, "x2": 10, "y2": 10}, 51 * 31),
        ("invert", AREA, 51 * 31),
        ("rect", AREA, 2 * 51 + 2 * 29),
        ("line", AREA, 51),
        ("polyline", {"points": [[10, 10], [60, 10], [60, 40]]}, 51 + 30),
    ]:
        picture = drawn(rig, op, **fields)
        assert (picture.getbbox(), count(picture)) == ((10, 10, 61, 41), pixels), op
    assert drawn(rig, "point", x=5, y=6).getbbox() == (5, 6, 6, 7)
    assert count(drawn(rig, "point", x=5, y=6, width=3)) == 9
    assert drawn(rig, "box", **AREA).getbbox() == (10, 10, 61, 41)
    assert count(drawn(rig, "invert")) == rig.sim.width * rig.sim.height
    rig.client.ok("fill", color="black", **AREA)
    assert count(rig.picture(), BLACK) == 51 * 31


def test_colors_by_name_number_and_value(tft):
    tft.client.ok("clear")
    for x, color in enumerate(["red", 2, "#848284", "#ff00ff", "#000084"]):
        tft.client.ok("point", x=x, y=0, color=color)
    picture = tft.picture()
    assert [picture.getpixel((x, 0)) for x in range(5)] == [
        (255, 0, 0), (0, 0, 255), (132, 130, 132), (255, 0, 255), (0, 0, 132)]


def test_no_earlier_setting_disturbs_an_operation(rig):
    def draw():
        rig.client.ok("clear")
        rig.client.ok("text", x=0, y=0, text="A b\nc")
        rig.client.ok("line", x1=0, y1=30, x2=50, y2=60)
        rig.client.ok("key", x1=60, y1=30, x2=120, y2=60, label="OK")
        rig.client.ok("bar", number=1, x1=60, y1=0, x2=120, y2=20, value=30)
        return rig.picture()

    first = draw()
    mischief = ["ZF 5", "ZZ 2,2", "ZW 1", "ZJ 20", "GZ 5,5", "AF 1", "AZ 2,2", "AW 1"]
    mischief += (["FZ 3,4", "ZY 5,5", "FG 2,3", "GM 4", "AE 7,1", "FA 3,3", "FB 3,4,5", "BM 5"]
                 if rig.sim.model == "ediptft43" else ["ZV 2", "ZY 9", "GV 2", "AE 7", "GB 3"])
    rig.client.ok("send", commands=mischief)
    assert ImageChops.difference(first, draw()).getbbox() is None


def test_text_is_literal_and_placed(rig):
    def cells(**fields):
        return drawn(rig, "text", font=2, color="black", background="white", **fields).getbbox()

    assert cells(x=2, y=3, text="a|b\\~&@ €") == (2, 3, 2 + 9 * 6, 3 + 8)
    assert cells(x=2, y=3, text="ab\ncd", zoom=2) == (2, 3, 2 + 24, 3 + 32)
    left, _, right, _ = cells(x=64, y=0, text="abcd", align="center")
    assert (left, right) == (52, 76)
    assert cells(x=64, y=0, text="abcd", align="right")[2] in (64, 65)
    left, top, right, bottom = cells(x=40, y=30, text="abcd", angle=90)
    assert (right - left, bottom - top) == (8, 24)


@pytest.mark.parametrize("op, field, fields", [
    ("text", "text", {"x": 2, "y": 3}), ("text", "text", AREA), ("key", "label", AREA),
    ("switch", "label", AREA), ("terminal", "text", {"clear": True})])
def test_nul_and_esc_are_left_out_and_what_follows_is_text(rig, op, field, fields):
    plain = drawn(rig, op, **fields, **{field: "aDS"})
    assert plain.tobytes() != drawn(rig, op, **fields, **{field: "a"}).tobytes()
    assert plain.tobytes() == drawn(rig, op, **fields, **{field: "\0a\0\0\x1bDS\0"}).tobytes()
    rig.client.ok(op, **fields, **{field: "\0"})


def test_send_refuses_a_string_with_a_nul(rig):
    for command in ["ZL", 1, 1, "a\0b"], '#ZL 1,1,"a"\0b':
        assert rig.client.error("send", commands=[command])["code"] == "bad-argument"


def test_text_in_a_box_leaves_no_remains_and_stays_inside(rig):
    short = drawn(rig, "text", text="Hi", align="right", **AREA)
    long = drawn(rig, "text", text="W" * 40 + "\nW" * 9, **AREA)
    left, top, right, bottom = long.getbbox()
    assert left >= 10 and top >= 10 and right <= 61 and bottom <= 41
    rig.client.ok("text", text="Hi", align="right", **AREA)
    assert ImageChops.difference(short, rig.picture()).getbbox() is None
    assert short.getbbox()[0] > 40


def test_a_number_that_is_cut_does_not_pass_for_another(rig):
    cut = drawn(rig, "text", text="1234567890", font=2, **AREA)
    assert cut.tobytes() == drawn(rig, "text", text="12345...", font=2, **AREA).tobytes()
    assert "needs 60" in rig.client.error("text", text="1", font=6, zoom=2, **AREA)["message"]


def test_the_terminal_shows_text_and_runs_none_of_it(rig):
    picture = drawn(rig, "terminal", text="#YW0,255,\x1bDS\nb", clear=True, cursor=False)
    line_height = 16 if rig.sim.model == "ediptft43" else 8
    assert line_height < picture.getbbox()[3] <= 2 * line_height
    assert rig.state()["outputs"] == 0


def test_keys_switches_and_radio_groups(rig):
    client = rig.client
    client.ok("subscribe", events=["key"])
    client.ok("key", x1=0, y1=0, x2=30, y2=30, label="Cancel", down=1, up=2)
    client.ok("switch", x1=32, y1=0, x2=62, y2=30, down=3, up=4, on=True)
    client.ok("switch", x1=64, y1=0, x2=94, y2=30, down=5, group=1, on=True)
    client.ok("switch", x1=96, y1=0, x2=126, y2=30, down=6, group=1)
    for x in (10, 40, 100):
        press(rig, x, 10)
    assert [client.event()["code"] for _ in range(4)] == [1, 2, 4, 6]
    assert client.ok("switch-state", code=3)["on"] is False
    assert client.ok("switch-state", code=3, on=True)["on"] is True
    assert client.ok("radio-state", group=1)["code"] == 6
    client.ok("remove-touch", code=1)
    client.ok("remove-touch", x=40, y=10)
    for x in (10, 40, 70):
        press(rig, x, 10)
    assert client.event()["code"] == 5


def test_a_label_keeps_its_first_letter(tft):
    def label(text):
        return drawn(tft, "key", x1=0, y1=0, x2=100, y2=40, label=text)
    assert ImageChops.difference(label("Cancel"), label("ancel")).getbbox()


def test_a_slider_reports_and_is_read(rig):
    rig.client.ok("subscribe", events=["bar"])
    rig.client.ok("slider", number=2, x1=0, y1=0, x2=120, y2=20, max=200, value=7)
    assert rig.client.ok("bar-value", number=2)["value"] == 7
    press(rig, 60, 10)
    event = rig.client.event()
    assert event["number"] == 2 and 95 <= event["value"] <= 105
    rig.client.ok("bar-value", number=2, value=150)
    assert rig.client.ok("bar-value", number=2)["value"] == 150
    assert not rig.client.events


def test_a_menu_reports_its_item(mono):
    mono.client.ok("subscribe", events=["menu"])
    mono.client.ok("menu", x1=0, y1=0, x2=60, y2=19, label="Mode", items=["a|b", "two"], first=10)
    mono.client.ok("sync")
    mono.sim.control("drag", 10, 10, 10, 33)
    assert mono.client.event() == {"event": "menu", "display": "main", "item": 11}


def test_ports_and_backlight(rig):
    client = rig.client
    pins = {} if rig.sim.model == "ediptft43" else {"count": 4}
    client.ok("outputs", value=0b0101, **pins)
    client.ok("outputs", port=1, state="toggle")
    client.ok("outputs", port=2, state="on")
    client.ok("backlight", percent=40, fade=0)
    state = rig.state()
    assert (state["outputs"], state["backlight"]) == (0b0110, 40)
    client.ok("subscribe", events=["inputs"])
    rig.sim.control("input", 2, 0)
    assert client.event()["value"] & 3 == 1
    assert [client.ok("inputs", port=port)["value"] for port in (1, 2)] == [1, 0]
    client.ok("beep", seconds=25)
    assert rig.state()["buzzer"]


def test_the_analog_inputs(tft):
    tft.sim.control("analog", 2, 3300)
    assert abs(tft.client.ok("analog", channel=2)["millivolts"] - 3300) <= 5


def test_orientation_changes_the_ranges_and_outlasts_a_reset(rig):
    width, height = rig.sim.width, rig.sim.height
    rig.client.ok("subscribe", events=["link"])
    rig.client.ok("orientation", angle=270)
    assert "outside" in rig.client.error("point", x=height, y=0)["message"]
    rig.sim.control("reset")
    while rig.client.event()["state"] == "offline":
        pass
    info = rig.client.ok("info")
    assert (info["width"], info["height"], info["orientation"]) == (height, width, 270)
    picture = drawn(rig, "point", x=height - 1, y=width - 1)
    assert picture.getbbox() == (height - 1, width - 1, height, width)


def test_send_answers_what_was_asked(tft):
    reply = tft.client.ok("send", commands=[
        ["ZF", 5], "#ZL 5,5,\"a;b\" ; a comment", ["SV"], ["GX", 2, [10, 20]], ["YR", 0], ["SI"]])
    version, inputs, information = reply["answers"]
    assert "eDIPTFT43-A" in version["text"]
    assert inputs == {"answer": "input", "port": 0, "value": 255}
    assert (information["width"], information["height"]) == (480, 272)


def test_send_knows_the_stock_constants_of_macro_sources(tft):
    picture = drawn(tft, "send", commands=["#RF XMAX-2*2,YMAX,XMAX,YMAX,RED\r\n"])
    assert picture.getbbox() == (475, 271, 480, 272) and count(picture, (255, 0, 0)) == 5
    assert "y: 480 is outside 0..479" in tft.client.error(
        "send", commands=["#DO 1", "#GP XMAX,YPIXEL"])["message"]


@pytest.mark.parametrize("count, size", [(1000, 1), (30, 17), (6, 100), (3, 230)])
def test_many_sb_do_not_overflow_the_send_buffer(rig, count, size):
    rig.client.ok("subscribe")
    rig.client.ok("send", commands=[["X", 1]] + [["SB", "A" * size]] * count)
    rig.client.ok("sync")
    assert {event["event"] for event in rig.client.events} == {"data"}
    assert sum(len(event["bytes"]) for event in rig.client.events) == count * size
    assert rig.sim.state()["bytes_lost"] == 0


def test_stray_bytes_become_data(tft):
    tft.client.ok("subscribe")
    tft.client.ok("send", commands=[["SB", "Hi", 0]])
    assert tft.client.event() == {"event": "data", "display": "main", "bytes": [72, 105, 0],
                                  "text": "Hi\ufffd"}


@pytest.mark.parametrize("model, requests", [
    ("ediptft43", [("contrast", {"level": 3}), ("power-down", {}), ("menu", {}),
                   ("macro", {"number": 1, "kind": "menu"}), ("outputs", {"count": 2}),
                   ("send", {"commands": [["DK", 3]]})]),
    ("edip128", [("analog", {"channel": 1}), ("text", {"x": 0, "y": 0, "text": "", "angle": 180}),
                 ("send", {"commands": ["#DG 1"]})]),
])
def test_what_a_model_lacks_is_unsupported_by_name(rig, requests):
    name = rig.client.ok("info")["model"]
    for op, fields in requests:
        error = rig.client.error(op, **fields)
        assert error["code"] == "unsupported" and name in error["message"], (op, error)
