"""The worker's jobs: long sheets, and clearing out the files that nobody has asked for lately."""

import uuid

from procrastinate.contrib.django import app

from apps.reports import renderings


@app.task(name=renderings.RENDER_TASK, queue="render")
def render(rendering_id: str) -> None:
    renderings.carry_out(uuid.UUID(rendering_id))


@app.periodic(cron="23 * * * *")
@app.task(name="reports.remove_old_renderings", queue="upkeep")
def remove_old_renderings(timestamp: int) -> None:
    renderings.remove_old_renderings()
