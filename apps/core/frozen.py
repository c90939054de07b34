"""Rows that the database itself refuses to change or delete."""

import pgtrigger


def frozen_rows() -> list[pgtrigger.Trigger]:
    """For a model's `Meta.triggers`: its rows can be inserted and read, and nothing else."""
    return [
        pgtrigger.Protect(name="frozen", operation=pgtrigger.Update | pgtrigger.Delete),
        never_truncated(),
    ]


def never_truncated() -> pgtrigger.Trigger:
    return pgtrigger.Trigger(
        name="never_truncated",
        level=pgtrigger.Statement,
        when=pgtrigger.Before,
        operation=pgtrigger.Truncate,
        func="RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;",
    )
