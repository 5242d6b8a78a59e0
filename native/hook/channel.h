/* The rates that a radio can use on its channel. */
#pragma once

#include "types.h"

/* A 10 MHz channel halves every legacy rate, and a 5 MHz channel quarters it. */
uint32_t channel_slowdown(const struct radio *radio);

/* Narrow channels have no CCK rates. */
bool channel_has_legacy(const struct radio *radio, uint32_t kbps);

/* The radio's own capabilities, without the kinds that are newer than one, or unused here. */
struct capabilities channel_capabilities(const struct radio *radio, int newest_kind);

bool channel_can_send(const struct radio *radio, const struct rate *rate);
