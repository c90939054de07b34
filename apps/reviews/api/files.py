import uuid
from typing import Literal

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.views import APIView

from apps.core.rates import count_costly_call
from apps.core.schemas import schema_of
from apps.hydraulics import Design
from apps.projects.attachments import SUFFIXES
from apps.reports.downloads import FILE_OR_RENDERING, XLSX_TYPE, api_download_response
from apps.reviews import downloads
from apps.reviews.lookup import queue_of
from apps.reviews.models import Review
from apps.reviews.queue import QueueFilter
from apps.reviews.register import register_download

gives_pdf = extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})


class SheetFileView(APIView):
    @extend_schema(responses=FILE_OR_RENDERING)
    def get(self, request: Request, submission_id: uuid.UUID, kind: Literal["pdf", "xlsx"]) -> HttpResponse:
        """The sheet as it was submitted. Once approved, the PDF is the sealed one, byte for byte."""
        found = downloads.sheet_file(request, submission_id, kind)
        return found if isinstance(found, HttpResponse) else api_download_response(found)


class DesignFileView(APIView):
    @extend_schema(responses={200: schema_of(Design)})
    def get(self, request: Request, submission_id: uuid.UUID) -> HttpResponse:
        """The design as it was submitted."""
        return downloads.design(request, submission_id)


class NoticeView(APIView):
    @gives_pdf
    def get(self, request: Request, submission_id: uuid.UUID) -> HttpResponse:
        """The notice of an approval that is valid."""
        return downloads.notice(request, submission_id)


class CorrectionsView(APIView):
    @gives_pdf
    def get(self, request: Request, submission_id: uuid.UUID) -> HttpResponse:
        """The numbered list of corrections of a returned submission."""
        return downloads.corrections(request, submission_id)


class SubmittedFileView(APIView):
    @extend_schema(responses={(200, media_type): OpenApiTypes.BINARY for media_type in SUFFIXES})
    def get(self, request: Request, submission_id: uuid.UUID, submitted_file_id: uuid.UUID) -> HttpResponse:
        """An attachment as it was submitted."""
        return downloads.attachment(request, submission_id, submitted_file_id)


class RegisterView(GenericAPIView[Review]):
    filterset_class = QueueFilter
    pagination_class = None
    queryset = Review.objects.none()

    @extend_schema(
        filters=True,
        responses={(200, media_type): OpenApiTypes.BINARY for media_type in ("text/csv", XLSX_TYPE)},
    )
    def get(self, request: Request, suffix: Literal["csv", "xlsx"]) -> HttpResponse:
        """The register of what your utilities received, in order of receipt."""
        reviews = self.filter_queryset(queue_of(request))
        count_costly_call(request)
        return register_download(reviews, suffix)
