MVN = mvn -B --no-transfer-progress

.PHONY: all demo test format clean

all:
	@scripts/need build
	$(MVN) -q package -Dmaven.test.skip -pl '!integration-tests'

demo:
	@scripts/need netns
	@$(MAKE) --no-print-directory all
	bin/olsr-lab demo

# From clean, or classes that were compiled without the linters would escape them.
test:
	@scripts/need build netns test
	$(MVN) -Plint clean verify

format:
	$(MVN) -q spotless:apply

clean:
	$(MVN) -q clean
