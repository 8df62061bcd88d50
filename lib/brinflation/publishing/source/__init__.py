"""Reading the book's sources. Every output works from the one parse of ``myst.Page``."""
