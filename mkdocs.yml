site_name: hypergrams
strict: true
# Links then name files, so the site also opens from a folder.
use_directory_urls: false
hooks: [scripts/mkdocs_hooks.py]
watch: [README.md, src]

theme:
  name: readthedocs
  highlightjs: false # It would come from the network.
  navigation_depth: 3
extra_css: [docs/site.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            extensions: [scripts/reference.py]
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            inherited_members: true
            merge_init_into_class: true
            separate_signature: true
            line_length: 100
            show_signature_annotations: false
            docstring_section_style: list
            filters: ["!^_"]

not_in_nav: |
  /records/README.md
  /tests/

nav:
  - Home: README.md
  - Start:
      - docs/tutorial.md
      - docs/geometry.md
      - docs/glossary.md
  - How to:
      - docs/bounding.md
      - docs/certificates.md
      - docs/optima.md
      - docs/classifying.md
      - docs/games.md
      - docs/experiments.md
      - docs/search.md
      - docs/cluster.md
      - docs/qontextium.md
  - Results:
      - Gallery: docs/gallery.md
      - docs/records.md
      - docs/benchmarks.md
  - Reference:
      - docs/command-line.md
      - docs/python-api.md
      - docs/formats.md
      - docs/pictures.md
      - docs/certificate-format.md
      - docs/references.md
  - How it works:
      - docs/methods.md
      - docs/lower-bounds.md
      - docs/census.md
      - docs/architecture.md
