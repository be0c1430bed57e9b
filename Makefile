# `make` builds build/plcbench and installs nothing. `make help` lists the other targets.

CFLAGS ?= -O2 -g
PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
BUILD ?= build
# Debian's Python sees Debian's packages; one that comes earlier on the PATH may not.
PYTHON ?= /usr/bin/python3

ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS))$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif
MAKEFLAGS += --no-print-directory

# Each is looked up once, when first needed: by then `make demo` may have installed the packages.
once = $(eval $(1) := $$(shell $(2)))$($(1))
system_headers = sed 's/\(^\| \)-I/ -isystem /g'
include drivers/table.mk
LIBRARIES := 'glib-2.0 >= 2.74' yaml-0.1 jansson libmd sqlite3 libsystemd libxml-2.0 \
             libarchive $(DRIVER_LIBRARIES)
LIBRARY_CFLAGS = $(call once,LIBRARY_CFLAGS,$(PKG_CONFIG) --cflags $(LIBRARIES) | $(system_headers))
LIBRARY_LIBS = $(call once,LIBRARY_LIBS,$(PKG_CONFIG) --libs $(LIBRARIES))

GPIOD2 := $(abspath $(BUILD))/libgpiod2

WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes -Wvla \
            -Wno-format-truncation $(if $(CI),-Werror)
# For 32-bit machines: files past 2 GiB, and dates past 2038. Debian 12's libraries are built with
# the narrow types, so no off_t, time_t or struct that holds one may be passed to any but libc.
WIDE_TYPES := -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64
COMPILE_FLAGS = -std=c11 -D_GNU_SOURCE $(WIDE_TYPES) -pthread -Ibench -I. $(LIBRARY_CFLAGS) \
                $(UNPACKED_CFLAGS) $(CPPFLAGS)
# CaDiCaL has no pkg-config file, and is written in C++.
SOLVER_LIBS := -lcadical -lstdc++
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $(LIBRARY_LIBS) $(DRIVER_LIBS) \
       $(UNPACKED_LIBS) $(SOLVER_LIBS) -lm $(LDLIBS)

SOURCES := $(sort $(shell find bench -name '*.c')) $(DRIVER_SOURCES)
CLI_SOURCES := $(filter bench/cli/%,$(SOURCES))
UNIT_SOURCES := $(sort $(shell find tests/unit -name '*.c'))
CHECKED_SOURCES = $(shell find tests scripts -name '*.c')
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
CORE := $(call objects,$(filter-out $(CLI_SOURCES),$(SOURCES))) $(BUILD)/components.o
UNPACKED_OBJECTS := $(foreach folder,$(call folders_of,$(UNPACKED_DRIVERS)),\
                        $(filter $(BUILD)/$(folder)/%,$(CORE)))
# A program that leaves the build folder must not need libraries that stay in it.
INSTALLABLE := $(BUILD)$(if $(UNPACKED_DRIVERS),/installable)/plcbench

.PHONY: all all-drivers installable help libraries demo test-tools test test-rebuilds test-gpio lint \
        lint-sources lint-style format benchmark clean
.DELETE_ON_ERROR:

all: $(BUILD)/plcbench
	@$(call say_left_out,Built,$(MISSING_DRIVERS))

## make all-drivers  get the libraries for OPC UA and S7 too, and build
all-drivers:
	@scripts/install-packages build
	@$(MAKE) $(UNPACKED)/ready
	@$(MAKE) all

$(UNPACKED)/ready: scripts/get-driver-libraries
	@scripts/get-driver-libraries $(@D)

installable: $(INSTALLABLE)
	@$(call say_left_out,The program to install is,$(MISSING_DRIVERS) $(UNPACKED_DRIVERS))

help:
	@sed -n 's/^## //p' $(filter-out %.d,$(MAKEFILE_LIST))

libraries:
	@$(PKG_CONFIG) --print-errors --exists $(LIBRARIES) || \
	    { echo "Libraries are missing: 'scripts/install-packages build' installs them." >&2; exit 1; }

