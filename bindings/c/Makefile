# Builds and installs the C library on Linux, the BSDs and macOS. It needs GNU make.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
PROFILE ?= release
CARGO_TARGET_DIR ?= ../target

version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../Cargo.toml)
built := $(CARGO_TARGET_DIR)/$(PROFILE:dev=debug)
lib := $(DESTDIR)$(LIBDIR)
doc := $(DESTDIR)$(PREFIX)/share/doc/webcgm
build := cargo build --locked --package webcgm-c --profile $(PROFILE) --target-dir "$(CARGO_TARGET_DIR)"

.PHONY: all header install

all:
	$(build)

header:
	cbindgen --quiet --output include/webcgm.h

# It builds only what is missing, so that `sudo make install` needs no cargo.
install:
	[ -f "$(built)/libwebcgm.a" ] || $(build)
	install -d "$(lib)/pkgconfig" "$(DESTDIR)$(INCLUDEDIR)" "$(doc)"
	install -m 644 include/webcgm.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 "$(built)/libwebcgm.a" "$(lib)"
	install -m 644 ../../LICENSE-* ../../fonts/*.txt "$(doc)"
ifeq ($(shell uname),Darwin)
	install -m 755 "$(built)/libwebcgm.dylib" "$(lib)"
else
	install -m 755 "$(built)/libwebcgm.so" "$(lib)/libwebcgm.so.$(version)"
	ln -sf libwebcgm.so.$(version) "$(lib)/libwebcgm.so.0"
	ln -sf libwebcgm.so.0 "$(lib)/libwebcgm.so"
endif
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	    -e 's|@VERSION@|$(version)|' webcgm.pc.in >"$(lib)/pkgconfig/webcgm.pc"
