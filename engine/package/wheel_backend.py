"""Lets pip build the Python package with CMake (PEP 517).

It needs nothing from a package index, since a cluster's nodes often reach none, and the build's
other libraries come from the system anyway.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import pathlib
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile

SOURCES = ["CMakeLists.txt", "README.md", "pyproject.toml", "algorithms", "docs", "engine", "io",
           "jobs", "slurm"]


def _setting(file: str, pattern: str) -> str:
    return str(re.findall(pattern, pathlib.Path(file).read_text("utf-8"), re.M)[0])


def _stem() -> str:
    return "fairgrid-" + _setting("CMakeLists.txt", r"^project\(fairgrid VERSION (\S+)")


def _metadata() -> bytes:
    def project(key: str) -> list[str]:
        return re.findall('"(.*?)"', _setting("pyproject.toml", f"^{key} = (.*)"))

    lines = ["Metadata-Version: 2.1", "Name: fairgrid", f"Version: {_stem().split('-')[1]}",
             f"Summary: {project('description')[0]}",
             f"Requires-Python: {project('requires-python')[0]}",
             "Provides-Extra: results",
             *(f'Requires-Dist: {name}; extra == "results"' for name in project("results"))]
    return "".join(line + "\n" for line in lines).encode()


def _build(folder: str) -> None:
    options = ["-DFAIRGRID_PYTHON=ON", "-DCMAKE_UNITY_BUILD=ON",
               f"-DPython_EXECUTABLE={sys.executable}"]
    if shutil.which("ninja") and not os.path.exists(f"{folder}/CMakeCache.txt"):
        options.append("-GNinja")
    subprocess.run(["cmake", "-S", ".", "-B", folder, *options], check=True)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(len(os.sched_getaffinity(0))))
    subprocess.run(["cmake", "--build", folder, "--parallel", jobs, "--target", "fairgrid_python"],
                   check=True)


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None,
                metadata_directory: str | None = None) -> str:
    """The setting `build-dir` names a build folder to use and keep."""
    python = "cp{}{}".format(*sys.version_info)
    tag = f"{python}-{python}{sys.abiflags}-" + re.sub("[-.]", "_", sysconfig.get_platform())
    with tempfile.TemporaryDirectory() as scratch:
        folder = (config_settings or {}).get("build-dir", scratch)
        _build(folder)
        files = {f"fairgrid/{path.name}": path.read_bytes()
                 for path in sorted(pathlib.Path(folder, "python/fairgrid").iterdir())
                 if path.is_file()}
    info = f"{_stem()}.dist-info"
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: fairgrid\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nfairgrid = fairgrid._command:main\n"
    record = [f"{info}/RECORD,,\n"]
    for name, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record.append(f"{name},sha256={digest},{len(data)}\n")
    files[f"{info}/RECORD"] = "".join(record).encode()
    wheel = f"{_stem()}-{tag}.whl"
    with zipfile.ZipFile(pathlib.Path(wheel_directory, wheel), "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if data.startswith(b"\x7fELF") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    name = f"{_stem()}.tar.gz"
    with tarfile.open(pathlib.Path(sdist_directory, name), "w:gz") as archive:
        for source in SOURCES:
            archive.add(source, f"{_stem()}/{source}")
        entry = tarfile.TarInfo(f"{_stem()}/PKG-INFO")
        entry.size = len(_metadata())
        archive.addfile(entry, io.BytesIO(_metadata()))
    return name
