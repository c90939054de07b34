"""A sample sheet, to show a utility what its form settings look like."""

from django.utils import timezone
from msgspec.structs import replace

from apps import hydraulics
from apps.hydraulics import InvalidInput, Rules
from apps.reports.filing import Filing, Marks
from apps.reports.source import SheetSource
from apps.rulebooks.shipped import example_document, shipped_rules

SAMPLES = {"required_head": "house-one-storey", "equivalent_length": "house-two-storey"}


def sample_source(rules: Rules, utility_name: str) -> SheetSource:
    document = example_document(SAMPLES[rules.form.layout])
    try:
        result = hydraulics.check(document, rules)
    except InvalidInput:
        # The book lacks something that the sample uses, which is no reason not to show its form.
        result = hydraulics.check(document, replace(shipped_rules(document["rules"]), form=rules.form))
    filing = Filing(
        filed_on=timezone.localdate(),
        title="見本邸 給水装置新設工事",
        site_address="見本市見本町1丁目2番3号",
        applicant_name="見本 花子",
        contractor_name="見本設備株式会社",
        designation_number="第000号",
        chief_engineer_name="見本 太郎",
        chief_engineer_licence="第000000号",
        work_kind="new",
        building_use="一般住宅",
        main_diameter_mm=100,
        utility_name=utility_name,
        edition="改訂案",
    )
    return SheetSource(result.design, result.rules, result.detail(), filing, Marks(draft=True))
