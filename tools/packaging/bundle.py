"""Usage: bundle.py WHEEL PLATFORM FOLDER. Writes the wheel again, with the libraries that it needs.

Run it in the conda environment that built the wheel. Its records say which package each library
comes from, and under which licence.
"""
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Record = dict[str, Any]

# What the build compiles in, beside the libraries that auditwheel copies.
COMPILED_IN = ["boost", "ceres", "cli11", "eigen", "fmt", "nlohmann-json", "pybind11"]
# GCC's runtime is linked statically. Its exception to the GPL leaves the result free of the GPL.
RUNTIME = "libstdcxx"
ORIGINS = """\
These shared libraries lie in sdckit.libs. They are conda-forge's builds, renamed and stripped of
their symbol tables, and you may replace them. The recipe of a package names the archive of its
source: see https://github.com/conda-forge, in the repository NAME-feedstock.
libflint.txt has the whole text of the LGPL 3, under which each of them but ICU may be used.
libicudata is an empty stand-in for ICU's.

"""


def package_of(library: str, records: list[Record]) -> Record:
    """auditwheel puts a hash into the name of its copy."""
    original = re.sub(r"-[0-9a-f]{8}(?=\.so)", "", library)
    for record in records:
        if f"lib/{original}" in record["files"]:
            return record
    sys.exit(f"sdckit: {library} is from no package of the environment, so its licence is unknown")


def licence_without_gpl(record: Record) -> str:
    """The first of the package's alternative licences that has no part under the GPL."""
    expression: str = record.get("license", "")
    choices = [expression] if " AND " in expression else expression.split(" OR ")
    for choice in choices:
        if choice and not re.search(r"(?<!L)GPL", choice):
            return choice
    sys.exit(f"sdckit: the wheel would bundle {record['name']}, whose licence is '{expression}'")


def copy_licence(record: Record, notices: Path) -> None:
    texts = sorted(Path(record["extracted_package_dir"], "info/licenses").glob("**/*"))
    texts += [Path(sys.prefix, name) for name in record["files"] if "share/licenses/" in name]
    if not texts:
        sys.exit(f"sdckit: conda's cache of packages has no licence of {record['name']}")
    (notices / f"{record['name']}.txt").write_bytes(
        b"\n".join(text.read_bytes() for text in texts if text.is_file()))


def add_licences(unpacked: Path, records: list[Record]) -> None:
    (information,) = unpacked.glob("*.dist-info")
    notices = information / "licenses"
    for name in COMPILED_IN:
        if not (notices / f"{name}.txt").exists():
            sys.exit(f"sdckit: the build found no licence of {name}")
    copy_licence(next(record for record in records if record["name"] == RUNTIME), notices)
    origins = ORIGINS
    for library in sorted((unpacked / "sdckit.libs").iterdir()):
        record = package_of(library.name, records)
        origins += (f"{library.name}: {record['name']} {record['version']}, "
                    f"build {record['build']}, under {licence_without_gpl(record)}\n")
        copy_licence(record, notices)
    (notices / "README.txt").write_text(origins)


def empty_icu_data(unpacked: Path) -> None:
    """ICU decodes Unicode and classifies letters without its 30 MB of tables, but links them."""
    (library,) = unpacked.glob("sdckit.libs/libicudata*")
    major = library.name.partition(".so.")[2].partition(".")[0]
    source = f'extern "C" const long long icudt{major}_dat[8] = {{}};'
    subprocess.run([os.environ["CXX"], "-x", "c++", "-", "-shared", "-fPIC", "-nostdlib", "-o",
                    library, f"-Wl,-soname,{library.name}"], input=source, text=True, check=True)


def run_module(*words: str | Path) -> None:
    subprocess.run([sys.executable, "-m", *words], check=True, stdout=sys.stderr)


def bundle(wheel: str, platform: str, folder: Path) -> Path:
    records = [json.loads(path.read_text()) for path in Path(sys.prefix).glob("conda-meta/*.json")]
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as name:
        work = Path(name)
        run_module("auditwheel", "repair", "--plat", platform, "--only-plat", "-w", work, wheel)
        (repaired,) = work.glob("*.whl")
        run_module("wheel", "unpack", "--dest", work / "unpacked", repaired)
        (unpacked,) = work.glob("unpacked/*")
        empty_icu_data(unpacked)
        add_licences(unpacked, records)
        # auditwheel's own --strip fails on the script that starts the program.
        binaries = [*unpacked.glob("**/*.so*"), unpacked / "sdckit.scripts/sdckit"]
        subprocess.run(["strip", "--strip-unneeded", *binaries], check=True)
        run_module("wheel", "pack", "--dest-dir", work, unpacked)
        return Path(shutil.move(repaired, folder / repaired.name))


if __name__ == "__main__":
    print(bundle(sys.argv[1], sys.argv[2], Path(sys.argv[3])))
