# The way into everything. Each target installs what it needs, given Go, Node 20 or later, and make.

# SIMD for WebAssembly needs this toolchain, which go fetches by itself.
export GOTOOLCHAIN := go1.27.3
export CLOUDFLARE_CF_FETCH_ENABLED := false
export WRANGLER_SEND_METRICS := false

PORT ?= 8787
FUZZTIME ?= 60s
# Shrinking each new input, which can be a large file, would take nearly all of that time.
FUZZ = -run '^$$' -fuzztime $(FUZZTIME) -fuzzminimizetime 0 -fuzz
BIN := node_modules/.bin
GOLANGCI_VERSION := v2.15.0
GOLANGCI := .tools/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
VITEST = $(BIN)/vitest run --config js/test/vitest.config.ts
WASM_ENV = GOOS=js GOARCH=wasm GOEXPERIMENT=simd
EMULATED_TESTS := Kernel|Golden|E8|Conformance|LargerLattices|Bound|Signals|Version
# npm's prepare script empties this: npm has installed the packages by then.
NODE_MODULES := node_modules/.installed

sources = $(shell find $(1) -type f -not -name '*_test.go' -not -name '*.test.ts' -not -path '*/test/*' -not -path '*/testdata/*')
# Node 20 cannot run TypeScript, so a script is bundled first.
run = $(BIN)/esbuild $(1) --bundle --packages=external --platform=node --format=esm --log-level=warning \
	--outfile=build/$(1:.ts=.mjs) && node build/$(1:.ts=.mjs)

.DELETE_ON_ERROR:
.PHONY: help build package run deploy test test-slow test-go test-go-slow test-emulated test-js test-js-slow browser lint format generate update fuzz bench compare words pictures clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' Makefile

build: package site/dist/index.html ## Build the npm package and the site

package: dist/index.js ## Build the npm package alone, in dist/

run: build ## Serve the site and the API on 127.0.0.1, on PORT if given
	@printf '\n  Site:  http://127.0.0.1:%s/\n  Try:   curl "http://127.0.0.1:%s/v1/nearest?lattice=A2&y=0.4,0.3,-0.7"\n\n' $(PORT) $(PORT)
	@$(BIN)/wrangler dev --config js/worker/wrangler.jsonc --ip 127.0.0.1 --port $(PORT) --var ALLOW_ANYONE:true

deploy: build ## Deploy the Worker and the site to Cloudflare; DRY_RUN=1 only bundles them
	$(BIN)/wrangler deploy --config js/worker/wrangler.jsonc $(if $(DRY_RUN),--dry-run)
	@printf '\n  The API is closed until it has a token. Make one, keep it, and paste it when asked:\n\n'
	@printf '    openssl rand -hex 32\n    npx --no-install wrangler secret put API_TOKEN --name coxeter-lattice\n\n'

test: lint test-go test-js ## Lint and test every part, in five minutes or less

test-slow: test-go-slow test-js-slow ## Run the tests that are slow by nature

test-go: ## Test the Go code, portable and with SIMD
	go test -short ./...
	GOEXPERIMENT=simd go test -short ./lattice/internal/engine ./lattice/internal/index ./lattice/internal/fast/...

test-go-slow: ## Test the largest sizes, the oldest Go, the race detector, fused multiply-add and stock WebAssembly
	GOTOOLCHAIN=auto go test ./...
	if [ "$$(go env CGO_ENABLED)" = 1 ]; then go test -race -run Goroutines ./lattice; \
	else echo "SKIPPED: the race detector needs a C compiler"; fi
	GOAMD64=v3 go test ./lattice/... # with fused multiply-add
	GOEXPERIMENT=simd go test ./lattice/...
	GOEXPERIMENT=simd GOAMD64=v3 go test -run 'Kernel' ./lattice/internal/engine
	PATH="$$PATH:$$(go env GOROOT)/lib/wasm" $(WASM_ENV) go test ./lattice/...

test-emulated: ## Test the SIMD code on arm64, and its absence on an old amd64; needs qemu-user
	GOEXPERIMENT=simd GOARCH=arm64 go test -exec qemu-aarch64 -run '$(EMULATED_TESTS)' ./lattice/...
	GOEXPERIMENT=simd GOARCH=amd64 go test -exec 'qemu-x86_64 -cpu Nehalem' -run '$(EMULATED_TESTS)' ./lattice/...

test-js: build browser ## Test the package, the Worker and the site
	$(VITEST) --tagsFilter '!slow'

test-js-slow: build browser ## Test the largest sizes, other builds and browsers, the git install, and fuzzing
	$(VITEST) --tagsFilter slow

browser: $(NODE_MODULES) ## Find Chromium, or install it
	@$(call run,js/test/install-browser.ts)

lint: $(GOLANGCI) package ## Run golangci-lint, Biome and tsc
	$(GOLANGCI) run ./...
	GOEXPERIMENT=simd $(GOLANGCI) run ./...
	$(WASM_ENV) $(GOLANGCI) run ./...
	$(BIN)/biome ci --error-on-warnings .
	for project in js js/worker js/cli site site/examples wasm bench; do \
		$(BIN)/tsc --noEmit --project $$project --incremental --tsBuildInfoFile build/tsc/$$project.json || exit; \
	done

format: $(GOLANGCI) $(NODE_MODULES) ## Format the code
	$(GOLANGCI) fmt ./...
	$(BIN)/biome check --write .

generate: ## Rewrite the TypeScript that describes the Go exports
	go generate ./...

update: generate ## Rewrite the pinned API of both languages too
	go test ./lattice -run PublicAPI -update
	$(MAKE) package
	$(VITEST) js/test/api.test.ts --update

fuzz: ## Fuzz the Go decoder and the readers of stored bytes, for FUZZTIME each
	GOEXPERIMENT=simd go test $(FUZZ) FuzzNearest ./lattice/internal/engine
	go test $(FUZZ) FuzzDequantize ./lattice
	go test $(FUZZ) FuzzIndexBytes ./lattice

bench: build browser ## Run the benchmarks; ONLY="ratios paper" picks some
	@$(call run,bench/main.ts) $(ONLY)

compare: package ## Compare results and speed with another build: WITH=path/to/index.js; ONLY picks some
	@$(call run,bench/compare/main.ts) "$(WITH)" $(ONLY)

words: package ## Remake the site's index of words; fetches GloVe, 300 MB unpacked
	@$(call run,site/make-words.ts)

pictures: build browser ## Remake the pictures of the examples
	@$(call run,site/make-pictures.ts)

clean: ## Remove what was built
	rm -rf build dist site/dist

node_modules/.installed: package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	touch $@

$(GOLANGCI):
	GOBIN="$(abspath $(@D))" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

build/coxeter.wasm: go.mod $(call sources,lattice wasm) $(NODE_MODULES)
	$(call run,wasm/prune/main.ts) ./wasm $@

dist/index.js: build/coxeter.wasm js/build.ts js/embed.ts package.json $(call sources,js/src js/cli js/table)
	$(call run,js/build.ts)

site/dist/index.html: dist/index.js $(call sources,site/src site/public site/plugins site/examples bench docs) site/index.html site/vite.config.ts package.json README.md
	$(BIN)/vite build site --logLevel warn
