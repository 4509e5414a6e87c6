"""Builds G16, I16 and DF files from their descriptions, with none of the product's code."""

import binascii
import struct

PREFIX = b"\x1bUL\0\0\0\0"
DATA_ADDRESS = 0x8000
FONT, PATTERN, BORDER, INSTRUMENT = 0, 1, 2, 6
KEY = 0x38C1


def triple(value: int) -> bytes:
    return value.to_bytes(3, "little")


def words(values: list[int]) -> bytes:
    return struct.pack(f"<{len(values)}H", *values)


def g16(bits: int, first: int, frames: list[tuple[int, int, bytes]], tenths: int = 0) -> bytes:
    """Frames of 1 or 16 bits: width, height and plain rows."""
    width, height = max(frame[0] for frame in frames), max(frame[1] for frame in frames)
    file = PREFIX + b"G16" + bytes([bits, 0, 0, 0, 0, 0, first, first + len(frames) - 1])
    file += words([width, height])
    offset = len(file) + 8 * len(frames)
    for width, height, rows in frames:
        file += words([width, height]) + triple(offset) + bytes([tenths])
        offset += len(rows)
    return file + b"".join(frame[2] for frame in frames)


def font() -> bytes:
    """8x4 glyphs: 'A' is solid, and 'B' is its top row."""
    return g16(1, ord("A"), [(8, 4, b"\xff" * 4), (8, 4, b"\xff\0\0\0")])


def instrument() -> bytes:
    """4x4 in blue. Frame 1 adds a red pixel at 2,3, beside one in the key colour."""
    start = 34 + 2 * 12
    return (
        PREFIX + b"I16\x10\0" + words([KEY, 0]) + b"\0\1" + words([4, 4, 2, 2, 0, 0, 0, 0])
        + words([4, 4]) + triple(start) + b"\x80" + words([0, 0])
        + words([2, 1]) + triple(start + 12) + b"\0" + words([1, 3])
        + b"\x83\x1f\x00" * 4 + words([KEY, 0xF800])
    )


def pattern() -> bytes:
    return b"\2\0\0" + words([0xFFFF, 0]) + b"\0\1" * 32


def border() -> bytes:
    """Only the top right tile is red. The others are transparent."""
    return b"\1\2\1\0" + words([0, 0xF800]) + bytes(2 * 64) + b"\1" * 64 + bytes(6 * 64)


def flash_contents(name: str, filler: bytes) -> tuple[bytes, bytes]:
    """The system block and the data, with one object of each kind as number 1."""
    directory = bytearray(b"\xff\0\xff\xff\xff" * 256)
    tables = data = b""
    for kind, body in (FONT, font()), (PATTERN, pattern()), (BORDER, border()), (
        INSTRUMENT, instrument()
    ):
        directory[80 * kind:80 * kind + 5] = b"\1\1" + triple(0x600 + len(tables))
        tables += triple(DATA_ADDRESS + len(data))
        data += body
    data += filler
    system = (
        triple(0x600 + len(tables)) + triple(len(data)) + b"\xff" * 8
        + name.encode("cp437").ljust(32, b"\0") + b"\xff" * 80 + directory + b"\xff" * 128 + tables
    )
    return words([binascii.crc_hqx(system + data, 0)]) + system, data


def df(name: str = "Test project", model: str = "eDIPTFT43-A", filler: bytes = b"") -> bytes:
    block = 3072
    system, data = flash_contents(name, filler)
    size = len(system + data)
    file = (
        f"#MS0;#TC0;#TE#TW2,1,1,40,15;program {model}\r\n\n{name}#TP{len(system)},$8000;"
        f"#TP{size},${binascii.crc_hqx(system + data, 0):04X};#BR1,0,64,319,90,0,254,1;"
    ).encode("cp437")
    file += b"\x1bBA\1\1\x1b&D" + triple(0) + triple(len(system)) + b"W" + system
    for offset in range(0, len(data), block):
        piece = data[offset:offset + block]
        file += b"\x1bBA\1" + bytes([min(offset // block + 2, 254)])
        file += b"\x1b&X" + triple(DATA_ADDRESS + offset) + triple(len(piece)) + b"W" + piece
    return file + b"\x1bX\2\x1b&D" + bytes(6) + b"J"
