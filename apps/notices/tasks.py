"""The worker's jobs: mail, and the upkeep of the queue. No argument says anything of a user."""

from contextlib import suppress
from datetime import timedelta

from django.utils import timezone
from procrastinate import JobContext
from procrastinate.contrib.django import app
from procrastinate.exceptions import ConnectorException
from procrastinate.jobs import Status

from apps.notices.delivery import deliver_due_mail
from apps.notices.models import Mail, Notice

EVERY_20_SECONDS = "* * * * * */20"
HOURLY = "7 * * * *"
# A job that has gone down with its worker this often is taken to be what kills it.
MAX_STALLS = 10
FINISHED_JOB_HOURS = 24
FINISHED_MAIL_KEPT = timedelta(days=30)
NOTICES_KEPT = timedelta(days=400)


@app.periodic(cron=EVERY_20_SECONDS)
@app.task(name="notices.deliver_mail", queue="mail")
def deliver_mail(timestamp: int | None = None) -> None:
    deliver_due_mail()


@app.periodic(cron=EVERY_20_SECONDS)
@app.task(name="notices.retry_stalled_jobs", queue="upkeep", priority=10, pass_context=True)
async def retry_stalled_jobs(context: JobContext, timestamp: int) -> None:
    """Puts back the jobs, of every queue, whose worker has been silent for 30 seconds."""
    manager = context.app.job_manager
    for job in await manager.get_stalled_jobs():
        # Another worker may have dealt with it, or its twin may be waiting under the same queueing lock.
        with suppress(ConnectorException):
            if job.attempts < MAX_STALLS:
                await manager.retry_job(job)
            else:
                await manager.finish_job(job, Status.FAILED, delete_job=False)


@app.periodic(cron=HOURLY)
@app.task(name="notices.remove_finished_jobs", queue="upkeep", pass_context=True)
async def remove_finished_jobs(context: JobContext, timestamp: int) -> None:
    await context.app.job_manager.delete_old_jobs(
        FINISHED_JOB_HOURS, include_failed=True, include_cancelled=True, include_aborted=True
    )


@app.periodic(cron=HOURLY)
@app.task(name="notices.remove_old_messages", queue="upkeep")
def remove_old_messages(timestamp: int) -> None:
    Mail.objects.filter(finished_at__lt=timezone.now() - FINISHED_MAIL_KEPT).delete()
    Notice.objects.filter(created_at__lt=timezone.now() - NOTICES_KEPT).delete()
