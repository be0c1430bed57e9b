# Reads table.def, and leaves out each driver whose library is missing.

# Where `make all-drivers` unpacks the libraries that Debian 12 lacks.
UNPACKED ?= $(abspath $(BUILD))/debian-13
HAS_UNPACKED := $(wildcard $(UNPACKED)/include)
UNPACKED_CFLAGS := $(if $(HAS_UNPACKED),-isystem $(UNPACKED)/include)
# The old kind of search path also serves the libraries that those libraries need.
UNPACKED_LDFLAGS := -L$(UNPACKED)/lib -Wl,--disable-new-dtags,-rpath,$(UNPACKED)/lib \
                    -Wl,-rpath-link,$(UNPACKED)/lib

# One word for each driver: folder:library:package.
DRIVER_TABLE := $(shell sed -nE 's/^DRIVER.([^,]*), "([^"]*)", "([^"]*)".*/\1:\2:\3/p' drivers/table.def)
column = $(foreach driver,$(2),$(word $(1),$(subst :, ,$(driver))))
find_library = $(if $(filter %.h,$(1)),$(CC) $(UNPACKED_CFLAGS) $(CPPFLAGS) -E -include $(1) -x c \
                   /dev/null >/dev/null 2>&1,$(PKG_CONFIG) --exists $(1))
is_missing = $(and $(call column,2,$(1)),$(shell $(call find_library,$(call column,2,$(1))) || echo $(1)))
is_unpacked = $(and $(filter %.h,$(call column,2,$(1))),$(wildcard $(UNPACKED)/include/$(call column,2,$(1))),$(1))

MISSING_DRIVERS := $(foreach driver,$(DRIVER_TABLE),$(call is_missing,$(driver)))
BUILT_DRIVERS := $(filter-out $(MISSING_DRIVERS),$(DRIVER_TABLE))
UNPACKED_DRIVERS := $(strip $(foreach driver,$(BUILT_DRIVERS),$(call is_unpacked,$(driver))))
DRIVER_LIBRARIES := $(filter-out %.h,$(call column,2,$(BUILT_DRIVERS)))
folders_of = $(addprefix drivers/,$(call column,1,$(1)))
DRIVER_FOLDERS := drivers drivers/sim $(call folders_of,$(BUILT_DRIVERS))

# A folder's driver.mk may name files of its own that this machine has no use for. If its library
# is found by a header, it also says what to link, as LIBS_FOLDER.
include $(wildcard $(addsuffix /driver.mk,$(DRIVER_FOLDERS)))
DRIVER_SOURCES := $(filter-out $(UNUSED_SOURCES),$(wildcard $(addsuffix /*.c,$(DRIVER_FOLDERS))))
libs_of = $(foreach folder,$(call column,1,$(1)),$(LIBS_$(folder)))
DRIVER_LIBS := $(call libs_of,$(filter-out $(UNPACKED_DRIVERS),$(BUILT_DRIVERS)))
UNPACKED_LIBS := $(if $(UNPACKED_DRIVERS),$(UNPACKED_LDFLAGS) $(call libs_of,$(UNPACKED_DRIVERS)))

# usage: $(call say_left_out,WHAT,DRIVERS)
say_left_out = $(foreach package,$(call column,3,$(2)),echo "$(1) without the driver that needs $(package)." >&2;)
