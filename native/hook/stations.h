/* Turns the kernel's counters, which wrap and start again, into counts that only grow. */
#pragma once

#include "module.h"

struct station {
	bool present, seen;
	struct reading reading;
	struct module_row row;
	struct counts total;
	struct rates counted;
	struct counts counts[MAX_RATES];
};

struct stations {
	struct station slots[MAX_STATIONS];
};

/* The row is null without the module. Returns null if there is no room. */
struct station *stations_update(struct stations *all, const struct reading *reading,
				const struct module_row *row);

/* Forgets the stations that had no update since the last sweep, and writes a line for each. */
void stations_sweep(struct stations *all, FILE *out);

void station_print(const struct station *station, const struct radio *radio, FILE *out);
