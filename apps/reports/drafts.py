"""The sheet of a project as it stands now."""

from datetime import date

from django.utils import timezone

from apps.accounts.models import Designation
from apps.networks.drafts import evaluate_draft
from apps.projects.models import Project
from apps.reports.filing import Filing, Marks
from apps.reports.source import SheetSource


def filing_of(project: Project, on: date | None = None) -> Filing:
    firm = project.contractor
    designations = Designation.objects.filter(contractor=firm, utility_id=project.utility_id)
    return Filing(
        filed_on=on or timezone.localdate(),
        title=project.title,
        site_address=project.site_address,
        applicant_name=project.applicant_name,
        applicant_address=project.applicant_address,
        contractor_name=firm.name,
        contractor_address=firm.address,
        contractor_phone=firm.phone,
        designation_number=designations.values_list("number", flat=True).first() or "",
        chief_engineer_name=project.chief_engineer_name,
        chief_engineer_licence=project.chief_engineer_licence,
        tap_number=project.tap_number,
        work_kind=str(project.work_kind),
        building_use=project.building_use,
        main_diameter_mm=project.main_diameter_mm,
        utility_name=project.utility.name,
        edition=str(project.edition),
    )


def draft_source(project: Project) -> SheetSource:
    """Raises InvalidInput where the draft cannot be calculated."""
    design, rules, detail = evaluate_draft(project)
    return SheetSource(design, rules, detail, filing_of(project), Marks(draft=True))
