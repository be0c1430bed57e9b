# Builds with sanitizers. They use clang: gcc's UBSan ignores log_path when it runs beside ASan.
.PHONY: fuzz fuzzers test-sanitized

FUZZ_SECONDS ?= 60
FUZZERS := $(patsubst tests/fuzz/fuzz_%.c,$(BUILD)/fuzz-%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SUPPORT := $(call objects,tests/fuzz/support.c tests/fuzz/mutate_xml.c)

# Without PIE, the program cannot be loaded on top of the memory that ASan keeps for itself.
# Warnings are left to the ordinary build.
sanitized = CC=clang BUILD=$(BUILD)/$(1) UNPACKED=$(UNPACKED) LDFLAGS=-no-pie WARNINGS= \
            CFLAGS='-O1 -g -fno-omit-frame-pointer -fno-sanitize-recover=all -fsanitize=$(2)'
ASAN := address,undefined
FUZZED := $(ASAN),fuzzer-no-link

## make test-sanitized  run the tests under ASan and UBSan, and the threaded code under TSan
test-sanitized: test-tools
	@scripts/install-packages sanitize
	@$(MAKE) $(call sanitized,asan,$(ASAN)) all $(BUILD)/asan/unit-tests
	@$(MAKE) $(call sanitized,tsan,thread) all $(BUILD)/tsan/unit-tests
	PYTHON=$(PYTHON) tests/fuzz/test-sanitized $(BUILD) $(PYTEST_FLAGS)

## make fuzz       fuzz each reader for FUZZ_SECONDS; ONLY=NAME picks one
fuzz:
	@scripts/install-packages build sanitize
	@$(MAKE) $(call sanitized,fuzz,$(FUZZED)) fuzzers
	@$(MAKE) all
	tests/fuzz/run $(BUILD) $(FUZZ_SECONDS) $(ONLY)

fuzzers: $(FUZZERS)

$(FUZZERS): $(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/fuzz_%.o $(FUZZ_SUPPORT) $(CORE)
	$(if $(V),,@echo "LD $@";) $(LINK) -fsanitize=fuzzer
