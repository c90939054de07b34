"""The worker's jobs: long sheets, and clearing out the files that nobody has asked for lately."""

import uuid

from procrastinate import RetryStrategy
from procrastinate.contrib.django import app

from apps.reports import renderings


# What reaches the queue is a lost database connection; a failed render is the job's own to retry.
@app.task(name=renderings.RENDER_TASK, queue=renderings.QUEUE, retry=RetryStrategy(max_attempts=10, wait=5))
def render(rendering_id: str) -> None:
    renderings.carry_out(uuid.UUID(rendering_id))


@app.periodic(cron="23 * * * *")
@app.task(name="reports.remove_old_renderings", queue="upkeep")
def remove_old_renderings(timestamp: int) -> None:
    renderings.remove_old_renderings()
