"""The checks before a submission, and the submission itself."""

import hashlib
import uuid
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import msgspec
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import members_of, require_role
from apps.accounts.models import Designation, User
from apps.core.refusals import Conflict
from apps.hydraulics import design_document, detail_document
from apps.networks.drafts import Evaluation, evaluate_draft
from apps.projects.attachments import attachments_of
from apps.projects.models import Attachment, Project, Status
from apps.projects.services import newer_edition
from apps.reports.drafts import filing_of
from apps.reports.filing import Filing, filing_document
from apps.reviews.announcements import announce
from apps.reviews.checks import Checks
from apps.reviews.comments import Request, requests_to
from apps.reviews.guards import clean_text, lock_project
from apps.reviews.models import Reply, Review, Series, Submission, SubmittedCopy, SubmittedFile
from apps.reviews.numbering import fiscal_year, next_serial
from apps.reviews.papers import prepare_pdf
from apps.reviews.places import Places
from apps.reviews.pressures import check_pressure
from apps.reviews.printable import unprintable_message
from apps.reviews.workflow import SUBMITTER

# Without these the utility cannot tell whose work it is, nor where.
REQUIRED_FACTS = ("site_address", "applicant_name", "chief_engineer_name")


@dataclass(frozen=True)
class Obstacle:
    code: str
    message: str


@dataclass
class Application:
    """A project's draft as it would be submitted now. Raises InvalidInput if it cannot be calculated."""

    project: Project

    def __post_init__(self) -> None:
        self.evaluation: Evaluation = evaluate_draft(self.project)

    @cached_property
    def latest(self) -> Submission | None:
        return self.project.submissions.select_related("review").order_by("-revision").first()

    @cached_property
    def filing(self) -> Filing:
        return filing_of(self.project)

    @cached_property
    def attachments(self) -> list[Attachment]:
        return list(attachments_of(self.project))

    @cached_property
    def requests(self) -> list[Request]:
        return requests_to(self.project)

    @cached_property
    def checks(self) -> Checks:
        design, rules, detail = self.evaluation
        pressure = check_pressure(
            project_id=self.project.id,
            utility_id=self.project.utility_id,
            address=self.project.site_address,
            design=design,
            rules=rules,
            detail=detail,
        )
        return Checks(detail, pressure, Places(design, rules))

    @cached_property
    def content_sha256(self) -> str:
        """Leaves out the date and the edition, which change without the contractor changing anything."""
        undated = msgspec.structs.replace(self.filing, filed_on=date.min, edition="")
        files = sorted((attachment.name, attachment.file.sha256) for attachment in self.attachments)
        content = [self.evaluation.design, undated, self.project.survey, files]
        return hashlib.sha256(msgspec.json.encode(content, order="sorted")).hexdigest()

    @property
    def is_unchanged(self) -> bool:
        """Whether the utility already has just this, under review or approved."""
        latest = self.latest
        return (
            latest is not None
            and (latest.review.is_open or latest.review.status == Status.APPROVED)
            and (latest.content_sha256, latest.edition_id) == (self.content_sha256, self.project.edition_id)
        )

    @cached_property
    def obstacles(self) -> list[Obstacle]:
        """All that stands in the way of submitting it, but for the reason that errors need."""
        archived = _("This project is archived. Take it out of the archive to change it.")
        messages = {
            "under_review": self._under_review(),
            "archived": archived if self.project.archived_at else "",
            "designation": self._undesignated(),
            "edition": self._outdated(),
            "facts": self._missing_facts(),
            "characters": unprintable_message(self.evaluation.design, self.filing),
            "replies": self._unanswered(),
        }
        return [Obstacle(code, message) for code, message in messages.items() if message]

    @property
    def hindrances(self) -> list[Obstacle]:
        """The obstacles that the form of submission cannot clear, as it can by taking the replies."""
        return [obstacle for obstacle in self.obstacles if obstacle.code != "replies"]

    def _under_review(self) -> str:
        if self.latest is None or not self.latest.review.is_open:
            return ""
        return _("%(number)s is under review. To submit a change, withdraw it first.") % {
            "number": self.latest
        }

    def _undesignated(self) -> str:
        held = Designation.objects.filter(
            contractor=self.project.contractor_id, utility=self.project.utility_id
        )
        if held.in_force().exists():
            return ""
        return _("Your firm has no designation in force with %(utility)s.") % {
            "utility": self.project.utility
        }

    def _outdated(self) -> str:
        if newer_edition(self.project) is None:
            return ""
        return _(
            "The design is calculated under an older edition of the rule book. "
            "Move it to the edition in force, and look at the checks again."
        )

    def _missing_facts(self) -> str:
        fields = [field for field in Project._meta.fields if field.name in REQUIRED_FACTS]
        missing = [str(field.verbose_name) for field in fields if not getattr(self.project, field.name)]
        return _("Fill in these first: %(fields)s") % {"fields": " / ".join(missing)} if missing else ""

    def _unanswered(self) -> str:
        numbers = [str(request.comment.number) for request in self.requests if request.reply is None]
        message = _("These corrections need a reply: No. %(numbers)s")
        return message % {"numbers": ", ".join(numbers)} if numbers else ""


