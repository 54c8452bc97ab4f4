# `types: [file]`, because pre-commit takes UTF-16 for binary. `require_serial`, so that no two
# batches write one file at once or report one broken pair at the same time.
- id: picalint
  name: picalint
  description: Check PICA3 records and their links.
  entry: picalint check --force-exclude
  language: python
  types: [file]
  files: (?i)\.(pica3|p3|pica|dnl)$
  require_serial: true

- id: picalint-fix
  name: picalint (fix)
  description: Make the safe fixes in PICA3 records, and check what remains.
  entry: picalint check --force-exclude --fix
  language: python
  types: [file]
  files: (?i)\.(pica3|p3|pica|dnl)$
  require_serial: true
