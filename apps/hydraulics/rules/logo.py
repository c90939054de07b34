"""A logo is a small PNG or JPEG held in the rule book itself, so printing fetches nothing."""

import base64
import binascii
import struct
from typing import Final

from apps.hydraulics.rules.book import MAX_LOGO_BYTES

MAX_LOGO_PIXELS: Final = 4000  # a side

PNG_START: Final = b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"
JPEG_START: Final = b"\xff\xd8\xff"
JPEG_FRAME_MARKERS: Final = (0xC0, 0xC1, 0xC2)


def is_logo(uri: str) -> bool:
    header, _, encoded = uri.partition(",")
    try:
        image = base64.b64decode(encoded, validate=True)
        if header == "data:image/png;base64" and image.startswith(PNG_START):
            sides = struct.unpack_from(">II", image, len(PNG_START))
        elif header == "data:image/jpeg;base64" and image.startswith(JPEG_START):
            sides = _jpeg_sides(image)
        else:
            return False
    except (binascii.Error, struct.error, ValueError):
        return False
    return len(image) <= MAX_LOGO_BYTES and all(0 < side <= MAX_LOGO_PIXELS for side in sides)


def _jpeg_sides(image: bytes) -> tuple[int, ...]:
    offset = 2
    while True:
        marker, length = struct.unpack_from(">xBH", image, offset)
        if marker in JPEG_FRAME_MARKERS:
            return struct.unpack_from(">HH", image, offset + 5)
        offset += 2 + length