def submit_design(
    *, actor: User, project: Project, revision: int, edition_id: uuid.UUID | None = None, reason: str = ""
) -> Submission:
    """Freezes the draft and gives it a receipt number. Sent twice, it gives the same submission.

    `revision` is the draft's revision that the actor saw, and `edition_id` the edition (by default that of
    `project` as it was passed). Raises InvalidInput if the draft cannot be calculated.
    """
    require_role(actor, project.contractor_id, SUBMITTER)
    submission = _submit(actor, project.id, (revision, edition_id or project.edition_id), reason)
    project.status = submission.review.status
    prepare_pdf(submission)
    return submission


@transaction.atomic
def _submit(actor: User, project_id: uuid.UUID, seen: tuple[int, uuid.UUID], reason: str) -> Submission:
    project = lock_project(project_id)
    if (project.draft.revision, project.edition_id) != seen:
        message = _("The design has changed since you looked at it. Look at the checks again, then submit.")
        raise Conflict(message, where="draft_revision")
    application = Application(project)
    if application.latest is not None and application.is_unchanged:
        return application.latest
    if obstacles := application.obstacles:
        raise Conflict(" ".join(obstacle.message for obstacle in obstacles), details={"obstacles": obstacles})
    unexplained = _("The design has errors. Write why it should be accepted all the same.")
    reason = clean_text(reason, "reason", missing=unexplained if application.checks.errors else "")
    submission = _freeze(actor, application, reason)
    project.status = Status.SUBMITTED
    project.save(update_fields=["status"])
    announce("resubmitted" if application.latest else "submitted", actor, submission, note=reason)
    return submission


def _freeze(actor: User, application: Application, reason: str) -> Submission:
    project, earlier = application.project, application.latest
    design, _rules, detail = application.evaluation
    # The large row is written before the counter is locked; its foreign key is checked at the commit.
    copy = SubmittedCopy.objects.create(
        submission_id=uuid.uuid4(),
        design_document=design_document(design),
        detail_document=detail_document(detail),
        filing_document=filing_document(application.filing),
        survey=project.survey,
    )
    now = timezone.now()
    submission = Submission.objects.create(
        id=copy.submission_id,
        project=project,
        contractor_id=project.contractor_id,
        utility_id=project.utility_id,
        revision=earlier.revision + 1 if earlier else 1,
        edition_id=project.edition_id,
        engine_version=detail.engine_version,
        content_sha256=application.content_sha256,
        title=project.title,
        site_address=project.site_address,
        applicant_name=project.applicant_name,
        contractor_name=project.contractor.name,
        verdict=detail.verdict,
        required_head_m=detail.required_head_m,
        available_head_m=detail.available_head_m,
        error_count=len(application.checks.errors),
        warning_count=application.checks.warning_count,
        reason=reason,
        submitted_by=actor,
        submitter_name=str(actor),
        submitted_at=now,
        fiscal_year=fiscal_year(now),
        serial=next_serial(project.utility_id, Series.RECEIPT, fiscal_year(now)),
    )
    SubmittedFile.objects.bulk_create(
        SubmittedFile(
            submission=submission,
            file=attachment.file,
            name=attachment.name,
            sha256=attachment.file.sha256,
            size_bytes=attachment.file.size_bytes,
        )
        for attachment in application.attachments
    )
    Reply.objects.filter(comment__project=project, sent_with__isnull=True).update(sent_with=submission)
    _open_review(submission, earlier)
    return submission


def _open_review(submission: Submission, earlier: Submission | None) -> None:
    assignee = None
    if earlier is not None:
        Review.objects.filter(submission=earlier).update(is_latest=False)
        if earlier.review.assignee_id is not None:
            # The reviewer who knows the project keeps it.
            assignee = members_of(submission.utility_id).filter(id=earlier.review.assignee_id).first()
    facts = (submission.title, submission.site_address, submission.applicant_name, submission.contractor_name)
    Review.objects.create(
        submission=submission,
        project_id=submission.project_id,
        utility_id=submission.utility_id,
        contractor_id=submission.contractor_id,
        submitted_at=submission.submitted_at,
        assignee=assignee,
        searched_words="\n".join([submission.receipt_number, *facts]),
    )
