version: "2"
linters:
  default: standard
  enable: [copyloopvar, errorlint, gocritic, intrange, nolintlint, revive, testifylint, unconvert, unparam]
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
formatters:
  enable: [gofmt, goimports]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
