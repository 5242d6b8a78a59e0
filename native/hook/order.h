/* The lines that come from the daemon; see docs/hook-protocol.md. */
#pragma once

#include "types.h"

enum verb { ORDER_BAD, ORDER_UNKNOWN, ORDER_RATE, ORDER_PROBE, ORDER_MASK };

struct order {
	struct mac mac;
	uint32_t kbps, tries, seqno, count;
	struct rates fallback, adjacent, mask;
};

/* Cuts the line up. */
enum verb order_parse(char *line, struct order *order);

bool mac_parse(const char *text, struct mac *mac);
