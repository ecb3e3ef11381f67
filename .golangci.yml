version: "2"
linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, gocritic, intrange, nolintlint, revive, testifylint, unconvert, unparam]
  settings:
    # Imports point one way: a folder may import only the packages that its rule lists.
    depguard:
      rules:
        # Any internal package may import these five, and tests may import testkit. A package that needs more has a rule below.
        internal:
          list-mode: lax
          files:
            - "**/internal/**"
            - "!**/internal/{paper,fast,engine,neighbors,bin,cell,voronoi,quantize,index,estimate,bilateral}/**"
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/raw
            - github.com/coxeter-lattice/coxeter/lattice/internal/simd
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        decoders:
          list-mode: lax
          files: ["**/internal/{paper,fast}/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/raw
            - github.com/coxeter-lattice/coxeter/lattice/internal/simd
            - github.com/coxeter-lattice/coxeter/lattice/internal/sweep
            - github.com/coxeter-lattice/coxeter/lattice/internal/paper
            - github.com/coxeter-lattice/coxeter/lattice/internal/fast
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        engine:
          list-mode: lax
          files: ["**/internal/engine/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/sweep
            - github.com/coxeter-lattice/coxeter/lattice/internal/paper
            - github.com/coxeter-lattice/coxeter/lattice/internal/fast
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        geometry:
          list-mode: lax
          files: ["**/internal/{neighbors,bin,cell,voronoi}/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/raw
            - github.com/coxeter-lattice/coxeter/lattice/internal/sweep
            - github.com/coxeter-lattice/coxeter/lattice/internal/engine
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        quantize:
          list-mode: lax
          files: ["**/internal/quantize/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/sweep
            - github.com/coxeter-lattice/coxeter/lattice/internal/fast
            - github.com/coxeter-lattice/coxeter/lattice/internal/engine
            - github.com/coxeter-lattice/coxeter/lattice/internal/rotation
            - github.com/coxeter-lattice/coxeter/lattice/internal/voronoi
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        index:
          list-mode: lax
          files: ["**/internal/index/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/raw
            - github.com/coxeter-lattice/coxeter/lattice/internal/simd
            - github.com/coxeter-lattice/coxeter/lattice/internal/rotation
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        estimate:
          list-mode: lax
          files: ["**/internal/estimate/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/sweep
            - github.com/coxeter-lattice/coxeter/lattice/internal/paper
            - github.com/coxeter-lattice/coxeter/lattice/internal/engine
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        bilateral:
          list-mode: lax
          files: ["**/internal/bilateral/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/raw
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        apis:
          files: ["**/lattice/*.go", "**/lattice/exports/*.go", "!$test", "!**/exports/limits.go"]
          deny:
            - {
                pkg: github.com/coxeter-lattice/coxeter/lattice/internal/simd,
                desc: go through the package of a subject,
              }
            - {
                pkg: github.com/coxeter-lattice/coxeter/lattice/internal/floats,
                desc: go through the package of a subject,
              }
            - {
                pkg: github.com/coxeter-lattice/coxeter/lattice/internal/sweep,
                desc: go through the package of a subject,
              }
            - {
                pkg: github.com/coxeter-lattice/coxeter/lattice/internal/paper,
                desc: go through the package of a subject,
              }
            - {
                pkg: github.com/coxeter-lattice/coxeter/lattice/internal/fast,
                desc: go through the package of a subject,
              }
            - {
                pkg: github.com/coxeter-lattice/coxeter/lattice/internal/rotation,
                desc: go through the package of a subject,
              }
        module:
          list-mode: lax
          files: ["**/wasm/*.go"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/exports
        testkit:
          files: ["!$test"]
          deny: [{ pkg: github.com/coxeter-lattice/coxeter/lattice/internal/testkit, desc: it is for tests }]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # JavaScript calls these functions; unused does not know go:wasmexport.
      - { path: lattice/exports/, linters: [unused] }
formatters:
  enable: [gofmt, goimports]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
