CFLAGS ?= -O2 -g -D_FORTIFY_SOURCE=2 -fstack-protector-strong
LDFLAGS ?= -Wl,-z,relro,-z,now
JDK ?= $(or $(JAVA_HOME),$(shell dirname "$$(dirname "$$(readlink -f "$$(command -v javac)")")"))
JNI = -isystem '$(JDK)/include' -isystem '$(JDK)/include/linux'
STRICT = -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Werror -Imodule
SANITIZE = -g -fsanitize=address,undefined -fno-sanitize-recover=all
NL = -isystem /usr/include/libnl3
NL_LIBS = -lnl-genl-3 -lnl-3
# The module's files that need nothing of the kernel.
PORTABLE = module/plan.c module/rate.c module/support.c module/tally.c
HOOK = $(wildcard hook/*.c) $(PORTABLE)
LOGIC = $(filter-out hook/main.c hook/listener.c hook/probes.c hook/wifi.c,$(HOOK)) module/command.c
LAUNCHER = $(wildcard launcher/*.c)
LAUNCHER_LIBS = -pthread -ldl
HEADERS = $(wildcard hook/*.h module/*.h test/*.h)

.PHONY: all cross vm-programs test dkms-test clean

all: target/jolsrd-hook target/launcher

# For another architecture, with the libraries that scripts/foreign has unpacked.
TRIPLET_armhf = arm-linux-gnueabihf
TRIPLET_arm64 = aarch64-linux-gnu
TRIPLET = $(TRIPLET_$(ARCH))
FOREIGN = ../target/foreign/$(ARCH)
cross:
	mkdir -p target/$(ARCH)
	$(TRIPLET)-gcc $(STRICT) $(CFLAGS) -isystem $(FOREIGN)/usr/include/libnl3 $(LDFLAGS) \
	  -o target/$(ARCH)/jolsrd-hook $(HOOK) $(wildcard $(FOREIGN)/lib/$(TRIPLET)/libnl*.so.200 $(FOREIGN)/usr/lib/$(TRIPLET)/libnl*.so.200)
	$(TRIPLET)-gcc $(STRICT) $(CFLAGS) $(JNI) $(LDFLAGS) -o target/$(ARCH)/launcher $(LAUNCHER) $(LAUNCHER_LIBS)

target/launcher: $(LAUNCHER) $(wildcard launcher/*.h) | target
	$(CC) $(STRICT) $(CFLAGS) $(JNI) $(LDFLAGS) -o $@ $(LAUNCHER) $(LAUNCHER_LIBS)

vm-programs: all target/jolsrd-hook-sanitized target/medium target/traffic

target/jolsrd-hook: $(HOOK) $(HEADERS) | target
	$(CC) $(STRICT) $(CFLAGS) $(NL) $(LDFLAGS) -o $@ $(HOOK) $(NL_LIBS)

target/jolsrd-hook-sanitized: $(HOOK) $(HEADERS) | target
	$(CC) $(STRICT) $(SANITIZE) $(NL) -o $@ $(HOOK) $(NL_LIBS)

target/hook-test: $(wildcard test/*_test.c) test/kernel.c $(LOGIC) $(HEADERS) | target
	$(CC) $(STRICT) $(SANITIZE) $(NL) -Ihook -o $@ $(filter %.c,$^) $(NL_LIBS)

target/hook-fuzz: test/hook_fuzz.c $(LOGIC) $(HEADERS) | target
	clang $(STRICT) $(SANITIZE) -fsanitize=fuzzer $(NL) -Ihook -o $@ $< $(LOGIC) $(NL_LIBS)

target/medium: test/medium.c test/air.c module/rate.c $(HEADERS) | target
	$(CC) $(STRICT) $(CFLAGS) $(NL) -o $@ $(filter %.c,$^) $(NL_LIBS) -lm

target/traffic: test/traffic.c | target
	$(CC) $(STRICT) $(CFLAGS) -o $@ $<

# Old sanitizer runtimes crash at random under the address randomisation of new kernels.
test: target/hook-test
	$(shell setarch -R true 2>/dev/null && echo setarch -R) target/hook-test

# Builds the module with DKMS, in a tree of its own, for each kernel whose headers are installed.
dkms-test: | target
	rm -rf target/dkms && mkdir -p target/dkms/tree target/dkms/src
	cp -r module target/dkms/src/jolsrd-rc-0.3.0
	set -e; for build in /lib/modules/*/build; do \
	  kernel=$$(basename $$(dirname $$build)); \
	  PATH=$$PATH:/usr/sbin ../scripts/as-root dkms build jolsrd-rc/0.3.0 -k $$kernel \
	    --dkmstree $(CURDIR)/target/dkms/tree --sourcetree $(CURDIR)/target/dkms/src \
	    || { cat target/dkms/tree/jolsrd-rc/*/build/make.log; exit 1; }; \
	done

target:
	mkdir -p $@

clean:
	rm -rf target
