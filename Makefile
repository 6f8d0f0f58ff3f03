# `make help` lists the targets.

# Flags for the server under `make run`, and for `go test` under `make test` and `make bench`.
ARGS ?=
TESTFLAGS ?=
# Which benchmarks to run, as a regular expression.
BENCH ?= .
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)

# Every target but `test RACE=1` compiles as a release does, so all share one build cache.
export GOFLAGS := $(shell go env GOFLAGS) -trimpath
export CGO_ENABLED := $(if $(RACE),1,0)

# For code that only has to compile.
UNOPTIMISED := -gcflags 'all=-N -l -dwarf=false'

# These have benchmarks that Go repeats for a second. All others are long, and run once.
QUICK_BENCHMARKS := ./internal/kernel ./internal/embed/lanes ./internal/adaptive/dense ./internal/graphio

.PHONY: build run test bench lint lint-go lint-web verify cross release help clean

build: ## Build bin/linkcast-server and bin/linkcast.
	scripts/build '$(VERSION)' bin

run: build ## Serve the demo on a private Postgres. More flags: ARGS='--listen 127.0.0.1:9000'.
	@scripts/with-postgres bin/linkcast-server --demo --log-format text $(ARGS)

test: ## Run every test; with RACE=1, under the race detector.
	scripts/with-postgres go test -count 1 $(if $(RACE),-race) $(TESTFLAGS) ./...

bench: ## Run the benchmarks, each beside its baseline. One of them: BENCH=Restart.
	go test -run '^$$' -bench '$(BENCH)' $(TESTFLAGS) $(QUICK_BENCHMARKS)
	scripts/with-postgres go test -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 3h $(TESTFLAGS) \
		$$(go list ./... | grep -vxF "$$(go list $(QUICK_BENCHMARKS))")

lint: lint-go lint-web ## Run gofmt, go vet, golangci-lint and tsc.

lint-go: bin/golangci-lint
	@! gofmt -l cmd internal migrations scripts tools | sed 's/$$/ is not formatted/' | grep .
	go vet ./...
	go vet -C tools ./...
	bin/golangci-lint run ./...
	cd tools && ../bin/golangci-lint run ./...

lint-web:
	cd internal/web && npm ci --no-audit --no-fund && npm run check

bin/golangci-lint: tools/go.mod tools/go.sum
	go build -C tools -o ../$@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	@touch $@

verify: ## Check that generated code and go.mod are up to date.
	scripts/verify-generated
	go mod tidy -diff

cross: ## Compile for the other processor and the other system that releases cover.
	GOOS=linux GOARCH=arm64 go build $(UNOPTIMISED) ./cmd/...
	GOOS=darwin GOARCH=arm64 go build $(UNOPTIMISED) ./cmd/...

release: ## Write archives for Linux and macOS, and their checksums, to dist/.
	scripts/release '$(VERSION)' dist

clean: ## Remove what was built. The data of `make run` stays.
	rm -rf bin dist

help: ## List the targets.
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-8s %s\n", $$1, $$2 }' Makefile
