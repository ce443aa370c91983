# `mkdocs serve` shows the manual, with the `manual` extra installed. docs/index.md sorts the same pages.
site_name: wakeplan
site_dir: build/manual
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]
hooks: [docs/mkdocs_hooks.py]
exclude_docs: "*.py\n__pycache__/"
markdown_extensions: [tables, pymdownx.superfences, toc: {permalink: true}]
validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}
nav:
  - index.md
  - Tutorials: [getting-started.md, first-site.md, desk-tutorial.md, plan-tutorial.md, notebooks.md]
  - How-to:
      - fetch.md
      - era5.md
      - operations.md
      - site.md
      - hire.md
      - plan.md
      - desk.md
      - review.md
      - compare.md
      - sizing.md
      - lifetime.md
      - python.md
      - cluster.md
      - upgrading.md
  - Reference:
      - study.md
      - data.md
      - plan-inputs.md
      - forecast-errors.md
      - examples.md
      - results.md
      - plan-outputs.md
      - columns.md
      - rankings.md
      - reference.md
      - glossary.md
  - Explanation:
      - learned-rule.md
      - least-cost.md
      - methods.md
      - validation.md
      - performance.md
      - architecture.md
