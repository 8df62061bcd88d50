title: Brazilian Inflation in Five Executable Papers
author: the brinflation contributors
copyright: "2026"
only_build_toc_files: true
# only_build_toc_files misses hidden folders, and would publish the notebooks in .venv.
exclude_patterns: [".*", "**/.*", _build, lib, locale, tests, data, benchmarks]

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

bibtex_bibfiles: [book/references.bib]

launch_buttons:
  notebook_interface: jupyterlab
  binderhub_url: ""

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx_exercise
    - sphinx-mathjax-offline
    # This one runs the pages that have code.
    - brinflation.publishing.extension
  recursive_update: true
  config:
    # The release that this text was written for. A later library may correct its results.
    brinflation_release: 0.4.0
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_typehints: description
    autodoc_typehints_description_target: documented_params
    napoleon_use_ivar: true
    bibtex_reference_style: author_year
    html_context: {default_mode: auto}
    html_favicon: book/_static/favicon.svg
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [downloads.js, equations.js, explore.js, folds.js, navigation.js, overdue.js, scorecard.js, search.js]
    html_theme_options:
      # With the default search button here, the phone menu does not open.
      navbar_persistent: []
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
      # The arrow keys belong to the sliders.
      navigation_with_keys: false
    language: en
    myst_heading_anchors: 3
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide
