// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "station.h"

#define LEASE (5 * HZ)

static atomic_t last_id;

bool station_is_held(const struct station *s)
{
	return s->has_plan && time_before(jiffies, s->lease_end);
}

int station_hold(struct station *s, const struct plan *plan)
{
	struct plan usable = { .rate = plan->rate, .tries = plan->tries, .every = plan->every };
	int i;

	if (!link_covers(&s->link, &plan->rate))
		return -EINVAL;
	for (i = 0; i < plan->fallbacks; i++)
		if (link_covers(&s->link, &plan->fallback[i]))
			plan_add_fallback(&usable, &plan->fallback[i]);
	for (i = 0; i < plan->adjacents; i++)
		if (link_covers(&s->link, &plan->adjacent[i]))
			plan_add_adjacent(&usable, &plan->adjacent[i]);
	s->table_stale |= memcmp(&s->plan, &usable, sizeof(usable)) != 0;
	memcpy(&s->plan, &usable, sizeof(usable));
	s->has_plan = true;
	s->lease_end = jiffies + LEASE;
	return 0;
}

void station_release(struct station *s)
{
	s->has_plan = false;
}

static void restart_tally(struct station *s)
{
	struct named_counts *named = s->tally.named;
	int index;

	s->tally = (struct tally){ .kind = s->link.named.kind, .named = named };
	if (named)
		memset(named, 0, TALLY_NAMED_RATES * sizeof(*named));
	for (index = 0; index < MAX_LEGACY_RATES; index++)
		if (link_legacy_kbps(&s->link, index))
			s->tally.legacy[s->tally.legacy_rates++].kbps = link_legacy_kbps(&s->link, index);
	s->id = atomic_inc_return(&last_id) ?: 1;
}

/* minstrel_ht has just been told the same, and has published a table of its own. */
void station_on_link(struct station *s, struct ieee80211_supported_band *band,
		     const struct cfg80211_chan_def *channel)
{
	struct link link;

	link_describe(&link, band, s->sta);
	s->channel = *channel;
	s->table_is_ours = false;
	spin_lock_bh(&s->lock);
	if (memcmp(&link, &s->link, sizeof(link))) {
		memcpy(&s->link, &link, sizeof(link));
		station_release(s);
		restart_tally(s);
	}
	spin_unlock_bh(&s->lock);
}

static struct ieee80211_sta_rates *make_table(const struct station *s)
{
	const struct ieee80211_hw *hw = s->radio->hw;
	struct chain chain = plan_chain(&s->plan, hw->max_rates, hw->max_rate_tries);
	struct ieee80211_sta_rates *table = kzalloc(sizeof(*table), GFP_ATOMIC);
	int i;

	for (i = 0; table && i < IEEE80211_TX_RATE_TABLE_SIZE; i++) {
		struct ieee80211_tx_rate tx = { .idx = -1 };

		if (i < chain.length)
			tx = link_tx_rate(&s->link, &chain.steps[i]);
		table->rate[i].idx = tx.idx;
		table->rate[i].flags = tx.flags;
		table->rate[i].count = tx.count;
		table->rate[i].count_cts = tx.count;
		table->rate[i].count_rts = tx.count;
	}
	return table;
}

static void publish(struct station *s, struct ieee80211_sta_rates *table, u16 amsdu_bytes)
{
	s->sta->deflink.agg.max_rc_amsdu_len = amsdu_bytes;
	ieee80211_sta_recalc_aggregates(s->sta);
	/* This fails only on an interface without a channel, which sends nothing. */
	if (rate_control_set_rates(s->radio->hw, s->sta, table))
		kfree(table);
	else
		s->table_is_ours = true;
}

/* Only the first slot is set: drivers take the others from the table, and mt76 needs the flag. */
static void mark_frame(struct station *s, struct sk_buff *skb)
{
	struct ieee80211_tx_info *info = IEEE80211_SKB_CB(skb);
	const struct rate *sample = NULL;

	info->flags |= s->link.frame_flags;
	if (skb->len >= DATA_BYTES && !(info->control.flags & IEEE80211_TX_CTRL_PORT_CTRL_PROTO))
		sample = plan_sample(&s->plan, &s->sampler, jiffies_to_msecs(jiffies));
	if (sample) {
		info->flags |= IEEE80211_TX_CTL_RATE_CTRL_PROBE;
		info->control.rates[0] = link_tx_rate(&s->link, &(struct step){ *sample, 1 });
	}
}

void station_on_frame(struct station *s, struct ieee80211_tx_rate_control *frame)
{
	const struct radio *radio = s->radio;
	struct ieee80211_sta_rates *table = NULL;
	u16 amsdu_bytes = 0;
	bool held;

	spin_lock_bh(&s->lock);
	tally_note_size(&s->tally, frame->skb->len);
	held = s->has_plan = station_is_held(s);
	if (held && (s->table_stale || !s->table_is_ours)) {
		table = make_table(s);
		amsdu_bytes = amsdu_limit_bytes(&s->plan.rate);
		s->table_stale = !table;
	}
	if (held)
		mark_frame(s, frame->skb);
	spin_unlock_bh(&s->lock);

	if (table)
		publish(s, table, amsdu_bytes);
	if (held)
		return;
	if (s->table_is_ours) {
		/* What minstrel_ht knew is as old as the hold, so it starts as for a new station. */
		s->table_is_ours = false;
		radio->minstrel->rate_init(radio->minstrel_radio, s->link.band, &s->channel, s->sta,
					   s->minstrel_station);
	}
	radio->minstrel->get_rate(radio->minstrel_radio, s->sta, s->minstrel_station, frame);
}

void station_on_status(struct station *s, struct ieee80211_supported_band *band,
		       struct ieee80211_tx_status *status)
{
	const struct radio *radio = s->radio;
	struct outcome outcome;

	spin_lock_bh(&s->lock);
	if (link_outcome(&s->link, radio->hw, status, &outcome))
		tally_add(&s->tally, &outcome);
	spin_unlock_bh(&s->lock);
	/* minstrel_ht answers statuses with new tables, which would replace ours. */
	if (!s->table_is_ours)
		radio->minstrel->tx_status_ext(radio->minstrel_radio, band, s->minstrel_station, status);
}
