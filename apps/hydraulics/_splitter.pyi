# Its key in the object; each key that its rows may have, with the pool that takes the values; the most rows.
_Table = tuple[bytes, tuple[tuple[bytes, int], ...], int]

def split_tables(
    text: bytes, tables: tuple[_Table, ...], pool_count: int, /
) -> tuple[list[tuple[int, int, bytes]], list[bytes]] | None:
    """Each table's start, end and codes, and each pool's values as a JSON array; None if it gives up.

    Codes are uint32, row by row and one a key: the value's place in its pool from 1, or 0 if left out.
    A table that the text lacks starts and ends at 0. What is outside the tables is not validated.
    """
