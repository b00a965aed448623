version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable: [errorlint, forbidigo, gocritic, nolintlint, revive, unconvert, unparam]
  settings:
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^math\.(Exp|Pow|Erfc?|Sinh|Cosh|Tanh|Gamma)$
          msg: its last bit depends on the CPU; use internal/num/fmath
  exclusions:
    presets: [std-error-handling]
    rules:
      - path: _test\.go
        linters: [forbidigo]
formatters:
  enable: [gofmt]
