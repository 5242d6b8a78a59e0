/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* One station: minstrel_ht's, except while a plan holds it. */
#pragma once

#include "translate.h"

struct radio {
	struct list_head node;
	struct ieee80211_hw *hw;
	const struct rate_control_ops *minstrel;
	void *minstrel_radio;
	spinlock_t lock; /* The list. Taken before a station's. */
	struct list_head stations;
};

struct station {
	struct list_head node;
	struct radio *radio;
	struct ieee80211_sta *sta;

	/* Only mac80211's callbacks touch these, and its lock on the station keeps them apart. */
	void *minstrel_station;
	struct cfg80211_chan_def channel;
	bool table_is_ours;

	spinlock_t lock; /* All that follows. */
	u32 id; /* Tells a reader that the counts started again. 0 until the link is known. */
	struct link link;
	bool has_plan, table_stale;
	unsigned long lease_end;
	struct plan plan;
	struct sampler sampler;
	struct tally tally;
};

/* These are for mac80211's callbacks. */
void station_on_link(struct station *s, struct ieee80211_supported_band *band,
		     const struct cfg80211_chan_def *channel);
void station_on_frame(struct station *s, struct ieee80211_tx_rate_control *frame);
void station_on_status(struct station *s, struct ieee80211_supported_band *band,
		       struct ieee80211_tx_status *status);

/* These need the station's lock, and take effect with its next frame. */
bool station_is_held(const struct station *s);
int station_hold(struct station *s, const struct plan *plan);
void station_release(struct station *s);
