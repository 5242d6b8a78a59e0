/* Turns the kernel's counters, which wrap and start again, into counts that only grow. */
#pragma once

#include "module.h"
#include "peer.h"

struct named_total {
	uint64_t attempts, acks, sends;
	bool changed; /* Since it was last reported. */
};

struct station {
	bool present, seen;
	struct reading reading;
	uint64_t read_ms, signal_age_ms;
	struct counts total;
	uint64_t frames, bytes;
	bool retries_proven, bitrate_proven;
	struct peer peer;
	int listens; /* In which its beacon was not heard. */

	/* With the module: */
	struct module_row row;
	bool is_counted; /* Whether the module was asked to count its named rates. */
	struct rates counted;
	struct counts counts[MAX_LEGACY_RATES];
	struct named_total named[TALLY_NAMED_RATES];
	int next_named; /* Where a line that had no room for all left off. */
};

struct stations {
	struct station slots[MAX_STATIONS];
};

/* The row is null without the module. Returns null if there is no room. */
struct station *stations_update(struct stations *all, const struct radio *radio,
				const struct reading *reading, const struct module_row *row,
				uint64_t now_ms);

void stations_note_declaration(struct stations *all, const struct declaration *declaration);

/* The counts of named rates start at zero for each connection. */
void stations_restart_named(struct stations *all);

/* Forgets the stations that had no update since the last sweep, and writes a line for each. */
void stations_sweep(struct stations *all, FILE *out);
