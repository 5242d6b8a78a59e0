#include "attributes.h"

#include <endian.h>
#include <linux/nl80211.h>

/* A member of a nested attribute; null if either is absent. */
static struct nlattr *member(struct nlattr *nest, int type)
{
	return nest ? nla_find(nla_data(nest), nla_len(nest), type) : NULL;
}

/* Bytes that the attribute lacks are zero. */
#define VALUE(type, attribute) \
	({ type value_ = 0; nla_memcpy(&value_, (attribute), sizeof(value_)); value_; })

static uint32_t u32(struct nlattr *attribute)
{
	return VALUE(uint32_t, attribute);
}

static uint8_t u8(struct nlattr *attribute)
{
	return VALUE(uint8_t, attribute);
}

static int dbm(struct nlattr *attribute)
{
	return VALUE(int8_t, attribute);
}

static int channel_width_mhz(uint32_t code)
{
	switch (code) {
	case NL80211_CHAN_WIDTH_5:
		return 5;
	case NL80211_CHAN_WIDTH_10:
		return 10;
	case NL80211_CHAN_WIDTH_40:
		return 40;
	case NL80211_CHAN_WIDTH_80:
	case NL80211_CHAN_WIDTH_80P80:
		return 80;
	case NL80211_CHAN_WIDTH_160:
		return 160;
	default:
		return 20;
	}
}

void attributes_read_interface(struct nlattr **attributes, void *context)
{
	struct nlattr *width = attributes[NL80211_ATTR_CHANNEL_WIDTH];
	struct radio *radio = context;

	radio->type = u32(attributes[NL80211_ATTR_IFTYPE]);
	radio->is_ibss = radio->type == NL80211_IFTYPE_ADHOC;
	radio->is_mesh = radio->type == NL80211_IFTYPE_MESH_POINT;
	radio->mhz = u32(attributes[NL80211_ATTR_WIPHY_FREQ]);
	radio->band = radio->mhz < 3000 ? NL80211_BAND_2GHZ :
		      radio->mhz < 5930 ? NL80211_BAND_5GHZ :
					  NL80211_BAND_6GHZ;
	radio->width_mhz = channel_width_mhz(u32(width));
	radio->channel_has_ht = u32(width) != NL80211_CHAN_WIDTH_20_NOHT && radio->width_mhz >= 20;
	nla_memcpy(&radio->mac, attributes[NL80211_ATTR_MAC], sizeof(struct mac));
}

static void read_he(struct nlattr *by_type, struct radio *radio)
{
	struct nlattr *entry;
	int left;

	nla_for_each_nested(entry, by_type, left) {
		struct nlattr *set = member(entry, NL80211_BAND_IFTYPE_ATTR_HE_CAP_MCS_SET);

		if (set && member(member(entry, NL80211_BAND_IFTYPE_ATTR_IFTYPES), (int)radio->type)) {
			radio->capabilities.has_he = true;
			radio->capabilities.he_mcs_map = le16toh(VALUE(uint16_t, set));
		}
	}
}

/* A split dump spreads a band over several replies. */
void attributes_read_wiphy(struct nlattr **attributes, void *context)
{
	struct radio *radio = context;
	struct capabilities *own = &radio->capabilities;
	struct nlattr *band = member(attributes[NL80211_ATTR_WIPHY_BANDS], radio->band), *found, *rate;
	int left;

	if (attributes[NL80211_ATTR_WIPHY_NAME])
		nla_strlcpy(radio->phy, attributes[NL80211_ATTR_WIPHY_NAME], sizeof(radio->phy));
	if ((found = member(band, NL80211_BAND_ATTR_HT_MCS_SET))) {
		own->has_ht = true;
		own->ht_info = VALUE(uint16_t, member(band, NL80211_BAND_ATTR_HT_CAPA));
		nla_memcpy(own->ht_mcs, found, sizeof(own->ht_mcs));
	}
	if ((found = member(band, NL80211_BAND_ATTR_VHT_MCS_SET))) {
		own->has_vht = true;
		own->vht_info = u32(member(band, NL80211_BAND_ATTR_VHT_CAPA));
		own->vht_mcs_map = le16toh(VALUE(uint16_t, found));
	}
	if ((found = member(band, NL80211_BAND_ATTR_IFTYPE_DATA)))
		read_he(found, radio);
	if (!(found = member(band, NL80211_BAND_ATTR_RATES)))
		return;
	radio->rates.count = 0;
	nla_for_each_nested(rate, found, left)
		if (radio->rates.count < MAX_LEGACY_RATES)
			radio->rates.kbps[radio->rates.count++] =
				100 * u32(member(rate, NL80211_BITRATE_ATTR_RATE));
}

void attributes_read_survey(struct nlattr **attributes, void *context)
{
	struct nlattr *survey = attributes[NL80211_ATTR_SURVEY_INFO];
	struct radio *radio = context;

	if (u32(member(survey, NL80211_SURVEY_INFO_FREQUENCY)) == radio->mhz)
		radio->noise_dbm = dbm(member(survey, NL80211_SURVEY_INFO_NOISE));
}

void attributes_read_bss(struct nlattr **attributes, void *context)
{
	struct nlattr *bss = attributes[NL80211_ATTR_BSS];
	struct radio *radio = context;

	if (u32(member(bss, NL80211_BSS_STATUS)) == NL80211_BSS_STATUS_IBSS_JOINED)
		nla_memcpy(&radio->bssid, member(bss, NL80211_BSS_BSSID), sizeof(struct mac));
}

