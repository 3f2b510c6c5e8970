"""Builds the wheel and the source archive for pip (PEP 517), with CMake and nothing from an index.

SDCKIT_PREBUILT names a CMake build folder that already holds the program and the Python package.
"""
import base64
import hashlib
import io
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Optional

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.findall(r"project\(sdckit VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
STEM = f"sdckit-{VERSION}"
SOURCES = ["CITATION.cff", "CMakeLists.txt", "LICENSE", "README.md", "pyproject.toml", "docs",
           "lib", "tables", "tests", "tools"]


def metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = ["Metadata-Version: 2.1", "Name: sdckit", f"Version: {VERSION}", "License: MIT",
             f"Summary: {project['description']}", f"Requires-Python: {project['requires-python']}",
             "Description-Content-Type: text/markdown"]
    for extra, packages in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}",
                  *(f'Requires-Dist: {package}; extra == "{extra}"' for package in packages)]
    return "\n".join([*lines, "", (ROOT / str(project["readme"])).read_text("utf-8")]).encode()


def compile_into(build: Path) -> None:
    try:
        subprocess.run(["cmake", "-S", ROOT, "-B", build, "-DSDCKIT_PYTHON=ON",
                        "-DSDCKIT_TESTS=OFF", "-DSDCKIT_INSTALL=OFF",
                        f"-DPython_EXECUTABLE={sys.executable}"], check=True)
    except (OSError, subprocess.CalledProcessError):
        sys.exit("sdckit: CMake could not configure the build. docs/python.md lists what it needs.")
    subprocess.run(["cmake", "--build", build, "--parallel", str(os.cpu_count() or 1)], check=True)


def wheel_files(build: Path, tag: str) -> dict[str, bytes]:
    package = build / "python/sdckit"
    extension = "_native" + sysconfig.get_config_var("EXT_SUFFIX")
    paths = [package / extension, package / "py.typed", *sorted(package.glob("*.py*"))]
    files = {f"sdckit/{path.name}": path.read_bytes() for path in paths}
    files[f"{STEM}.data/scripts/sdckit"] = (build / "sdckit").read_bytes()
    files[f"{STEM}.dist-info/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    for notice in sorted((build / "licenses").iterdir()):
        files[f"{STEM}.dist-info/licenses/{notice.name}"] = notice.read_bytes()
    files[f"{STEM}.dist-info/METADATA"] = metadata()
    files[f"{STEM}.dist-info/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: sdckit\nRoot-Is-Purelib: false\nTag: {tag}\n").encode()
    record = f"{STEM}.dist-info/RECORD"
    files[record] = "".join([*(f"{name},sha256={digest(content)},{len(content)}\n"
                               for name, content in files.items()), f"{record},,\n"]).encode()
    return files


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")


def build_wheel(wheel_directory: str, config_settings: Optional[dict[str, str]] = None,
                metadata_directory: Optional[str] = None) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    with tempfile.TemporaryDirectory() as folder:
        build = Path(os.environ.get("SDCKIT_PREBUILT", folder))
        if "SDCKIT_PREBUILT" not in os.environ:
            compile_into(build)
        files = wheel_files(build, tag)
    name = f"{STEM}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if "/scripts/" in path else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: Optional[dict[str, str]] = None) -> str:
    name = f"{STEM}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{STEM}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
        entry = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return name
