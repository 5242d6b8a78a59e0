/* The text file of the jolsrd_rc kernel module. */
#pragma once

#include "order.h"
#include "tally.h"

#define MODULE_FILE "/proc/net/jolsrd_rc"

struct module_row {
	struct mac mac;
	uint32_t id;
	struct rates rates;
	struct counts counts[MAX_LEGACY_RATES];
	bool held;
	struct support support;
	struct named_counts named[TALLY_NAMED_RATES];
};

struct module_radio {
	bool present;
	/* 0 for the module of release 0.1.0, which has only legacy rates and never lets go. */
	int slots;
	int count;
	struct module_row rows[MAX_STATIONS];
};

void module_read(FILE *file, const char *phy, struct module_radio *module);

/* Null if there is none. */
const struct module_row *module_find(const struct module_radio *module, const struct mac *mac);

/* These return 0 or a negative errno. */
int module_push(const char *path, const char *phy, const struct module_radio *module,
		const struct order *order);
int module_tell(const char *path, const char *phy, const char *verb, const struct mac *mac);
