"""Pictures for the tests, and comparing them with the glass."""
import base64
import random

from PIL import Image, ImageChops, ImageDraw, ImageFont

FRAME_BYTES = 480 * 272 * 2
FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"


def fields_of(picture):
    return {"width": picture.width, "height": picture.height, "format": picture.mode.lower(),
            "data": base64.b64encode(picture.tobytes()).decode()}


def screenshot(client, **area):
    reply = client.ok("screenshot", **area)
    return Image.frombytes("RGB", (reply["width"], reply["height"]),
                           base64.b64decode(reply["data"]))


def glass(rig):
    """The simulator's own picture, with mono as black on white."""
    return rig.picture() if rig.sim.model == "ediptft43" else ImageChops.invert(rig.picture())


def as_shown(picture, rig):
    picture = picture.convert("RGB")
    if rig.sim.model == "ediptft43":
        five = [value & 0xF8 | value >> 5 for value in range(256)]
        return picture.point(five + [value & 0xFC | value >> 6 for value in range(256)] + five)
    shown = Image.new("L", picture.size)
    shown.putdata([255 * (299 * r + 587 * g + 114 * b >= 128000) for r, g, b in picture.getdata()])
    return shown.convert("RGB")


def assert_same(got, wanted):
    assert got.size == wanted.size
    assert ImageChops.difference(got, wanted).getbbox() is None


def random_picture(chance, widest, highest):
    """Noise and plain rectangles, with few or many colours, and sometimes with holes."""
    size = chance.randint(1, widest), chance.randint(1, highest)
    colors = [(*chance.randbytes(3), 255) for _ in range(chance.choice([1, 2, 9, 100, 2000]))]
    colors += chance.choice([[], [(0, 0, 0, 255), (9, 9, 9, 0)] * (1 + len(colors) // 8)])
    picture = Image.new("RGBA", size)
    picture.putdata(chance.choices(colors, k=size[0] * size[1]))
    for _ in range(chance.randrange(4)):
        x, y = chance.randrange(size[0]), chance.randrange(size[1])
        ImageDraw.Draw(picture).rectangle((0, y, x, size[1]), chance.choice(colors))
    return picture


def chart():
    """Bars, a grid, a curve and labels."""
    chance = random.Random(3)
    picture = Image.new("RGB", (480, 272), "white")
    pen = ImageDraw.Draw(picture)
    pen.fontmode = "1"
    for y in range(30, 250, 30):
        pen.line((36, y, 470, y), "#d0d0d0")
        pen.text((8, y - 5), str(240 - y), "black")
    for month in range(12):
        x = 44 + 36 * month
        pen.rectangle((x, chance.randint(40, 200), x + 12, 240), "#1f77b4")
        pen.rectangle((x + 13, chance.randint(40, 200), x + 25, 240), "#ff7f0e")
        pen.text((x + 8, 248), str(month + 1), "black")
    pen.line([(40 + 18 * i, chance.randint(50, 150)) for i in range(24)], "#2ca02c", 2)
    pen.text((180, 8), "Output by month", "black")
    return picture


def clock(time, busy):
    """Smooth digits, over a plain background or one like a photograph."""
    picture = Image.new("RGB", (480, 272), "#102040")
    if busy:
        picture = Image.frombytes("RGB", (12, 7), random.Random(5).randbytes(252))
        picture = picture.resize((480, 272), Image.BICUBIC)
    ImageDraw.Draw(picture).text((130, 100), time, "white", ImageFont.truetype(FONT, 48))
    return picture
