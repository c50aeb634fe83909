# `qcdesigns build` adds the generated pages to a copy of site_src/, then runs MkDocs on that copy.
site_name: qcdesigns
site_description: The catalog of two-level screening designs built from quaternary codes
docs_dir: site_src
strict: true
copyright: Data under CC0 1.0, code under the MIT licence.

theme:
  name: material
  custom_dir: site_src/overrides
  font: false # no request may leave the site
  logo: img/logo.svg
  favicon: img/logo.svg
  features: [content.code.copy, navigation.prune]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
      toggle: { icon: material/weather-night, name: Switch to dark mode }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom
      toggle: { icon: material/weather-sunny, name: Switch to light mode }

extra_css: [css/theme.css, css/components.css, css/tables.css, css/findings.css, css/printed-sheet.css]
extra_javascript:
  - js/old-browser.js
  - { path: js/main.js, type: module }

markdown_extensions:
  - pymdownx.superfences
  - toc: { permalink: false }

validation:
  anchors: warn

not_in_nav: |
  /designs/
  /runs/

nav:
  - Find a design: index.md
  - Make a run sheet: sheet/index.md
  - Analyse results: analyze/index.md
  - Catalog:
      - All run sizes: runs/index.md
      - 16 runs: runs/16/index.md
      - 32 runs: runs/32/index.md
      - 64 runs: runs/64/index.md
      - 128 runs: runs/128/index.md
      - 256 runs: runs/256/index.md
      - 512 runs: runs/512/index.md
      - 1024 runs: runs/1024/index.md
      - 2048 and 4096 runs: large/index.md
      - The theory's designs: theory/index.md
      - Where QC designs win: wins/index.md
      - Cite the catalog: cite/index.md
  - For experimenters:
      - Choosing and running a design: manual/choosing.md
      - How many runs: manual/power.md
      - Run sheets: manual/run-sheets.md
      - Placing factors: manual/placing.md
      - Files of results: manual/results-files.md
      - Analysing results: manual/analysis.md
      - Models, predictions and goals: manual/questions.md
      - Adding runs: manual/next-runs.md
      - Simulators: manual/simulators.md
      - Terms: manual/terms.md
      - Other software: manual/software.md
      - Python: manual/python.md
      - Command line: manual/command-line.md
  - For researchers:
      - The theory in brief: manual/theory.md
      - Other orthogonal arrays: manual/arrays.md
      - Method and statuses: manual/method.md
      - The method of run sheets: manual/sheet-method.md
      - The method of the analysis: manual/analysis-method.md
      - Source, completeness, reliability: manual/reliability.md
      - Checking a design: manual/checking.md
      - Labels and citing: manual/labels.md
      - Exporting tables and designs: manual/exporting.md
      - File formats: manual/formats.md
      - Sending in a design: manual/contributing.md
  - For maintainers:
      - Hosting: manual/hosting.md
      - Speed: manual/speed.md
      - Development: manual/development.md
