/* The lines that come from the daemon; see docs/hook-protocol.md. */
#pragma once

#include "types.h"

#define MAX_LIST_ITEMS 64

enum verb { ORDER_BAD, ORDER_UNKNOWN, ORDER_RATE, ORDER_RELEASE, ORDER_PROBE, ORDER_MASK };

struct rate_list {
	int count;
	struct rate rates[MAX_LIST_ITEMS];
};

struct order {
	struct mac mac;
	struct rate rate;
	uint32_t tries, every, seqno, count;
	struct rate_list fallback, adjacent, mask, named_mask;
};

/* Cuts the line up. */
enum verb order_parse(char *line, struct order *order);

/* Gives the legacy rates, which are ordered as on the air, the speeds of a 20 MHz channel. */
void order_widen(struct order *order, const struct radio *radio);

bool mac_parse(const char *text, struct mac *mac);
