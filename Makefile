# `make help` lists the targets.

# Flags for the server under `make run`, for `go test` under `make test`, and for the
# test programs under `make bench`, which spell them as in -test.cpuprofile.
ARGS ?=
TESTFLAGS ?=
# The packages that `make test` runs, and what `make cross` compiles, and for which platforms.
PACKAGES ?= ./...
CROSS_PACKAGES ?= . ./cmd/...
PLATFORMS ?= linux/arm64 darwin/arm64
# Which benchmarks to run, as a regular expression.
BENCH ?= .
# For `make bench`: a name in compat/releases.txt, and the runs on each side.
RELEASE ?= v1
ROUNDS ?= 1
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)

# Every target but `test RACE=1` compiles as a release does, so all share one build cache.
export GOFLAGS := $(shell go env GOFLAGS) -trimpath
export CGO_ENABLED := $(if $(RACE),1,0)

# For code that only has to compile.
UNOPTIMISED := -gcflags 'all=-N -l -dwarf=false'

# Every Go file that git knows or would add.
GO_FILES = $(wildcard $(shell git ls-files --cached --others --exclude-standard '*.go'))

.PHONY: build run test accuracy bench lint lint-go lint-web verify compat record-api cross release help clean

build: ## Build bin/linkcast-server and bin/linkcast.
	scripts/build '$(VERSION)' bin

run: build ## Serve the demo on a private Postgres. More flags: ARGS='--listen 127.0.0.1:9000'.
	@scripts/with-postgres bin/linkcast-server --demo --log-format text $(ARGS)

test: ## Run every test; with RACE=1, under the race detector.
	scripts/with-postgres go test -count 1 $(if $(RACE),-race) $(TESTFLAGS) $(PACKAGES)

accuracy: ## Hold the forecasts to their documented figures, on the smaller public series.
	LINKCAST_TEST_ACCURACY=1 go test -count 1 -v -run '^TestAccuracy' $(TESTFLAGS) \
		$$(git grep -l --untracked '^func TestAccuracy' -- '*_test.go' | sed 's|[^/]*$$||; s|^|./|' | sort -u)

bench: ## Set each benchmark beside the first release. One of them: BENCH=EdgesOnly/100k.
	scripts/with-postgres scripts/bench '$(RELEASE)' '$(BENCH)' '$(ROUNDS)' bin/bench $(TESTFLAGS)

lint: lint-go lint-web ## Run gofmt, go vet, golangci-lint and tsc.

lint-go: bin/golangci-lint
	@! gofmt -l $(GO_FILES) | sed 's/$$/ is not formatted/' | grep .
	@go run -C tools ./headercheck $(abspath $(GO_FILES))
	go vet ./...
	go vet -C tools ./...
	go test -C tools ./...
	bin/golangci-lint run ./...
	cd tools && ../bin/golangci-lint run ./...

lint-web:
	cd internal/web && npm ci --no-audit --no-fund && npm run check

bin/golangci-lint: tools/go.mod tools/go.sum
	go build -C tools -o ../$@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	@touch $@

bin/oasdiff bin/apidiff: tools/compare/go.mod tools/compare/go.sum
	go build -C tools/compare -o ../../$@ $$(go list -C tools/compare tool | grep '/$(@F)$$')
	@touch $@

compat: bin/oasdiff bin/apidiff ## Fail on a breaking change to OpenAPI or to the public Go packages.
	scripts/check-compat

record-api: bin/oasdiff bin/apidiff ## Hold the public Go packages to all that they export now.
	scripts/check-compat --record

verify: ## Check that generated code and go.mod are up to date.
	scripts/verify-generated
	go mod tidy -diff
	cd internal/web && npm ci --no-audit --no-fund && npm run verify

cross: ## Compile for the other processor and the other system that releases cover.
	for p in $(PLATFORMS); do GOOS=$${p%/*} GOARCH=$${p#*/} go build $(UNOPTIMISED) $(CROSS_PACKAGES) || exit; done

release: ## Write archives for Linux and macOS, and their checksums, to dist/.
	scripts/release '$(VERSION)' dist

clean: ## Remove what was built. The data of `make run` stays.
	rm -rf bin dist

help: ## List the targets.
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-13s %s\n", $$1, $$2 }' Makefile
