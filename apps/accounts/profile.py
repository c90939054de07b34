from apps.accounts.models import User


def update_profile(*, actor: User, name: str | None = None, language: str | None = None) -> None:
    actor.name = name or actor.name
    actor.language = language or actor.language
    actor.save(update_fields=["name", "language"])
