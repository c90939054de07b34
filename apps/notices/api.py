import uuid

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.notices.models import Notice


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    subject = serializers.CharField()
    body = serializers.CharField(allow_blank=True)

    class Meta:
        model = Notice
        fields = ["id", "subject", "body", "path", "created_at", "read_at"]


class NoticeFilter(filters.FilterSet):  # type: ignore[misc]
    unread = filters.BooleanFilter("read_at", lookup_expr="isnull")


class Notices(ListAPIView[Notice]):
    """Your notices, newest first, in the language of `Accept-Language`."""

    serializer_class = NoticeSerializer
    queryset = Notice.objects.none()
    filterset_class = NoticeFilter

    def get_queryset(self) -> QuerySet[Notice]:
        return Notice.objects.visible_to(self.request.user)


class ReadNotice(APIView):
    @extend_schema(request=None, responses=NoticeSerializer)
    def post(self, request: Request, notice_id: uuid.UUID) -> Response:
        """Marks one notice as read."""
        found = Notice.objects.visible_to(request.user).filter(id=notice_id)
        found.mark_read()
        return Response(NoticeSerializer(get_object_or_404(found)).data)


class ReadAllNotices(APIView):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request) -> Response:
        """Marks all your notices as read."""
        Notice.objects.visible_to(request.user).mark_read()
        return Response(status=204)
