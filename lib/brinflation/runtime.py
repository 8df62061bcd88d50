"""Where the library finds the book's files, and whether it is running inside a site build."""

import os
from pathlib import Path

from platformdirs import user_data_path

PACKAGE = Path(__file__).resolve().parent

# A wheel carries the book and its data inside the package; an editable install uses the checkout.
BOOK = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parents[1]
DATA = BOOK / "data"

STATIC_SITE_VARIABLE = "BRINFLATION_STATIC_SITE"


def user_folder() -> Path:
    """Where updates are kept: ``BRINFLATION_DATA``, or the system's place for a user's data."""
    return Path(os.environ.get("BRINFLATION_DATA") or user_data_path("brinflation", False))


def building_site() -> bool:
    """Whether output is bound for the static site, where no kernel will answer a widget."""
    return os.environ.get(STATIC_SITE_VARIABLE) == "1"
