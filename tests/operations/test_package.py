"""The wheel holds all that the product needs, away from the checkout."""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from zipfile import ZipFile

from pypdf import PdfReader

from config.paths import CODE_DIR, FIXTURES_DIR
from tests.operations.sessions import sign_in


def install_wheel(folder):
    """Into a new environment that borrows this one's dependencies, so that nothing is downloaded."""
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, CODE_DIR], check=True
    )
    environment = folder / "environment"
    venv.create(environment)
    pip = [sys.executable, "-m", "pip", "--python", environment / "bin" / "python"]
    subprocess.run([*pip, "install", "--no-deps", "--no-index", *folder.glob("*.whl")], check=True)
    packages = Path(sysconfig.get_path("purelib", vars={"base": environment}))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return str(environment / "bin" / "kyusui")


def test_without_a_compiler_the_wheel_is_pure_python_and_calculates(tmp_path, new_site, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    site = new_site(command=[install_wheel(tmp_path)])
    (wheel,) = tmp_path.glob("*-py3-none-any.whl")
    assert not [name for name in ZipFile(wheel).namelist() if name.endswith(".so")]
    assert "12.38" in site.run("calc", str(FIXTURES_DIR / "examples" / "house-two-storey.json")).stdout


def test_the_installed_command_prints_a_sheet_and_serves_the_demo(tmp_path, new_site):
    site = new_site(command=[install_wheel(tmp_path)])
    printed = site.run("sheet", str(FIXTURES_DIR / "examples" / "house-two-storey.json"), "-o", "house.pdf")
    assert printed.returncode == 0, printed.stderr
    assert "12.38" in "".join(page.extract_text() for page in PdfReader(site.folder / "house.pdf").pages)

    uses_splitter = "from apps.hydraulics.scanning import HAS_SPLITTER; assert HAS_SPLITTER"
    subprocess.run([tmp_path / "environment" / "bin" / "python", "-I", "-c", uses_splitter], check=True)

    site.serve("--demo", "--processes", "1")
    reviewer = sign_in(site.url, *site.sign_ins["reviewer"])
    assert "審査一覧" in reviewer.get(site.url).text
    assert "--accent" in reviewer.get(f"{site.url}/static/core/kyusui.css").text
