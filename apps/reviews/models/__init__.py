from apps.reviews.models.comments import Comment, Reply
from apps.reviews.models.decisions import Decision, Seal
from apps.reviews.models.numbers import Counter, Numbered, Series
from apps.reviews.models.pressures import PressureZone, SitePressure
from apps.reviews.models.submissions import Review, Submission, SubmittedCopy, SubmittedFile

__all__ = [
    "Comment",
    "Counter",
    "Decision",
    "Numbered",
    "PressureZone",
    "Reply",
    "Review",
    "Seal",
    "Series",
    "SitePressure",
    "Submission",
    "SubmittedCopy",
    "SubmittedFile",
]
