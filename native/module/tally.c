// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "tally.h"

#define RECENT_FRAMES 16
#define MOSTLY 12

void tally_note_size(struct tally *tally, int bytes)
{
	tally->recent_sizes = tally->recent_sizes << 1 | (bytes >= DATA_BYTES);
}

/* mt76 has usually freed the frame by now, so the frames that were sent about then must tell. */
static bool is_data_sized(const struct tally *tally, int bytes)
{
	int i, large = 0;

	if (bytes != UNKNOWN_SIZE)
		return bytes >= DATA_BYTES;
	for (i = 0; i < RECENT_FRAMES; i++)
		large += tally->recent_sizes >> i & 1;
	return large >= MOSTLY;
}

int tally_index(const struct rate *rate)
{
	if (rate->kind == RATE_LEGACY || !rate_exists(rate) || rate->width_mhz > TALLY_WIDTH_MHZ ||
	    rate->streams > TALLY_STREAMS || rate->mcs > 9)
		return -1;
	return ((rate->width_mhz / 40 * 2 + rate->short_guard) * TALLY_STREAMS + rate->streams - 1) * 10 +
	       rate->mcs;
}

struct rate tally_rate(int kind, int index)
{
	int group = index / 10 / TALLY_STREAMS;

	return (struct rate){ .kind = kind, .width_mhz = 20 << group / 2, .short_guard = group % 2,
			      .streams = index / 10 % TALLY_STREAMS + 1, .mcs = index % 10 };
}

static void add_step(struct tally *tally, const struct step *step, int subframes, int acks)
{
	int i = tally_index(&step->rate);

	if (i >= 0 && tally->named && step->rate.kind == tally->kind) {
		tally->named[i].attempts += step->tries * subframes;
		tally->named[i].acks += acks;
		tally->named[i].sends += step->tries;
	}
	for (i = 0; step->rate.kbps && i < tally->legacy_rates; i++) {
		if (tally->legacy[i].kbps == step->rate.kbps) {
			tally->legacy[i].attempts += step->tries * subframes;
			tally->legacy[i].acks += acks;
		}
	}
}

void tally_add(struct tally *tally, const struct outcome *outcome)
{
	int acks = LESSER(outcome->acked_subframes, outcome->subframes);
	int i, last = outcome->used.length - 1;

	if (outcome->subframes < 1 || !is_data_sized(tally, outcome->bytes))
		return;
	/*
	 * Where the hardware falls back, the driver guesses the later rates, and rt2x00 books OFDM
	 * retries to CCK (rt2x00lib_fill_tx_status). Only the first is certain.
	 */
	for (i = 0; i <= last && (i == 0 || !outcome->hardware_falls_back); i++)
		add_step(tally, &outcome->used.steps[i], outcome->subframes, i == last ? acks : 0);
}
