"""Running the pages for the site, and adding to what Sphinx makes of them."""
