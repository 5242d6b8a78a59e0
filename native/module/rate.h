/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* A transmit rate, and its text as in docs/hook-protocol.md. */
#pragma once

#include "port.h"

#define MAX_LEGACY_RATES 12
#define MAX_STREAMS 8
#define RATE_TEXT_BYTES 32

/* Probes carry these numbers. */
enum rate_kind { RATE_LEGACY, RATE_HT, RATE_VHT, RATE_HE };

/* All zero is no rate. */
struct rate {
	uint32_t kbps; /* Only a legacy rate has this, and it has nothing else. */
	uint8_t kind, width_mhz;
	uint8_t mcs; /* That of one stream, so HT's MCS 15 is 7 with two streams. */
	uint8_t streams;
	bool short_guard;
};

bool rate_equal(const struct rate *a, const struct rate *b);

/* Whether 802.11 has such a rate. */
bool rate_exists(const struct rate *rate);

/* Fails for a rate that does not exist. */
bool rate_parse(const char *text, struct rate *rate);

/* Returns the buffer. */
const char *rate_text(const struct rate *rate, char text[RATE_TEXT_BYTES]);
