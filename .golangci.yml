version: "2"
linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, gocritic, intrange, nolintlint, revive, testifylint, unconvert, unparam]
  settings:
    # Imports point one way: a folder may import only the packages that its rule lists.
    depguard:
      rules:
        basics:
          list-mode: lax
          files: ["**/internal/arena/**", "**/internal/fault/**", "**/internal/simd/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
        arithmetic:
          list-mode: lax
          files: ["**/internal/floats/**", "**/internal/sweep/**", "**/internal/scratch/**", "**/internal/testkit/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/simd
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        decoders:
          list-mode: lax
          files: ["**/internal/paper/**", "**/internal/fast/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/paper
            - github.com/coxeter-lattice/coxeter/lattice/internal/simd
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/sweep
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
            - github.com/coxeter-lattice/coxeter/lattice/internal/sweep
            - github.com/coxeter-lattice/coxeter/lattice/internal/engine
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        filter:
          list-mode: lax
          files: ["**/internal/filter/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
            - github.com/coxeter-lattice/coxeter/lattice/internal/fast/raw
            - github.com/coxeter-lattice/coxeter/lattice/internal/testkit
        rotation:
          list-mode: lax
          files: ["**/internal/rotation/**"]
          deny: [{ pkg: github.com/coxeter-lattice, desc: "see the layout in docs/design.md" }]
          allow:
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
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
            - github.com/coxeter-lattice/coxeter/lattice/internal/simd
            - github.com/coxeter-lattice/coxeter/lattice/internal/arena
            - github.com/coxeter-lattice/coxeter/lattice/internal/fault
            - github.com/coxeter-lattice/coxeter/lattice/internal/floats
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
        # A package that is not named here may import nothing. Name it when you give it a rule above.
        unruled:
          files:
            - "**/internal/**"
            - "!**/internal/{arena,fault,simd,floats,sweep,scratch,testkit,paper,fast,engine}/**"
            - "!**/internal/{neighbors,bin,cell,voronoi,filter,rotation,quantize,index,estimate}/**"
          list-mode: strict
          allow: [nothing]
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
