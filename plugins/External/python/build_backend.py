"""Builds the package for pip (PEP 517 and PEP 660) with the standard library, and writes nothing in the checkout."""

from __future__ import annotations

import base64
import hashlib
import io
import tarfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
VERSION = "0.3.0"
NAME = f"eob-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.1
Name: eob
Version: {VERSION}
Summary: Optimisers, problems and results of ExpensiveOptBench, from Python.
Requires-Python: >=3.9
Classifier: Typing :: Typed
Provides-Extra: results
Requires-Dist: pandas; extra == "results"
Requires-Dist: pyarrow; extra == "results"
""".encode()


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _wheel(wheel_directory, _sources("eob/*.py", "eob/py.typed"))


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _wheel(wheel_directory, {"eob.pth": bytes(HERE) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = {**_sources("eob/*.py", "eob/py.typed", "*.py", "pyproject.toml"), "PKG-INFO": METADATA}
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(f"{NAME}/{name}")
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return f"{NAME}.tar.gz"


def _sources(*patterns: str) -> dict[str, bytes]:
    return {path.relative_to(HERE).as_posix(): path.read_bytes() for pattern in patterns for path in sorted(HERE.glob(pattern))}


def _wheel(folder: str, files: dict[str, bytes]) -> str:
    info, wheel = f"{NAME}.dist-info", f"{NAME}-py3-none-any.whl"
    files[f"{info}/METADATA"] = METADATA
    files[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nGenerator: eob\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = [f"{name},sha256={_digest(content)},{len(content)}\n" for name, content in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    with zipfile.ZipFile(Path(folder, wheel), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
