/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* What the daemon orders for one station, and the retry chain and samples that follow from it. */
#pragma once

#include "rate.h"

#define MAX_SLOTS 4
#define MAX_FALLBACKS (MAX_SLOTS - 1)
#define MAX_ADJACENT 4
#define MAX_TRIES 7
#define MIN_EVERY 20
#define DEFAULT_EVERY 200
#define MAX_EVERY 10000

struct plan {
	struct rate rate;
	int tries, every;
	int fallbacks, adjacents;
	struct rate fallback[MAX_FALLBACKS], adjacent[MAX_ADJACENT];
};

struct step {
	struct rate rate;
	int tries;
};

struct chain {
	int length;
	struct step steps[MAX_SLOTS];
};

struct sampler {
	uint32_t credit, turn, last_ms;
};

/* Of too many, the first ones and the last resort are kept. Set the plan's rate first. */
void plan_add_fallback(struct plan *plan, const struct rate *rate);
void plan_add_adjacent(struct plan *plan, const struct rate *rate);

/* The chain for hardware with so many slots, and so many tries in each (0 for no limit). */
struct chain plan_chain(const struct plan *plan, int slots, int max_tries);

/* Call for each data-sized frame. Returns the rate that it is to try first, or null. */
const struct rate *plan_sample(const struct plan *plan, struct sampler *sampler, uint32_t now_ms);
