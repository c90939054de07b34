from django.db import models


class RateCounter(models.Model):
    """Calls by one caller in the current minute. The table is unlogged: a crash may forget them."""

    key = models.TextField(primary_key=True)
    minute = models.BigIntegerField()
    calls = models.IntegerField()

    def __str__(self) -> str:
        return self.key