$(BUILD)/%.o: %.c Makefile | libraries
	@mkdir -p $(@D)
	$(if $(V),,@echo "CC $<";) $(CC) $(COMPILE_FLAGS) $(WARNINGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/components.c: $(sort $(wildcard sequences/components/*.yaml)) scripts/embed-components
	@mkdir -p $(@D)
	@scripts/embed-components $(filter %.yaml,$^) >$@

$(BUILD)/components.o: $(BUILD)/components.c | libraries
	$(if $(V),,@echo "CC $<";) $(CC) $(COMPILE_FLAGS) $(WARNINGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/plcbench: $(call objects,$(CLI_SOURCES)) $(CORE)
	$(if $(V),,@echo "LD $@";) $(LINK)

$(BUILD)/installable/plcbench: UNPACKED_LIBS :=
$(BUILD)/installable/plcbench: $(call objects,$(CLI_SOURCES)) $(filter-out $(UNPACKED_OBJECTS),$(CORE))
	@mkdir -p $(@D)
	$(if $(V),,@echo "LD $@";) $(LINK)

$(BUILD)/unit-tests: $(call objects,$(UNIT_SOURCES)) $(CORE)
	$(if $(V),,@echo "LD $@";) $(LINK) $$($(PKG_CONFIG) --libs check)

## make demo       install what is missing, build, and find the fault in a simulated PLC
demo:
	@scripts/install-packages build
	@$(MAKE) all
	@rm -rf $(BUILD)/demo
	@scripts/demo $(BUILD)/plcbench $(BUILD)/demo

PEERS := $(abspath $(BUILD))/peers
export PLCBENCH_PEERS := $(PEERS)

$(PEERS)/ready: tests/peers/install tests/peers/package-lock.json
	@tests/peers/install $(@D)

test-tools:
	@scripts/install-packages build test package
	@$(MAKE) $(UNPACKED)/ready $(PEERS)/ready

## make test       install what is missing, and run the unit and end-to-end tests
test: test-tools
	@$(MAKE) all installable $(BUILD)/unit-tests
	$(BUILD)/unit-tests
	PLCBENCH=$(abspath $(BUILD))/plcbench $(PYTHON) -m pytest tests/e2e -m 'not rebuilds' $(PYTEST_FLAGS)

## make test-rebuilds  run the tests that build a copy of the sources for themselves
test-rebuilds: test-tools
	@$(MAKE) all installable
	PLCBENCH=$(abspath $(BUILD))/plcbench $(PYTHON) -m pytest tests/e2e -m rebuilds $(PYTEST_FLAGS)

## make test-gpio  test through a real kernel's GPIO, in QEMU, with libgpiod 1 and 2
test-gpio:
	@scripts/install-packages build gpio
	@$(MAKE) all $(BUILD)/gate-plc $(BUILD)/guest/vmlinuz $(GPIOD2)/libgpiod.pc
	@PKG_CONFIG_PATH=$(GPIOD2) $(MAKE) BUILD=$(BUILD)/with-gpiod2 all
	tests/gpio/run-guest $(BUILD)/guest $(BUILD)/plcbench $(BUILD)/gate-plc
	tests/gpio/run-guest $(BUILD)/guest $(BUILD)/with-gpiod2/plcbench $(BUILD)/gate-plc

$(BUILD)/gate-plc: $(BUILD)/tests/gpio/gate_plc.o
	$(LINK)

$(BUILD)/guest/vmlinuz: tests/gpio/build-guest
	tests/gpio/build-guest $(@D)

$(GPIOD2)/libgpiod.pc: tests/gpio/get-libgpiod2
	tests/gpio/get-libgpiod2 $(@D)

## make lint       check formatting, and run the static checkers
lint:
	@scripts/install-packages build test lint
	@$(MAKE) $(UNPACKED)/ready
	@$(MAKE) lint-style $(GPIOD2)/libgpiod.pc lint-sources
	@PKG_CONFIG_PATH=$(GPIOD2) $(MAKE) tidy/drivers/gpio/chip_v2.c

lint-sources: $(addprefix tidy/,$(SOURCES) $(CHECKED_SOURCES))

lint-style:
	scripts/check-style

tidy/%:
	@echo "TIDY $*"; clang-tidy --quiet $* -- $(COMPILE_FLAGS) -fno-caret-diagnostics

## make format     lay out the C sources
format:
	clang-format -i $$(find bench drivers tests scripts -name '*.[ch]')

## make benchmark  measure speed and memory; ONLY=NAME picks one measurement
benchmark: test-tools
	@scripts/install-packages benchmark
	@$(MAKE) all $(BUILD)/bare-loop
	$(PYTHON) scripts/benchmark $(BUILD) $(ONLY)

$(BUILD)/bare-loop: $(BUILD)/scripts/benchmark/bare_loop.o
	$(LINK)

include scripts/packaging/targets.mk
include tests/arm/targets.mk
include tests/fuzz/targets.mk
include tests/systemd/targets.mk

## make clean      remove what was built
clean:
	rm -rf $(BUILD)

-include $(patsubst %.c,$(BUILD)/%.d,$(SOURCES) $(CHECKED_SOURCES))
