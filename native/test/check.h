/* What the unit tests of the hook and the module share. make test-radio runs the rest. */
#pragma once

#include <stdlib.h>

#include "rate.h"

#define MAC "02:00:00:00:01:00"

#define CHECK(condition) \
	((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))

#define CHECK_TEXT(text, condition) \
	({ \
		const char *it = (text); \
		if (!(condition)) \
			fprintf(stderr, "%s\n", it); \
		CHECK(condition); \
	})
#define CHECK_IS(text, expected) CHECK_TEXT(text, !strcmp(it, expected))
#define CHECK_HAS(text, part) CHECK_TEXT(text, strstr(it, part))
#define CHECK_LACKS(text, part) CHECK_TEXT(text, !strstr(it, part))

/* Defines a test, which runs before main. Each sets up all that it uses. */
#define TEST(name) __attribute__((constructor)) static void name(void)

static inline struct rate rate_named(const char *name)
{
	struct rate rate;

	CHECK_TEXT(name, rate_parse(it, &rate));
	return rate;
}
