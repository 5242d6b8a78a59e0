#include "frame.h"

#include <string.h>

#include "channel.h"

#define RATE_UNIT_KBPS 500

enum { LEGACY_VERSION = 1, NAMED_VERSION };

static const uint8_t MAGIC[] = { 'j', 'o', 'l', 's', 'r' };

#define PUT(...) \
	(at = mempcpy(at, (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ })))

/* With a rate and no retry count, the frame gets one attempt. */
static uint8_t *put_radiotap(uint8_t *at, const struct rate *rate)
{
	enum { HAS_FLAGS = 1 << 1, HAS_RATE = 1 << 2, HAS_MCS = 1 << 3, HAS_VHT = 1 << 5 };
	/* Without this flag mac80211 sends an injected frame in the clear. */
	enum { ENCRYPT = 0x04, SHORT_GUARD = 0x04, MCS_KNOWN = 0x07, VHT_KNOWN = 0x44 };
	int guard = rate->short_guard ? SHORT_GUARD : 0, width = rate->width_mhz;

	if (rate->kind == RATE_LEGACY)
		PUT(0, 0, 10, 0, HAS_FLAGS | HAS_RATE, 0, 0, 0, ENCRYPT, rate->kbps / RATE_UNIT_KBPS);
	else if (rate->kind == RATE_HT)
		PUT(0, 0, 12, 0, HAS_FLAGS, 0, HAS_MCS, 0, ENCRYPT, MCS_KNOWN, guard | (width == 40),
		    8 * (rate->streams - 1) + rate->mcs);
	else
		PUT(0, 0, 22, 0, HAS_FLAGS, 0, HAS_VHT, 0, ENCRYPT, 0, VHT_KNOWN, 0, guard,
		    width == 160 ? 11 : width == 80 ? 4 : width == 40, rate->mcs << 4 | rate->streams,
		    0, 0, 0, 0, 0, 0, 0);
	return at;
}

size_t frame_build(uint8_t out[MAX_FRAME_BYTES], const struct radio *radio,
		   const struct order *probe, uint32_t serial)
{
	const struct rate *rate = &probe->rate;
	bool to_all = probe->mac.bytes[0] & 1;

	/* The kernel would silently send it at its slowest rate, and the receiver believe ours. */
	if (!channel_can_send(radio, rate))
		return 0;
	memset(out, 0, MAX_FRAME_BYTES);
	uint8_t *at = put_radiotap(out, rate);

	if (!radio->is_mesh) {
		PUT(0x08, 0, 0, 0, MAC_BYTES(probe->mac), MAC_BYTES(radio->mac),
		    MAC_BYTES(radio->bssid), 0, 0);
	} else {
		PUT(0x88, to_all ? 2 : 3, 0, 0, MAC_BYTES(probe->mac), MAC_BYTES(radio->mac));
		if (to_all)
			PUT(MAC_BYTES(radio->mac), 0, 0);
		else
			PUT(MAC_BYTES(probe->mac), 0, 0, MAC_BYTES(radio->mac));
		/* QoS and mesh control with TTL 1. The top bit keeps clear of the kernel's numbers. */
		PUT(0, 1, 0, 1, serial, serial >> 8, serial >> 16, 0x80);
	}
	PUT(0xAA, 0xAA, 3, 0, 0, 0, PROBE_ETHERTYPE >> 8, PROBE_ETHERTYPE & 0xFF);
	size_t length = (size_t)(at - out) + PROBE_PAYLOAD_BYTES;

	at = mempcpy(at, MAGIC, sizeof(MAGIC));
	if (rate->kind == RATE_LEGACY)
		PUT(LEGACY_VERSION, rate->kbps / RATE_UNIT_KBPS);
	else
		PUT(NAMED_VERSION, rate->kind, rate->width_mhz, rate->mcs, rate->streams,
		    rate->short_guard);
	PUT(probe->seqno >> 8, probe->seqno);
	return length;
}

bool frame_parse(const uint8_t *payload, size_t length, struct rate *rate, uint32_t *seqno)
{
	if (length < sizeof(MAGIC) + 4 || memcmp(payload, MAGIC, sizeof(MAGIC)))
		return false;
	const uint8_t *at = payload + sizeof(MAGIC);

	if (at[0] == LEGACY_VERSION) {
		*rate = (struct rate){ .kbps = at[1] * RATE_UNIT_KBPS };
		at += 2;
	} else if (at[0] == NAMED_VERSION && length >= sizeof(MAGIC) + 8) {
		*rate = (struct rate){ .kind = at[1], .width_mhz = at[2], .mcs = at[3],
				       .streams = at[4], .short_guard = at[5] };
		at += 6;
	} else {
		return false;
	}
	*seqno = (uint32_t)at[0] << 8 | at[1];
	return rate_exists(rate);
}
