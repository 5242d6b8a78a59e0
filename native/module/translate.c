// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "translate.h"

static int width_mhz(const struct ieee80211_link_sta *peer)
{
	if (peer->bandwidth >= IEEE80211_STA_RX_BW_80)
		return TALLY_WIDTH_MHZ;
	return peer->bandwidth == IEEE80211_STA_RX_BW_40 ? 40 : 20;
}

/* mac80211 has already cut a station's capabilities down to what our own radio can send. */
void link_describe(struct link *link, struct ieee80211_supported_band *band,
		   const struct ieee80211_sta *sta)
{
	const struct ieee80211_link_sta *peer = &sta->deflink;
	bool vht = peer->vht_cap.vht_supported;
	struct capabilities declared = {
		.has_ht = peer->ht_cap.ht_supported,
		.ht_info = peer->ht_cap.cap,
		.has_vht = vht,
		.vht_info = vht ? peer->vht_cap.cap : 0,
		.vht_mcs_map = le16_to_cpu(peer->vht_cap.vht_mcs.rx_mcs_map),
	};
	int streams = peer->smps_mode == IEEE80211_SMPS_STATIC ? 1 : peer->rx_nss ?: TALLY_STREAMS;

	memset(link, 0, sizeof(*link));
	memcpy(declared.ht_mcs, peer->ht_cap.mcs.rx_mask, sizeof(declared.ht_mcs));
	link->band = band;
	link->legacy = peer->supp_rates[band->band] & (BIT(min(band->n_bitrates, MAX_LEGACY_RATES)) - 1);
	link->named = support_of(&declared, width_mhz(peer));
	support_limit_streams(&link->named, min(streams, TALLY_STREAMS));
	link->wake_with_rts = peer->smps_mode == IEEE80211_SMPS_DYNAMIC;
	if (!link->named.kind)
		return;
	if (vht ? declared.vht_info & IEEE80211_VHT_CAP_RXLDPC :
		  declared.ht_info & IEEE80211_HT_CAP_LDPC_CODING)
		link->frame_flags |= IEEE80211_TX_CTL_LDPC;
	if (vht ? declared.vht_info & IEEE80211_VHT_CAP_RXSTBC_MASK :
		  declared.ht_info & IEEE80211_HT_CAP_RX_STBC)
		link->frame_flags |= 1 << IEEE80211_TX_CTL_STBC_SHIFT;
}

u32 link_legacy_kbps(const struct link *link, int index)
{
	if (index >= MAX_LEGACY_RATES || !(link->legacy & BIT(index)))
		return 0;
	return link->band->bitrates[index].bitrate * 100;
}

static int legacy_index(const struct link *link, u32 kbps)
{
	int index;

	for (index = 0; kbps && index < MAX_LEGACY_RATES; index++)
		if (link_legacy_kbps(link, index) == kbps)
			return index;
	return -1;
}

bool link_covers(const struct link *link, const struct rate *rate)
{
	return legacy_index(link, rate->kbps) >= 0 || support_covers(&link->named, rate);
}

struct ieee80211_tx_rate link_tx_rate(const struct link *link, const struct step *step)
{
	const struct rate *rate = &step->rate;
	struct ieee80211_tx_rate tx = { .idx = legacy_index(link, rate->kbps), .count = step->tries };

	if (rate->kind == RATE_LEGACY)
		return tx;
	if (rate->kind == RATE_HT)
		tx.idx = 8 * (rate->streams - 1) + rate->mcs;
	else
		ieee80211_rate_set_vht(&tx, rate->mcs, rate->streams);
	tx.flags = (rate->kind == RATE_HT ? IEEE80211_TX_RC_MCS : IEEE80211_TX_RC_VHT_MCS) |
		   (rate->width_mhz == 40 ? IEEE80211_TX_RC_40_MHZ_WIDTH : 0) |
		   (rate->width_mhz == 80 ? IEEE80211_TX_RC_80_MHZ_WIDTH : 0) |
		   (rate->short_guard ? IEEE80211_TX_RC_SHORT_GI : 0) |
		   (rate->streams > 1 && link->wake_with_rts ? IEEE80211_TX_RC_USE_RTS_CTS : 0);
	return tx;
}

static struct rate rate_of(const struct link *link, const struct ieee80211_tx_rate *tx)
{
	bool vht = tx->flags & IEEE80211_TX_RC_VHT_MCS;

	if (!vht && !(tx->flags & IEEE80211_TX_RC_MCS))
		return (struct rate){ .kbps = link_legacy_kbps(link, tx->idx) };
	return (struct rate){
		.kind = vht ? RATE_VHT : RATE_HT,
		.width_mhz = tx->flags & IEEE80211_TX_RC_160_MHZ_WIDTH ? 160 :
			     tx->flags & IEEE80211_TX_RC_80_MHZ_WIDTH  ? 80 :
			     tx->flags & IEEE80211_TX_RC_40_MHZ_WIDTH  ? 40 :
									 20,
		.mcs = vht ? ieee80211_rate_get_vht_mcs(tx) : tx->idx % 8,
		.streams = vht ? ieee80211_rate_get_vht_nss(tx) : tx->idx / 8 + 1,
		.short_guard = tx->flags & IEEE80211_TX_RC_SHORT_GI,
	};
}

bool link_outcome(const struct link *link, const struct ieee80211_hw *hw,
		  const struct ieee80211_tx_status *status, struct outcome *outcome)
{
	const struct ieee80211_tx_info *info = status->info;
	bool whole_aggregate = info->flags & IEEE80211_TX_STAT_AMPDU;
	const struct ieee80211_tx_rate *tx = info->status.rates;
	struct chain *used = &outcome->used;

	/* One subframe carries the status of its aggregate, and the others carry none. */
	if (info->flags & (IEEE80211_TX_CTL_NO_ACK | IEEE80211_TX_STAT_TX_FILTERED) ||
	    (info->flags & IEEE80211_TX_CTL_AMPDU && !whole_aggregate))
		return false;
	outcome->subframes = whole_aggregate ? info->status.ampdu_len : 1;
	outcome->acked_subframes = whole_aggregate ? info->status.ampdu_ack_len :
						     !!(info->flags & IEEE80211_TX_STAT_ACK);
	outcome->bytes = status->skb ? status->skb->len : UNKNOWN_SIZE;
	outcome->hardware_falls_back = hw->max_rates <= 1;
	for (used->length = 0; used->length < MAX_SLOTS && tx->idx >= 0 && tx->count; tx++)
		used->steps[used->length++] = (struct step){ rate_of(link, tx), tx->count };
	return used->length > 0;
}

/* The maps are learnt for frames of 1500 bytes, so only a fast link gets two in one. */
u16 amsdu_limit_bytes(const struct rate *rate)
{
	return rate->mcs >= 4 && rate->streams * rate->width_mhz > 20 ? 3200 : 1600;
}
