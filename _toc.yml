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
      - file: book/reference/command-line
      - file: book/reference/api
        sections:
          - file: book/reference/api/persistence
          - file: book/reference/api/core
          - file: book/reference/api/bvar
          - file: book/reference/api/phillips
          - file: book/reference/api/noncausal
          - file: book/reference/api/studies
          - file: book/reference/api/checking
          - file: book/reference/api/data
          - file: book/reference/api/display
      - file: book/reference/performance
      - file: book/reference/publishing
      - file: book/reference/contributing
