.PHONY: install

## make install    install under PREFIX, inside DESTDIR if that is set
install: all
	install -D $(BUILD)/plcbench $(DESTDIR)$(PREFIX)/bin/plcbench
