#include "channel.h"

uint32_t channel_slowdown(const struct radio *radio)
{
	return radio->width_mhz == 5 ? 4 : radio->width_mhz == 10 ? 2 : 1;
}

bool channel_has_legacy(const struct radio *radio, uint32_t kbps)
{
	return channel_slowdown(radio) == 1 || kbps % 3000 == 0;
}

struct capabilities channel_capabilities(const struct radio *radio, int newest_kind)
{
	struct capabilities own = radio->capabilities;

	if (!radio->channel_has_ht || newest_kind == RATE_LEGACY)
		return (struct capabilities){ 0 };
	/* An IBSS announces VHT only on channels that need it (ieee80211_ibss_build_presp). */
	own.has_vht &= newest_kind >= RATE_VHT && radio->mhz > 3000 &&
		       (!radio->is_ibss || radio->width_mhz >= 80);
	own.has_he &= newest_kind >= RATE_HE;
	return own;
}

bool channel_can_send(const struct radio *radio, const struct rate *rate)
{
	struct capabilities own = channel_capabilities(radio, LESSER(rate->kind, RATE_VHT));
	struct support support = support_of(&own, radio->width_mhz);

	for (int i = 0; i < radio->rates.count; i++)
		if (rate->kind == RATE_LEGACY && radio->rates.kbps[i] == rate->kbps)
			return channel_has_legacy(radio, rate->kbps);
	return support_covers(&support, rate);
}
