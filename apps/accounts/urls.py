from django.urls import path

from apps.accounts.views import designations, joining, members, organisations, profile

ORGANISATION = "organisations/<uuid:organisation_id>/"
MEMBER = "organisations/members/<uuid:membership_id>/"

app_name = "accounts"
urlpatterns = [
    path("organisations/", organisations.organisations, name="organisations"),
    path("organisations/new/", organisations.new_firm, name="new-firm"),
    path(ORGANISATION, organisations.details, name="organisation"),
    path(f"{ORGANISATION}history/", organisations.history, name="history"),
    path(f"{ORGANISATION}members/", members.member_list, name="members"),
    path(MEMBER, members.member, name="member"),
    path(f"{MEMBER}remove/", members.remove_member, name="remove-member"),
    path(f"{MEMBER}reset-two-factor/", members.reset_two_factor, name="reset-two-factor"),
    path(
        "organisations/invitations/<uuid:invitation_id>/withdraw/",
        members.withdraw_invitation,
        name="withdraw-invitation",
    ),
    path(f"{ORGANISATION}designations/", designations.designation_list, name="designations"),
    path(
        "organisations/designations/<uuid:designation_id>/", designations.designation_page, name="designation"
    ),
    path("join/<slug:secret>/", joining.join, name="join"),
    path("profile/", profile.profile, name="profile"),
    path("profile/tokens/", profile.token_list, name="tokens"),
    path("profile/tokens/new/", profile.new_token, name="new-token"),
    path("profile/tokens/<uuid:token_id>/revoke/", profile.revoke_token, name="revoke-token"),
]
