# A build for 32-bit ARM, against Debian's armhf libraries unpacked under the build folder.
.PHONY: test-arm

ARM := $(BUILD)/armhf
ARM_SYSROOT := $(abspath $(ARM))/sysroot
ARM_LIBRARIES := $(ARM_SYSROOT)/usr/lib/arm-linux-gnueabihf
ARM_PKG_CONFIG := env PKG_CONFIG_SYSROOT_DIR=$(ARM_SYSROOT) PKG_CONFIG_PATH= \
                  PKG_CONFIG_LIBDIR=$(ARM_LIBRARIES)/pkgconfig $(PKG_CONFIG)

## make test-arm   cross-build for 32-bit ARM, and run the unit tests under qemu-user
test-arm:
	@scripts/install-packages build arm
	@$(MAKE) $(ARM_SYSROOT)/unpacked $(ARM)/debian-13/ready
	@$(MAKE) BUILD=$(ARM) CI=true CC='arm-linux-gnueabihf-gcc --sysroot=$(ARM_SYSROOT)' \
	    PKG_CONFIG='$(ARM_PKG_CONFIG)' all $(ARM)/unit-tests
	tests/arm/run $(ARM)

$(ARM_SYSROOT)/unpacked: tests/arm/get-sysroot
	tests/arm/get-sysroot $(@D)

$(ARM)/debian-13/ready: scripts/get-driver-libraries
	@scripts/get-driver-libraries $(@D) armhf
