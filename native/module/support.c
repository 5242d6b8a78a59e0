// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "support.h"

#define HT_40_MHZ 0x02
#define HT_SHORT_GUARD_20 0x20
#define HT_SHORT_GUARD_40 0x40
#define VHT_160_MHZ 0x0C
#define VHT_SHORT_GUARD_80 0x20
#define VHT_SHORT_GUARD_160 0x40
#define MAP_UNSUPPORTED 3

static int guard_bit(int width_mhz)
{
	return width_mhz / 20;
}

static int modulations(const struct capabilities *c, int kind, int stream)
{
	int code = (kind == RATE_HE ? c->he_mcs_map : c->vht_mcs_map) >> 2 * stream & 3;
	int count = 0;

	if (kind != RATE_HT)
		return code == MAP_UNSUPPORTED ? 0 : 8 + code * (kind == RATE_HE ? 2 : 1);
	while (stream < 4 && c->ht_mcs[stream] >> count & 1)
		count++;
	return count;
}

struct support support_of(const struct capabilities *c, int width_mhz)
{
	struct support support = { .kind = c->has_he ? RATE_HE : c->has_vht ? RATE_VHT : RATE_HT };
	int widest = c->has_vht ? (c->vht_info & VHT_160_MHZ ? 160 : 80) :
		     c->has_ht	? (c->ht_info & HT_40_MHZ ? 40 : 20) :
				  80; /* HE alone is 6 GHz. */
	int stream, most = 12;

	for (stream = 0; stream < MAX_STREAMS; stream++) {
		int count = modulations(c, support.kind, stream);

		most = LESSER(most, count);
		support.modulations[stream] = most;
	}
	if (!(c->has_ht || c->has_he) || width_mhz < 20 || !support.modulations[0])
		return (struct support){ 0 };
	support.width_mhz = LESSER(widest, width_mhz);
	if (support.kind != RATE_HE)
		support.short_guards = (c->ht_info & HT_SHORT_GUARD_20 ? guard_bit(20) : 0) |
				       (c->ht_info & HT_SHORT_GUARD_40 ? guard_bit(40) : 0) |
				       (c->vht_info & VHT_SHORT_GUARD_80 ? guard_bit(80) : 0) |
				       (c->vht_info & VHT_SHORT_GUARD_160 ? guard_bit(160) : 0);
	return support;
}

void support_limit_streams(struct support *support, int streams)
{
	for (; streams < MAX_STREAMS; streams++)
		support->modulations[streams] = 0;
}

bool support_covers(const struct support *support, const struct rate *rate)
{
	return rate->kind != RATE_LEGACY && rate->kind == support->kind && rate_exists(rate) &&
	       rate->width_mhz <= support->width_mhz &&
	       rate->mcs < support->modulations[rate->streams - 1] &&
	       (!rate->short_guard || support->short_guards & guard_bit(rate->width_mhz));
}

void support_add(struct support *support, const struct rate *rate)
{
	int stream;

	if (rate->kind == RATE_LEGACY || rate->kind < support->kind)
		return;
	if (rate->kind > support->kind)
		*support = (struct support){ .kind = rate->kind };
	if (rate->width_mhz > support->width_mhz)
		support->width_mhz = rate->width_mhz;
	if (rate->short_guard)
		support->short_guards |= guard_bit(rate->width_mhz);
	for (stream = 0; stream < rate->streams; stream++)
		if (rate->mcs >= support->modulations[stream])
			support->modulations[stream] = rate->mcs + 1;
}

int support_top_rates(const struct support *support, struct rate top[MAX_TOP_RATES])
{
	int width, streams, count = 0;

	for (width = 20; width <= support->width_mhz; width *= 2) {
		int covered = 0;

		for (streams = MAX_STREAMS; streams > 0 && count < MAX_TOP_RATES; streams--) {
			struct rate rate = { .kind = support->kind, .width_mhz = width, .streams = streams,
					     .mcs = support->modulations[streams - 1],
					     .short_guard = support->short_guards & guard_bit(width) };

			while (rate.mcs-- > covered) {
				if (rate_exists(&rate)) {
					covered = rate.mcs + 1;
					top[count++] = rate;
					break;
				}
			}
		}
	}
	return count;
}
