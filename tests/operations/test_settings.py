"""What an installation is like when its operator has set little or nothing."""

import io
from pathlib import Path

import pytest
from check_jsonschema import main as check_jsonschema
from django.core.management import call_command

from config.database import EmbeddedPostgres, database_settings
from config.paths import CODE_DIR, FIXTURES_DIR
from tools.installation import Installation


def test_the_deployment_check_is_clean_by_default(tmp_path):
    site = Installation(tmp_path)
    checked = site.run("check", "--deploy", "--fail-level", "WARNING")
    assert checked.returncode == 0, checked.stderr
    assert not site.postgres.is_running()


@pytest.mark.parametrize(
    ("options", "public_url", "advice"),
    [
        (["--demo", "--host", "0.0.0.0"], "https://kyusui.example", "loopback only"),
        (["--demo"], "https://kyusui.example", "loopback only"),
        (["--host", "0.0.0.0"], "", "Set KYUSUI_PUBLIC_URL"),
    ],
)
def test_serve_refuses_an_unsafe_start_before_it_makes_anything(tmp_path, options, public_url, advice):
    refused = Installation(tmp_path, {"KYUSUI_PUBLIC_URL": public_url}).run("serve", *options)
    assert refused.returncode == 1
    assert advice in refused.stderr
    assert not (tmp_path / "data").exists()


def test_a_database_that_does_not_answer_gets_a_message_without_its_password(tmp_path):
    url = f"postgresql://kyusui:hunter2@/kyusui?host={tmp_path}"
    refused = Installation(tmp_path, {"DATABASE_URL": url}).run("verify")
    assert refused.returncode == 1
    assert refused.stderr.startswith("Cannot use the database in DATABASE_URL")
    assert "hunter2" not in refused.stderr


def test_japanese_is_printed_under_an_ascii_locale(tmp_path):
    site = Installation(tmp_path, {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"})
    assert "2階建て住宅" in site.run("calc", FIXTURES_DIR / "examples" / "house-two-storey.json").stdout


def test_the_embedded_database_is_private_even_in_a_deep_folder(tmp_path):
    postgres = EmbeddedPostgres(tmp_path / ("deep" * 30) / "postgres")
    try:
        socket_dir = Path(database_settings(postgres.start())["HOST"])
        assert socket_dir != postgres.folder
        assert (socket_dir / ".s.PGSQL.5432").stat().st_mode & 0o077 == 0
    finally:
        postgres.stop()


def test_a_database_url_keeps_its_options_and_escapes():
    read = database_settings("postgres://water:p%40ss@db.example:6432/permits?sslmode=require")
    assert (read["USER"], read["PASSWORD"], read["HOST"], read["PORT"]) == (
        "water",
        "p@ss",
        "db.example",
        "6432",
    )
    assert (read["NAME"], read["OPTIONS"]["sslmode"]) == ("permits", "require")


def test_the_compose_file_follows_the_compose_specification():
    with pytest.raises(SystemExit) as ended:
        check_jsonschema(["--builtin-schema", "vendor.compose-spec", str(CODE_DIR / "docker-compose.yml")])
    assert ended.value.code == 0


def test_the_migrations_match_the_models(db):
    output = io.StringIO()
    call_command("makemigrations", check=True, dry_run=True, stdout=output)
    assert output.getvalue() == "No changes detected\n"
