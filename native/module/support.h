/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* The named rates that a radio, or both ends of a link, can use. */
#pragma once

#include "rate.h"

/* Four widths, and at most four different best modulations among the streams. */
#define MAX_TOP_RATES 16

/* All zero is none. */
struct support {
	uint8_t kind, width_mhz;
	uint8_t short_guards; /* For each width that has one, the bit width / 20. */
	uint8_t modulations[MAX_STREAMS]; /* How many, for one stream, two, and so on. */
};

/* The fields of the HT, VHT and HE capability elements that say what can be received. */
struct capabilities {
	bool has_ht, has_vht, has_he;
	uint16_t ht_info;
	uint8_t ht_mcs[4];
	uint32_t vht_info;
	uint16_t vht_mcs_map, he_mcs_map;
};

/* The newest kind of rate among them, on a channel of some width. */
struct support support_of(const struct capabilities *capabilities, int width_mhz);

void support_limit_streams(struct support *support, int streams);

bool support_covers(const struct support *support, const struct rate *rate);

/* Widens it to a rate and all that this stands for. A newer kind replaces an older one. */
void support_add(struct support *support, const struct rate *rate);

/* The fewest rates that stand for all of it, as in the key "supports". Returns how many. */
int support_top_rates(const struct support *support, struct rate top[MAX_TOP_RATES]);