static struct rate bitname(struct nlattr *info)
{
	struct rate rate = {
		.width_mhz = member(info, NL80211_RATE_INFO_160_MHZ_WIDTH) ||
					     member(info, NL80211_RATE_INFO_80P80_MHZ_WIDTH) ? 160 :
			     member(info, NL80211_RATE_INFO_80_MHZ_WIDTH)		     ? 80 :
			     member(info, NL80211_RATE_INFO_40_MHZ_WIDTH)		     ? 40 :
											       20,
		.short_guard = member(info, NL80211_RATE_INFO_SHORT_GI),
	};
	struct nlattr *mcs;

	if ((mcs = member(info, NL80211_RATE_INFO_HE_MCS))) {
		rate.kind = RATE_HE;
		rate.streams = u8(member(info, NL80211_RATE_INFO_HE_NSS));
		rate.short_guard = false;
	} else if ((mcs = member(info, NL80211_RATE_INFO_VHT_MCS))) {
		rate.kind = RATE_VHT;
		rate.streams = u8(member(info, NL80211_RATE_INFO_VHT_NSS));
	} else if ((mcs = member(info, NL80211_RATE_INFO_MCS))) {
		rate.kind = RATE_HT;
		rate.streams = u8(mcs) / 8 + 1;
	}
	rate.mcs = rate.kind == RATE_HT ? u8(mcs) % 8 : u8(mcs);
	return rate_exists(&rate) ? rate : (struct rate){ 0 };
}

void attributes_read_station(struct nlattr **attributes, void *context)
{
	struct readings *all = context;
	struct nlattr *info = attributes[NL80211_ATTR_STA_INFO];
	struct nlattr *bitrate = member(info, NL80211_STA_INFO_TX_BITRATE);

	if (all->count == MAX_STATIONS || !attributes[NL80211_ATTR_MAC])
		return;
	struct reading *row = &all->rows[all->count++];

	*row = (struct reading){
		.signal_dbm = dbm(member(info, NL80211_STA_INFO_SIGNAL)),
		.bitrate_kbps = 100 * u32(member(bitrate, NL80211_RATE_INFO_BITRATE32)),
		.bitname = bitname(bitrate),
		.received_bitname = bitname(member(info, NL80211_STA_INFO_RX_BITRATE)),
		.connected_seconds = u32(member(info, NL80211_STA_INFO_CONNECTED_TIME)),
		.inactive_ms = u32(member(info, NL80211_STA_INFO_INACTIVE_TIME)),
		.has_packets = member(info, NL80211_STA_INFO_TX_PACKETS),
		.has_retries = member(info, NL80211_STA_INFO_TX_RETRIES),
		.has_bytes = member(info, NL80211_STA_INFO_TX_BYTES),
		.has_received_bytes = member(info, NL80211_STA_INFO_RX_BYTES),
		.packets = u32(member(info, NL80211_STA_INFO_TX_PACKETS)),
		.retries = u32(member(info, NL80211_STA_INFO_TX_RETRIES)),
		.failures = u32(member(info, NL80211_STA_INFO_TX_FAILED)),
		.bytes = u32(member(info, NL80211_STA_INFO_TX_BYTES)),
		.received_bytes = u32(member(info, NL80211_STA_INFO_RX_BYTES)),
	};
	nla_memcpy(&row->mac, attributes[NL80211_ATTR_MAC], sizeof(row->mac));
}

/* A kind of rate whose attribute is absent stays unrestricted, so both are always given. */
static void put_named_mask(struct nl_msg *message, const struct capabilities *own,
			   const struct rate_list *mask)
{
	struct nl80211_txrate_vht vht = { 0 };
	uint8_t ht[MAX_LIST_ITEMS];
	int ht_count = 0;

	for (const struct rate *rate = mask->rates; rate < mask->rates + mask->count; rate++) {
		if (rate->kind == RATE_HT)
			ht[ht_count++] = (uint8_t)(8 * (rate->streams - 1) + rate->mcs);
		else if (rate->kind == RATE_VHT)
			vht.mcs[rate->streams - 1] |= 1 << rate->mcs;
	}
	if (own->has_ht)
		nla_put(message, NL80211_TXRATE_HT, ht_count, ht);
	if (own->has_vht)
		nla_put(message, NL80211_TXRATE_VHT, sizeof(vht), &vht);
}

void attributes_put_mask(struct nl_msg *message, const struct radio *radio, const struct order *order)
{
	uint8_t half_mbps[MAX_LIST_ITEMS];

	if (!order->mask.count && !order->named_mask.count)
		return;
	struct nlattr *bands = nla_nest_start(message, NL80211_ATTR_TX_RATES);
	struct nlattr *band = nla_nest_start(message, radio->band);

	for (int i = 0; i < order->mask.count; i++)
		half_mbps[i] = (uint8_t)(order->mask.rates[i].kbps / 500);
	if (order->mask.count)
		nla_put(message, NL80211_TXRATE_LEGACY, order->mask.count, half_mbps);
	if (order->named_mask.count)
		put_named_mask(message, &radio->capabilities, &order->named_mask);
	nla_nest_end(message, band);
	nla_nest_end(message, bands);
}

void attributes_put_monitor(struct nl_msg *message, const char *name, bool cooked)
{
	nla_put_string(message, NL80211_ATTR_IFNAME, name);
	nla_put_u32(message, NL80211_ATTR_IFTYPE, NL80211_IFTYPE_MONITOR);
	nla_put_flag(message, NL80211_ATTR_SOCKET_OWNER);
	/* Without other flags, the card need not pass up other networks' frames. */
	nla_put(message, NL80211_ATTR_MNTR_FLAGS | NLA_F_NESTED, cooked ? NLA_HDRLEN : 0,
		&(struct nlattr){ NLA_HDRLEN, NL80211_MNTR_FLAG_COOK_FRAMES });
}
