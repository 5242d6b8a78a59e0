MVN = mvn -B --no-transfer-progress
BUILD = $(MVN) -q package -Dmaven.test.skip -am -pl

# Runs the integration tests with one tag, which make test leaves out.
TAGGED = $(MVN) verify -pl integration-tests -am -DexcludedGroups= -Dgroups=

FUZZ_SECONDS = 60
SEEDS = 1-100
AT_ONCE = 28
PREFIX = /usr/local
DESTDIR =
# The architectures that make deb packs for: this machine's, armhf, arm64.
ARCH = $(shell dpkg --print-architecture)

.PHONY: all install uninstall test-processors demo test test-radio bench-radio test-containers test-simulation test-differential guard deb bench fuzz format clean

# A node without a radio needs no C code, so a missing compiler only costs the hook.
all:
	@scripts/need build
	@if scripts/need hook; then $(MAKE) -s -C native; \
	else echo "Going on without jolsrd-hook: real radios will not be measured." >&2; fi
	$(BUILD) olsrctl,lab
	@bin/warm-up

demo:
	@scripts/need netns
	@$(MAKE) --no-print-directory all
	bin/olsr-lab demo

# From clean, or classes that were compiled without the linters would escape them.
test:
	@scripts/need build hook netns test
	$(MAKE) -s -C native all test
	$(MVN) -Plint clean verify

test-radio:
	@scripts/need build hook netns radio
	$(MAKE) -s -C native dkms-test vm-programs
	$(TAGGED)radio

bench-radio:
	@scripts/need build hook netns radio
	$(MAKE) -s -C native vm-programs
	$(TAGGED)radio-comparison

# Builds nothing, so that only this step needs root.
install:
	packaging/install '$(DESTDIR)' '$(PREFIX)'
	$(if $(DESTDIR),,'$(PREFIX)/lib/jolsrd/bin/warm-up')

uninstall:
	packaging/install --remove '$(DESTDIR)' '$(PREFIX)'

deb:
	@scripts/need build hook package
	@$(MAKE) --no-print-directory all
	packaging/build $(ARCH)

test-containers: deb
	@scripts/need netns history lintian
	packaging/lint
	JOLSRD_RELEASE=$$(guard/released) packaging/with-containers $(TAGGED)containers

test-processors:
	@scripts/need netns emulator
	@$(MAKE) --no-print-directory deb ARCH='armhf arm64'
	$(TAGGED)processors

test-simulation:
	@scripts/need build
	$(MVN) test -pl lab -am -Dtest='WorldTest#aRandomMesh*' -Dsurefire.failIfNoSpecifiedTests=false -Dsimulation.seeds=$(SEEDS)

test-differential: all
	@test -x "$$OLSRD_REFERENCE/olsrd" || { echo "OLSRD_REFERENCE must name a folder with a built olsrd." >&2; exit 1; }
	@scripts/need netns
	$(TAGGED)differential -Ddifferential.seeds=$(SEEDS) -Ddifferential.atOnce=$(AT_ONCE)

# Checks this tree against the release that guard/RELEASED names.
guard:
	@scripts/need build hook netns history
	guard/api
	@$(MAKE) --no-print-directory deb
	JOLSRD_RELEASE=$$(guard/released) $(TAGGED)release

bench: all
	@scripts/need netns bench
	$(BUILD) benchmarks
	@bin/warm-up
	java -Djolsrd.root=. -jar benchmarks/target/benchmarks.jar $(PARTS)

fuzz:
	@scripts/need build fuzz
	$(MAKE) -s -C native target/hook-fuzz
	$(BUILD) fuzz
	fuzz/run $(FUZZ_SECONDS)

format:
	$(MVN) -q spotless:apply

clean:
	$(MVN) -q clean
	$(MAKE) -s -C native clean
