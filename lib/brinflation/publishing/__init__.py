"""Making the site, the notebooks, the slides and the PDF from the book's sources.

    source                  reads the MyST pages, the contents and the bibliography
    source_to_site          runs the pages, and adds to what Sphinx makes of them
    source_to_notebooks     writes the chapters as ordinary notebooks
    from_site               cuts the slides and the PDF out of the built pages

The files beside them are the ways in: ``build`` and ``copying`` for the command line, ``extension``
for Sphinx, and ``lab`` for JupyterLab.
"""
