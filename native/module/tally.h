/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* Counts, for each rate, what became of one station's data-sized frames. */
#pragma once

#include "plan.h"

/* The widths 20, 40 and 80, two guard intervals, four streams and ten modulations. */
#define TALLY_WIDTH_MHZ 80
#define TALLY_STREAMS 4
#define TALLY_NAMED_RATES (3 * 2 * TALLY_STREAMS * 10)
#define DATA_BYTES 1000
#define UNKNOWN_SIZE (-1)

/* The counts wrap. */
struct named_counts {
	uint32_t attempts, acks, sends;
};

struct legacy_counts {
	uint32_t kbps;
	uint64_t attempts, acks;
};

struct tally {
	uint32_t recent_sizes; /* A bit for each of the last frames, set if it was data-sized. */
	int legacy_rates;
	struct legacy_counts legacy[MAX_LEGACY_RATES];
	uint8_t kind;
	struct named_counts *named; /* TALLY_NAMED_RATES of that kind; null until someone asks. */
};

/* A driver's status for one frame, one aggregate, or a batch of like frames. */
struct outcome {
	struct chain used;
	int subframes, acked_subframes;
	int bytes; /* Of the first subframe, or UNKNOWN_SIZE. */
	bool hardware_falls_back;
};

/* Call for each frame on its way out. */
void tally_note_size(struct tally *tally, int bytes);

void tally_add(struct tally *tally, const struct outcome *outcome);

/* The place of a named rate's counts, or -1; and the reverse. */
int tally_index(const struct rate *rate);
struct rate tally_rate(int kind, int index);
