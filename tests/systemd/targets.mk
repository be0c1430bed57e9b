.PHONY: test-systemd

SYSTEMD_IMAGE := $(BUILD)/systemd/debian.img

## make test-systemd  install the package under a live systemd, in QEMU, and set up a night's run
test-systemd:
	@scripts/install-packages build package gpio systemd
	@$(MAKE) deb $(BUILD)/guest/vmlinuz $(SYSTEMD_IMAGE)
	tests/systemd/run-guest $(BUILD)

# The Makefile lists the libraries, which the image must have.
$(SYSTEMD_IMAGE): tests/systemd/build-image Makefile | $(INSTALLABLE)
	tests/systemd/build-image $@ $(INSTALLABLE)
