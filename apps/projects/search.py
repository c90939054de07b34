"""Search that overlooks width, case, spacing, the kind of kana and the kind of dash."""

from typing import TypeVar

from django.db.models import F, Func, Model, QuerySet, TextField, Value

MAX_SEARCH_WORDS = 8

_HIRAGANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1)))
_KATAKANA = "".join(map(chr, range(ord("ァ"), ord("ヶ") + 1)))
_DASHES = "‐‒–—―−ー"
_NAME_VARIANTS, _USUAL_FORMS = "髙﨑𠮷邊邉", "高崎吉辺辺"
# translate() drops the space, which has no counterpart.
_FOLDED_FROM = _HIRAGANA + _DASHES + _NAME_VARIANTS + " "
_FOLDED_TO = _KATAKANA + "-" * len(_DASHES) + _USUAL_FORMS

RowT = TypeVar("RowT", bound=Model)


def _folded(*parts: F | Value) -> Func:
    """PostgreSQL folds both the stored text and the typed words, so that the two always agree."""
    joined = Func(
        *parts,
        arg_joiner=" || chr(10) || ",
        template="lower(normalize(%(expressions)s, NFKC))",
        output_field=TextField(),
    )
    return Func(
        joined, Value(_FOLDED_FROM), Value(_FOLDED_TO), function="translate", output_field=TextField()
    )


def search_key(*field_names: str) -> Func:
    """The expression of a GeneratedField that `matching` searches. The fields are text, never null."""
    return _folded(*map(F, field_names))


def matching(rows: QuerySet[RowT], typed_words: str, field: str = "search_text") -> QuerySet[RowT]:
    """The rows that hold every word."""
    for word in typed_words.split()[:MAX_SEARCH_WORDS]:
        rows = rows.filter(**{f"{field}__contains": _folded(Value(word))})
    return rows
