/* The text file of the jolsrd_rc kernel module. */
#pragma once

#include <stdio.h>

#include "order.h"

#define MODULE_FILE "/proc/net/jolsrd_rc"

struct module_row {
	struct mac mac;
	uint32_t id;
	struct rates rates;
	struct counts counts[MAX_RATES];
};

/* Reads one radio's stations. Returns how many, or -1 if the module does not drive it. */
int module_read(FILE *file, const char *phy, struct module_row rows[MAX_STATIONS]);

/* Returns 0 or a negative errno. */
int module_push(const char *path, const char *phy, const struct order *order);
