format: jb-book
root: book/index
parts:
  - caption: Background
    chapters:
      - file: book/history
      - file: book/now
  - caption: The papers
    numbered: 2
    chapters:
      - file: notebooks/persistence
      - file: notebooks/core
      - file: notebooks/bvar
      - file: notebooks/phillips
      - file: notebooks/noncausal
      - file: book/closing
  - caption: Beside the papers
    chapters:
      - file: book/papers/cribari_cassiano
      - file: book/papers/trompieri_castelar_linhares
      - file: book/papers/lima
      - file: book/papers/aragon_medeiros
      - file: book/papers/bedim_lima
  - caption: For readers and lecturers
    chapters:
      - file: book/scorecard
      - file: book/teaching
      - file: book/glossary
      - file: book/references
  - caption: Manual
    chapters:
      - file: book/reference/data
      - file: book/reference/own-data
      - file: book/reference/dissertation
      # These pages are only in English. A title that is given here is translated.
      - file: book/reference/command-line
        title: The command line
      - file: book/reference/api
        title: API reference
        sections:
          - file: book/reference/api/persistence
            title: Variance ratios
          - file: book/reference/api/core
            title: Common trends
          - file: book/reference/api/bvar
            title: Drifting VAR
          - file: book/reference/api/phillips
            title: Hybrid Phillips curve
          - file: book/reference/api/noncausal
            title: Noncausal autoregression
          - file: book/reference/api/studies
            title: A paper on your data
          - file: book/reference/api/checking
            title: Specification curves and verdicts
          - file: book/reference/api/data
            title: Loading and transforming data
          - file: book/reference/api/display
            title: Figures, tables and widgets
      - file: book/reference/performance
        title: Performance
      - file: book/reference/publishing
      - file: book/reference/contributing
        title: Contributing
