/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* Between our terms and those of mac80211. */
#pragma once

#include <net/mac80211.h>

#include "support.h"
#include "tally.h"

/* What both ends of a link support. It is compared as bytes. */
struct link {
	struct ieee80211_supported_band *band;
	u32 legacy; /* Bits are places in the band's table, which is not in order of speed. */
	struct support named;
	u32 frame_flags; /* LDPC and STBC. */
	bool wake_with_rts; /* The station powers its other receive chains only after an RTS. */
};

void link_describe(struct link *link, struct ieee80211_supported_band *band,
		   const struct ieee80211_sta *sta);

/* The speed at a place in the band's table, or 0 if the link cannot use it. */
u32 link_legacy_kbps(const struct link *link, int index);

bool link_covers(const struct link *link, const struct rate *rate);

/* The rate must be covered. */
struct ieee80211_tx_rate link_tx_rate(const struct link *link, const struct step *step);

/* Fails for a status that tells nothing of rates. */
bool link_outcome(const struct link *link, const struct ieee80211_hw *hw,
		  const struct ieee80211_tx_status *status, struct outcome *outcome);

/* How many bytes may be merged into one subframe at a rate. */
u16 amsdu_limit_bytes(const struct rate *rate);
