.PHONY: install uninstall deb

## make install    install under PREFIX, inside DESTDIR if that is set
install: all
	@scripts/packaging/install-files '$(BUILD)/plcbench' '$(PREFIX)' '$(DESTDIR)'

## make uninstall  remove what was installed with the same PREFIX and DESTDIR
uninstall:
	@scripts/packaging/uninstall-files '$(PREFIX)' '$(DESTDIR)'

## make deb        build a Debian package into build/
deb: all
	@scripts/packaging/build-deb '$(BUILD)/plcbench' '$(BUILD)'
