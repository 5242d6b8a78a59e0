MVN = mvn -B --no-transfer-progress

# Runs the integration tests with one tag, which make test leaves out.
TAGGED = $(MVN) verify -pl integration-tests -am -DexcludedGroups= -Dgroups=

.PHONY: all hook demo test test-radio format clean

all: hook
	@scripts/need build
	$(MVN) -q package -Dmaven.test.skip -pl '!integration-tests'

# A node without a radio needs no C code, so a missing compiler only costs the hook.
hook:
	@if scripts/need hook; then $(MAKE) -s -C native; \
	else echo "Going on without jolsrd-hook: real radios will not be measured." >&2; fi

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
	@scripts/need build hook netns test radio
	$(MAKE) -s -C native all dkms-test target/jolsrd-hook-sanitized target/medium target/traffic
	$(TAGGED)radio

format:
	$(MVN) -q spotless:apply

clean:
	$(MVN) -q clean
	$(MAKE) -s -C native clean
