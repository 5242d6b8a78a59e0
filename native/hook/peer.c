#include "peer.h"

#include "channel.h"

#define BEACON 0x80
#define BEACON_FIXED_BYTES 36
#define SENDER_OFFSET 10
#define FCS_BYTES 4
/* Five seconds of traffic, in which any rate control finds the best that a good link has. */
#define ENOUGH_REPORTS 25

enum { HT_CAPABILITIES = 45, HT_OPERATION = 61, VHT_CAPABILITIES = 191, VHT_OPERATION = 192 };

static uint16_t le16(const uint8_t *at)
{
	return (uint16_t)(at[0] | at[1] << 8);
}

static void read_element(int id, const uint8_t *body, int length, struct declaration *out)
{
	struct capabilities *c = &out->capabilities;

	if (id == HT_CAPABILITIES && length >= 26) {
		c->has_ht = true;
		c->ht_info = le16(body);
		memcpy(c->ht_mcs, body + 3, sizeof(c->ht_mcs));
	} else if (id == HT_OPERATION && length >= 22 && body[1] & 3 && out->width_mhz < 40) {
		out->width_mhz = 40;
	} else if (id == VHT_CAPABILITIES && length >= 12) {
		c->has_vht = true;
		c->vht_info = le16(body);
		c->vht_mcs_map = le16(body + 4);
	} else if (id == VHT_OPERATION && length >= 5 && body[0]) {
		out->width_mhz = body[0] > 1 || body[2] ? 160 : 80;
	}
}

bool peer_parse_beacon(const uint8_t *frame, size_t length, struct declaration *out)
{
	size_t start = length < 4 ? length : le16(frame + 2), at = start + BEACON_FIXED_BYTES;

	if (at > length || frame[start] != BEACON)
		return false;
	*out = (struct declaration){ .width_mhz = 20 };
	memcpy(&out->mac, frame + start + SENDER_OFFSET, sizeof(out->mac));
	for (; at + 2 <= length && at + 2 + frame[at + 1] <= length; at += 2 + frame[at + 1])
		read_element(frame[at], frame + at + 2, frame[at + 1], out);
	/* Some drivers leave the checksum on, which is too short to pass for one of our elements. */
	return length - at <= FCS_BYTES;
}

void peer_note_reading(struct peer *peer, const struct reading *reading, bool busy)
{
	bool ofdm = reading->bitname.kind == RATE_LEGACY && reading->bitrate_kbps > 6000 &&
		    reading->bitrate_kbps <= 54000 && reading->bitrate_kbps % 3000 == 0;

	support_add(&peer->seen, &reading->bitname);
	support_add(&peer->seen, &reading->received_bitname);
	peer->busy_reports = LESSER(peer->busy_reports + busy, ENOUGH_REPORTS);
	peer->busy_ofdm_reports = LESSER(peer->busy_ofdm_reports + (busy && ofdm), ENOUGH_REPORTS);
}

static struct support declared_support(const struct declaration *declared, const struct radio *radio)
{
	struct capabilities theirs = declared->capabilities;
	struct capabilities ours = channel_capabilities(radio, theirs.has_vht ? RATE_VHT : RATE_HT);

	theirs.has_vht = ours.has_vht;
	struct support both = support_of(&ours, LESSER(radio->width_mhz, declared->width_mhz));
	struct support limit = support_of(&theirs, both.width_mhz);

	if (!limit.kind)
		return limit;
	both.width_mhz = limit.width_mhz;
	both.short_guards &= limit.short_guards;
	for (int i = 0; i < MAX_STREAMS; i++)
		both.modulations[i] = LESSER(both.modulations[i], limit.modulations[i]);
	return both;
}

/* A station is taken to be like our own radio, until its traffic shows that it is less. */
static struct support assumed_support(const struct peer *peer, const struct radio *radio)
{
	const struct support *seen = &peer->seen;
	int kind = seen->kind ?: peer->busy_ofdm_reports == ENOUGH_REPORTS ? RATE_LEGACY : RATE_HE;
	struct capabilities own = channel_capabilities(radio, kind);
	/* At MCS 7, a rate control would have gone on to more width or streams if there were any. */
	bool topped_out = peer->busy_reports == ENOUGH_REPORTS && seen->modulations[0] > 7;
	struct support support =
		support_of(&own, topped_out ? LESSER(seen->width_mhz, radio->width_mhz) : radio->width_mhz);

	if (topped_out)
		support_limit_streams(&support, (int)strnlen((const char *)seen->modulations, MAX_STREAMS));
	return support.kind < seen->kind ? *seen : support;
}

struct support peer_support(const struct peer *peer, const struct radio *radio)
{
	return peer->has_declared ? declared_support(&peer->declared, radio) : assumed_support(peer, radio);
}
