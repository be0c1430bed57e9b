# The two versions of libgpiod have nothing in common, so each has a file of its own.
GPIOD_MAJOR := $(if $(filter 2.%,$(shell $(PKG_CONFIG) --modversion libgpiod 2>/dev/null)),2,1)
UNUSED_SOURCES += $(filter-out %_v$(GPIOD_MAJOR).c,$(wildcard drivers/gpio/chip_v*.c))
