// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "plan.h"

#define FALLBACK_TRIES 2
/* A sample travels alone, which costs a fast link as much time as dozens of subframes. */
#define SAMPLE_PAUSE_MS 20

void plan_add_fallback(struct plan *plan, const struct rate *rate)
{
	/* ath9k aggregates nothing if any slot is legacy (ath_lookup_rate). */
	if (plan->rate.kind != RATE_LEGACY && rate->kind == RATE_LEGACY)
		return;
	plan->fallbacks = LESSER(plan->fallbacks + 1, MAX_FALLBACKS);
	plan->fallback[plan->fallbacks - 1] = *rate;
}

void plan_add_adjacent(struct plan *plan, const struct rate *rate)
{
	if (plan->adjacents < MAX_ADJACENT)
		plan->adjacent[plan->adjacents++] = *rate;
}

static void append(struct chain *chain, const struct rate *rate, int tries, int max_tries)
{
	chain->steps[chain->length++] =
		(struct step){ *rate, max_tries ? LESSER(tries, max_tries) : tries };
}

struct chain plan_chain(const struct plan *plan, int slots, int max_tries)
{
	struct chain chain = { 0 };
	int i, fallbacks;

	if (slots <= 1) {
		/* The hardware steps down by itself, if it can. */
		append(&chain, &plan->rate, MAX_TRIES, max_tries);
		return chain;
	}
	slots = LESSER(slots, MAX_SLOTS);
	fallbacks = LESSER(plan->fallbacks, slots - 1);
	/*
	 * A sample replaces the first slot (ath_merge_ratetbl), so a spare slot takes the remaining
	 * tries. Otherwise a failed sample would skip the rate.
	 */
	if (plan->tries > 1 && fallbacks < slots - 1) {
		append(&chain, &plan->rate, 1, max_tries);
		append(&chain, &plan->rate, plan->tries - 1, max_tries);
	} else {
		append(&chain, &plan->rate, plan->tries, max_tries);
	}
	for (i = 0; i < fallbacks; i++)
		append(&chain, &plan->fallback[i < fallbacks - 1 ? i : plan->fallbacks - 1],
		       FALLBACK_TRIES, max_tries);
	return chain;
}

const struct rate *plan_sample(const struct plan *plan, struct sampler *sampler, uint32_t now_ms)
{
	uint32_t every = plan->every;

	sampler->credit = LESSER(sampler->credit + plan->adjacents, every);
	if (!plan->adjacents || sampler->credit < every || now_ms - sampler->last_ms < SAMPLE_PAUSE_MS)
		return NULL;
	sampler->credit = 0;
	sampler->last_ms = now_ms;
	return &plan->adjacent[sampler->turn++ % plan->adjacents];
}
