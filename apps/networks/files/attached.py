"""The design that a Kyusui PDF carries as an attached file."""

import io
import logging
from typing import Final

from apps.hydraulics import Text
from apps.networks.files.grid import unreadable_file

DESIGN_ATTACHMENT_NAME: Final = "kyusui-design.json"

DAMAGED: Final = Text(
    "この PDF は壊れているか、パスワードで保護されています。",
    "The PDF is damaged, or protected by a password.",
)
NO_DESIGN: Final = Text(
    "この PDF には設計データが入っていません。読み込めるのは Kyusui が出力した水理計算書の PDF だけです"
    " (印刷やスキャンで作り直したものは読み込めません)。",
    "This PDF carries no design. "
    "Only a sheet that Kyusui made can be read, and not a printed or scanned copy.",
)

# The library warns of each oddity that it passes over; the user is told once whether the file served.
logging.getLogger("pypdf").setLevel(logging.CRITICAL)


def attached_design(pdf: bytes) -> bytes:
    from pypdf import PdfReader

    try:
        attached = PdfReader(io.BytesIO(pdf)).attachment_list
        content = next((file.content for file in attached if file.name == DESIGN_ATTACHMENT_NAME), None)
    except Exception:  # pypdf raises errors of many kinds on damaged files.
        raise unreadable_file(DAMAGED) from None
    if not isinstance(content, bytes):
        raise unreadable_file(NO_DESIGN)
    return content
