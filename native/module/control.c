// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "control.h"

#include <linux/module.h>

LIST_HEAD(control_radios);
DEFINE_MUTEX(control_radios_lock);

static const struct rate_control_ops *minstrel;

static void *alloc_radio(struct ieee80211_hw *hw)
{
	struct radio *radio = kzalloc(sizeof(*radio), GFP_KERNEL);

	/* mac80211 takes no reference on a rate control, so each radio holds one. */
	if (!radio || !try_module_get(THIS_MODULE))
		goto no_reference;
	radio->minstrel_radio = minstrel->alloc(hw);
	if (!radio->minstrel_radio)
		goto no_minstrel;
	radio->hw = hw;
	radio->minstrel = minstrel;
	spin_lock_init(&radio->lock);
	INIT_LIST_HEAD(&radio->stations);
	mutex_lock(&control_radios_lock);
	list_add_tail(&radio->node, &control_radios);
	mutex_unlock(&control_radios_lock);
	return radio;

no_minstrel:
	module_put(THIS_MODULE);
no_reference:
	kfree(radio);
	return NULL;
}

static void free_radio(void *priv)
{
	struct radio *radio = priv;

	mutex_lock(&control_radios_lock);
	list_del(&radio->node);
	mutex_unlock(&control_radios_lock);
	minstrel->free(radio->minstrel_radio);
	kfree(radio);
	module_put(THIS_MODULE);
}

static void *alloc_station(void *priv, struct ieee80211_sta *sta, gfp_t gfp)
{
	struct station *s = kzalloc(sizeof(*s), gfp);
	struct radio *radio = priv;

	if (s)
		s->minstrel_station = minstrel->alloc_sta(radio->minstrel_radio, sta, gfp);
	if (!s || !s->minstrel_station) {
		kfree(s);
		return NULL;
	}
	s->radio = radio;
	s->sta = sta;
	spin_lock_init(&s->lock);
	spin_lock_bh(&radio->lock);
	list_add_tail(&s->node, &radio->stations);
	spin_unlock_bh(&radio->lock);
	return s;
}

static void free_station(void *priv, struct ieee80211_sta *sta, void *priv_sta)
{
	struct radio *radio = priv;
	struct station *s = priv_sta;

	spin_lock_bh(&radio->lock);
	list_del(&s->node);
	spin_unlock_bh(&radio->lock);
	minstrel->free_sta(radio->minstrel_radio, sta, s->minstrel_station);
	kfree(s->tally.named);
	kfree(s);
}

static void rate_init(void *priv, struct ieee80211_supported_band *band,
		      struct cfg80211_chan_def *channel, struct ieee80211_sta *sta, void *priv_sta)
{
	struct station *s = priv_sta;

	minstrel->rate_init(s->radio->minstrel_radio, band, channel, sta, s->minstrel_station);
	station_on_link(s, band, channel);
}

static void rate_update(void *priv, struct ieee80211_supported_band *band,
			struct cfg80211_chan_def *channel, struct ieee80211_sta *sta, void *priv_sta,
			u32 changed)
{
	struct station *s = priv_sta;

	minstrel->rate_update(s->radio->minstrel_radio, band, channel, sta, s->minstrel_station, changed);
	station_on_link(s, band, channel);
}

static void get_rate(void *priv, struct ieee80211_sta *sta, void *priv_sta,
		     struct ieee80211_tx_rate_control *frame)
{
	station_on_frame(priv_sta, frame);
}

static void tx_status(void *priv, struct ieee80211_supported_band *band, void *priv_sta,
		      struct ieee80211_tx_status *status)
{
	station_on_status(priv_sta, band, status);
}

/* 0 is "unknown": 802.11s then takes its metric from the last rate and the losses. */
static u32 expected_throughput(void *priv_sta)
{
	struct station *s = priv_sta;

	return READ_ONCE(s->table_is_ours) ? 0 : minstrel->get_expected_throughput(s->minstrel_station);
}

static void add_radio_debugfs(struct ieee80211_hw *hw, void *priv, struct dentry *folder)
{
	struct radio *radio = priv;

	if (minstrel->add_debugfs)
		minstrel->add_debugfs(hw, radio->minstrel_radio, folder);
}

static void add_station_debugfs(void *priv, void *priv_sta, struct dentry *folder)
{
	struct station *s = priv_sta;

	if (minstrel->add_sta_debugfs)
		minstrel->add_sta_debugfs(s->radio->minstrel_radio, s->minstrel_station, folder);
}

static struct rate_control_ops ops = {
	.name = "jolsrd",
	.alloc = alloc_radio,
	.free = free_radio,
	.alloc_sta = alloc_station,
	.free_sta = free_station,
	.rate_init = rate_init,
	.rate_update = rate_update,
	.get_rate = get_rate,
	.tx_status_ext = tx_status,
	.get_expected_throughput = expected_throughput,
	.add_debugfs = add_radio_debugfs,
	.add_sta_debugfs = add_station_debugfs,
};

int control_register(const struct rate_control_ops *found)
{
	minstrel = found;
	/* Among these is the one that has mac80211 start BlockAck sessions. */
	ops.capa = minstrel->capa;
	return ieee80211_rate_control_register(&ops);
}

void control_unregister(void)
{
	ieee80211_rate_control_unregister(&ops);
}
