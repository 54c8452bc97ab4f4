# `types: [file]`, because pre-commit takes UTF-16 for binary. `require_serial`, so that no two
# batches write one file at once or report one broken pair at the same time. `--only-records`
# passes over a `.txt` or `.xml` that holds something else.
- id: picalint
  name: picalint
  description: Check PICA records and their links.
  entry: picalint check --force-exclude --only-records
  language: python
  types: [file]
  files: (?i)\.(pica3|p3|pica|dnl|txt|pp|plain|dat|xml|ppxml|nrm|json|ndjson|jsonl|patch|gz)$
  require_serial: true

- id: picalint-fix
  name: picalint (fix)
  description: Make the safe fixes in PICA records, and check what remains.
  entry: picalint check --force-exclude --only-records --fix
  language: python
  types: [file]
  files: (?i)\.(pica3|p3|pica|dnl|txt|pp|plain|dat|xml|ppxml|nrm|json|ndjson|jsonl|patch|gz)$
  require_serial: true
