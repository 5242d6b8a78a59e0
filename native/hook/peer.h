/* What a station can receive, which nl80211 does not tell: from its beacon, or from its rates. */
#pragma once

#include "types.h"

struct declaration {
	struct mac mac;
	struct capabilities capabilities;
	int width_mhz;
};

struct peer {
	bool has_declared;
	struct declaration declared;
	struct support seen;
	int busy_reports, busy_ofdm_reports;
};

/* Reads a frame from a monitor interface. Fails for anything but a whole beacon. */
bool peer_parse_beacon(const uint8_t *frame, size_t length, struct declaration *declaration);

/* Busy means that frames went to it since the last reading. */
void peer_note_reading(struct peer *peer, const struct reading *reading, bool busy);

struct support peer_support(const struct peer *peer, const struct radio *radio);
