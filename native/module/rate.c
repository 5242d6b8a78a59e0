// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "rate.h"

#define MAX_KBPS 100000000
#define HT_MCS_PER_STREAM 8

static const char *const KINDS[] = { [RATE_HT] = "HT", [RATE_VHT] = "VHT", [RATE_HE] = "HE" };

bool rate_equal(const struct rate *a, const struct rate *b)
{
	return a->kbps == b->kbps && a->kind == b->kind && a->width_mhz == b->width_mhz &&
	       a->mcs == b->mcs && a->streams == b->streams && a->short_guard == b->short_guard;
}

/* The bits of a symbol would not divide among the encoders (IEEE 802.11-2020, 21.5). */
static bool vht_forbids(const struct rate *rate)
{
	int streams = rate->streams;

	if (rate->mcs == 6)
		return rate->width_mhz == 80 && (streams == 3 || streams == 7);
	return rate->mcs == 9 && ((rate->width_mhz == 20 && streams % 3) ||
				  (rate->width_mhz == 80 && streams == 6) ||
				  (rate->width_mhz == 160 && streams == 3));
}

bool rate_exists(const struct rate *rate)
{
	int width = rate->width_mhz;

	if (rate->kind == RATE_LEGACY)
		return rate->kbps > 0 && rate->kbps <= MAX_KBPS;
	if (rate->streams < 1 || rate->streams > MAX_STREAMS ||
	    (width != 20 && width != 40 && width != 80 && width != 160))
		return false;
	if (rate->kind == RATE_HT)
		return rate->mcs < HT_MCS_PER_STREAM && rate->streams <= 4 && width <= 40;
	if (rate->kind == RATE_VHT)
		return rate->mcs <= 9 && !vht_forbids(rate);
	return rate->kind == RATE_HE && rate->mcs <= 11 && !rate->short_guard;
}

static bool take_word(const char **text, const char *word)
{
	if (strncmp(*text, word, strlen(word)))
		return false;
	*text += strlen(word);
	return true;
}

static bool take_number(const char **text, uint32_t max, uint32_t *number)
{
	const char *start = *text;

	for (*number = 0; **text >= '0' && **text <= '9' && *number <= max; ++*text)
		*number = 10 * *number + (uint32_t)(**text - '0');
	return *text > start && *number <= max;
}

bool rate_parse(const char *text, struct rate *rate)
{
	uint32_t width, mcs, streams;
	int kind = RATE_HE;

	*rate = (struct rate){ 0 };
	while (kind > RATE_LEGACY && !take_word(&text, KINDS[kind]))
		kind--;
	if (kind == RATE_LEGACY)
		return take_number(&text, MAX_KBPS, &rate->kbps) && !*text && rate_exists(rate);
	if (!take_number(&text, 160, &width) || !take_word(&text, "-MCS") ||
	    !take_number(&text, 31, &mcs))
		return false;
	if (kind == RATE_HT) {
		streams = mcs / HT_MCS_PER_STREAM + 1;
		mcs %= HT_MCS_PER_STREAM;
	} else if (!take_word(&text, "x") || !take_number(&text, MAX_STREAMS, &streams)) {
		return false;
	}
	*rate = (struct rate){ .kind = kind, .width_mhz = width, .mcs = mcs, .streams = streams,
			       .short_guard = take_word(&text, "-SGI") };
	return !*text && rate_exists(rate);
}

const char *rate_text(const struct rate *rate, char text[RATE_TEXT_BYTES])
{
	const char *guard = rate->short_guard ? "-SGI" : "";

	if (rate->kind == RATE_LEGACY)
		snprintf(text, RATE_TEXT_BYTES, "%u", rate->kbps);
	else if (rate->kind == RATE_HT)
		snprintf(text, RATE_TEXT_BYTES, "HT%d-MCS%d%s", rate->width_mhz,
			 HT_MCS_PER_STREAM * (rate->streams - 1) + rate->mcs, guard);
	else
		snprintf(text, RATE_TEXT_BYTES, "%s%d-MCS%dx%d%s", KINDS[rate->kind], rate->width_mhz,
			 rate->mcs, rate->streams, guard);
	return text;
}
