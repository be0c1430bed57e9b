# Reads table.def, and leaves out each driver whose library is missing.

# One word for each driver: folder:library:package.
DRIVER_TABLE := $(shell sed -nE 's/^DRIVER.([^,]*), "([^"]*)", "([^"]*)".*/\1:\2:\3/p' drivers/table.def)
column = $(foreach driver,$(2),$(word $(1),$(subst :, ,$(driver))))
is_missing = $(and $(call column,2,$(1)),$(shell $(PKG_CONFIG) --exists $(call column,2,$(1)) || echo $(1)))

MISSING_DRIVERS := $(foreach driver,$(DRIVER_TABLE),$(call is_missing,$(driver)))
BUILT_DRIVERS := $(filter-out $(MISSING_DRIVERS),$(DRIVER_TABLE))
MISSING_DRIVER_PACKAGES := $(call column,3,$(MISSING_DRIVERS))
DRIVER_LIBRARIES := $(call column,2,$(BUILT_DRIVERS))
DRIVER_FOLDERS := drivers drivers/sim $(addprefix drivers/,$(call column,1,$(BUILT_DRIVERS)))

# A folder's driver.mk may name files of its own that this machine has no use for.
include $(wildcard $(addsuffix /driver.mk,$(DRIVER_FOLDERS)))
DRIVER_SOURCES := $(filter-out $(UNUSED_SOURCES),$(wildcard $(addsuffix /*.c,$(DRIVER_FOLDERS))))
