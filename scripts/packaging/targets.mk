.PHONY: install uninstall deb

## make install    install under PREFIX, inside DESTDIR if that is set
install: installable
	@scripts/packaging/install-files '$(INSTALLABLE)' '$(PREFIX)' '$(DESTDIR)'

## make uninstall  remove what was installed with the same PREFIX and DESTDIR
uninstall:
	@scripts/packaging/uninstall-files '$(PREFIX)' '$(DESTDIR)'

## make deb        build a Debian package into build/
deb: installable
	@scripts/packaging/build-deb '$(INSTALLABLE)' '$(BUILD)'
