#include "kernel.h"

#include <netlink/msg.h>

#include "attributes.h"
#include "drivers.h"

#define NEST(type) for (struct nlattr *nest = nla_nest_start(reply, type); nest; nla_nest_end(reply, nest), nest = NULL)

struct stations kernel_stations;
static struct radio radio;
static struct nl_msg *reply;
static uint64_t now_ms;

static void deliver(void (*read)(struct nlattr **, void *), void *context)
{
	struct nlattr *attributes[NL80211_ATTR_MAX + 1];

	CHECK(nlmsg_parse(nlmsg_hdr(reply), 0, attributes, NL80211_ATTR_MAX, NULL) == 0);
	read(attributes, context);
	nlmsg_free(reply);
	reply = nlmsg_alloc();
}

static void put_band(const struct card *card)
{
	static const uint32_t RATES[] = { 10, 60, 90, 540 };
	const uint8_t ht_mcs[16] = { 0xFF, card->streams > 1 ? 0xFF : 0 };
	const uint8_t mcs_map[8] = { card->streams > 1 ? 0xFA : 0xFE, 0xFF };

	NEST(NL80211_BAND_ATTR_RATES)
		for (int i = card->mhz > 3000; i < 4; i++)
			NEST(i)
				nla_put_u32(reply, NL80211_BITRATE_ATTR_RATE, RATES[i]);
	if (card->streams) {
		nla_put(reply, NL80211_BAND_ATTR_HT_MCS_SET, sizeof(ht_mcs), ht_mcs);
		nla_put_u16(reply, NL80211_BAND_ATTR_HT_CAPA, 0x42);
	}
	if (card->vht) {
		nla_put(reply, NL80211_BAND_ATTR_VHT_MCS_SET, sizeof(mcs_map), mcs_map);
		nla_put_u32(reply, NL80211_BAND_ATTR_VHT_CAPA, 0x20);
	}
	if (card->he)
		NEST(NL80211_BAND_ATTR_IFTYPE_DATA)
			NEST(1) {
				NEST(NL80211_BAND_IFTYPE_ATTR_IFTYPES)
					nla_put_flag(reply, NL80211_IFTYPE_MESH_POINT);
				nla_put(reply, NL80211_BAND_IFTYPE_ATTR_HE_CAP_MCS_SET, sizeof(mcs_map), mcs_map);
			}
}

void kernel_plug(struct card card)
{
	memset(&kernel_stations, 0, sizeof(kernel_stations));
	radio = (struct radio){ .ifindex = 1 };
	reply = reply ?: nlmsg_alloc();
	driver_identify(&radio, card.driver, card.kernel_release ?: "6.1.0-59-amd64");

	nla_put_u32(reply, NL80211_ATTR_IFTYPE, card.type ?: NL80211_IFTYPE_ADHOC);
	nla_put_u32(reply, NL80211_ATTR_WIPHY_FREQ, card.mhz);
	nla_put_u32(reply, NL80211_ATTR_CHANNEL_WIDTH, card.width);
	deliver(attributes_read_interface, &radio);

	nla_put_string(reply, NL80211_ATTR_WIPHY_NAME, "phy1");
	NEST(NL80211_ATTR_WIPHY_BANDS)
		NEST(card.mhz > 3000 ? NL80211_BAND_5GHZ : NL80211_BAND_2GHZ)
			put_band(&card);
	deliver(attributes_read_wiphy, &radio);

	NEST(NL80211_ATTR_SURVEY_INFO) {
		nla_put_u32(reply, NL80211_SURVEY_INFO_FREQUENCY, card.mhz);
		if (card.noise_dbm)
			nla_put_u8(reply, NL80211_SURVEY_INFO_NOISE, card.noise_dbm);
	}
	deliver(attributes_read_survey, &radio);
}

static void put_rate(uint32_t kbps, const char *name)
{
	struct rate rate = name ? rate_named(name) : (struct rate){ 0 };

	if (kbps)
		nla_put_u32(reply, NL80211_RATE_INFO_BITRATE32, kbps / 100);
	if (rate.width_mhz > 20)
		nla_put_flag(reply, rate.width_mhz == 40 ? NL80211_RATE_INFO_40_MHZ_WIDTH :
							   NL80211_RATE_INFO_80_MHZ_WIDTH);
	if (rate.short_guard)
		nla_put_flag(reply, NL80211_RATE_INFO_SHORT_GI);
	if (rate.kind == RATE_HT) {
		nla_put_u8(reply, NL80211_RATE_INFO_MCS, 8 * (rate.streams - 1) + rate.mcs);
	} else if (rate.kind != RATE_LEGACY) {
		bool he = rate.kind == RATE_HE;

		nla_put_u8(reply, he ? NL80211_RATE_INFO_HE_MCS : NL80211_RATE_INFO_VHT_MCS, rate.mcs);
		nla_put_u8(reply, he ? NL80211_RATE_INFO_HE_NSS : NL80211_RATE_INFO_VHT_NSS, rate.streams);
	}
}

static void put_station(const struct report *report)
{
	nla_put(reply, NL80211_ATTR_MAC, 6, "\2\0\0\0\1\0");
	NEST(NL80211_ATTR_STA_INFO) {
		if (report->signal_dbm)
			nla_put_u8(reply, NL80211_STA_INFO_SIGNAL, report->signal_dbm);
		nla_put_u32(reply, NL80211_STA_INFO_INACTIVE_TIME, report->inactive_ms);
		nla_put_u32(reply, NL80211_STA_INFO_CONNECTED_TIME, report->connected_seconds);
		nla_put_u32(reply, NL80211_STA_INFO_RX_BYTES, report->received_bytes);
		nla_put_u32(reply, NL80211_STA_INFO_TX_PACKETS, report->packets);
		nla_put_u32(reply, NL80211_STA_INFO_TX_BYTES, report->packets * 1000);
		nla_put_u32(reply, NL80211_STA_INFO_TX_FAILED, report->failures);
		if (!report->no_retries)
			nla_put_u32(reply, NL80211_STA_INFO_TX_RETRIES, report->retries);
		NEST(NL80211_STA_INFO_TX_BITRATE)
			put_rate(report->bitrate_kbps, report->bitname);
		NEST(NL80211_STA_INFO_RX_BITRATE)
			put_rate(0, report->received_bitname);
	}
}

const char *kernel_round(const struct report *report, const char *module_text)
{
	static struct module_radio module;
	static char text[2 * MAX_LINE_BYTES];
	FILE *in = fmemopen((void *)module_text, strlen(module_text) + 1, "r");
	FILE *out = fmemopen(text, sizeof(text), "w");
	struct reading reading;

	now_ms += 200;
	module_read(in, radio.phy, &module);
	if (report) {
		put_station(report);
		deliver(attributes_read_station, &(struct readings){ 0, &reading });
		stations_update(&kernel_stations, &radio, &reading, module_find(&module, &reading.mac), now_ms);
	}
	report_all(&kernel_stations, &radio, &module, driver_injects(&radio, &module), out);
	stations_sweep(&kernel_stations, out);
	fclose(in);
	fclose(out);
	return text;
}
