from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.notices.models import Notice
from apps.notices.notify import notify
from tests.support.cast import client_of


def tell(person, name="<b>見本</b>"):
    notify(recipients=[person], subject=_("Dear %(name)s,"), values={"name": name}, path="/profile/")
    return Notice.objects.first()


def test_opening_a_notice_leads_to_its_page_and_marks_it_read(people):
    notice, client = tell(people.chief), client_of(people.chief)
    page = client.get(reverse("notices:list")).text
    assert "&lt;b&gt;見本&lt;/b&gt; 様" in page
    assert "未読 </span>1<" in page
    address = reverse("notices:open", args=[notice.id])
    assert client_of(people.staff).get(address).status_code == 404
    assert Notice.objects.unread().count() == 1
    assert client.get(address).url == "/profile/"
    assert "未読" not in client.get(reverse("notices:list")).text


def test_the_api_lists_filters_and_marks_only_ones_own(people):
    first, _second, others = tell(people.chief, "A"), tell(people.chief, "B"), tell(people.staff)
    client = client_of(people.chief)

    def unread():
        answer = client.get(reverse("api:notices"), {"unread": "true"}, headers={"Accept-Language": "en"})
        return [notice["subject"] for notice in answer.json()["results"]]

    assert unread() == ["Dear B,", "Dear A,"]
    client.post(reverse("api:read-notice", args=[first.id]))
    assert unread() == ["Dear B,"]
    assert client.post(reverse("api:read-notice", args=[others.id])).status_code == 404
    client.post(reverse("api:read-all-notices"))
    assert list(Notice.objects.unread()) == [others]
