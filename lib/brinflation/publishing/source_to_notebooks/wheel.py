"""The installed library, packed again as a wheel that travels with the notebooks.

The package is on no index, so a notebook must bring it along. Build tools need the project's
sources, which an installed copy lacks.
"""

import base64
import hashlib
import zipfile
from importlib.metadata import distribution
from pathlib import Path

from brinflation.runtime import BOOK, PACKAGE

from ..folders import files_in

_ABOUT = "Wheel-Version: 1.0\nGenerator: brinflation\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def wheel_name() -> str:
    return f"brinflation-{distribution('brinflation').version}-py3-none-any.whl"


def write_wheel(folder: Path) -> Path:
    """Write the library and its data, without the book's text and so without its solutions."""
    installed = distribution("brinflation")
    info = f"brinflation-{installed.version}.dist-info"
    code = [name for name in files_in(PACKAGE) if not name.startswith("bundle/")]
    paths = {f"brinflation/{name}": PACKAGE / name for name in code}
    paths |= {f"brinflation/bundle/{name}": BOOK / name for name in files_in(BOOK, "data")}
    paths[f"{info}/licenses/LICENSE"] = BOOK / "LICENSE"
    files = {name: path.read_bytes() for name, path in paths.items()}
    files[f"{info}/WHEEL"] = _ABOUT.encode()
    for name in ("METADATA", "entry_points.txt"):
        files[f"{info}/{name}"] = (installed.read_text(name) or "").encode()
    record = [f"{name},sha256={_digest(body)},{len(body)}\n" for name, body in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()

    target = folder / wheel_name()
    with zipfile.ZipFile(target, "w") as archive:
        for name, body in files.items():
            # With no date on its entries, the same library always gives the same file.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, body, zipfile.ZIP_DEFLATED)
    return target


def _digest(body: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(body).digest()).rstrip(b"=").decode()
