#include "frame.h"

#include <string.h>

#define RATE_UNIT_KBPS 500

static const uint8_t MAGIC[] = { 'j', 'o', 'l', 's', 'r', 1 };

#define PUT(...) \
	(at = mempcpy(at, (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ })))

size_t frame_build(uint8_t out[MAX_FRAME_BYTES], const struct radio *radio,
		   const struct order *probe, uint32_t serial)
{
	bool to_all = probe->mac.bytes[0] & 1;
	uint32_t units = probe->kbps / RATE_UNIT_KBPS;
	uint8_t *at = out;

	if (probe->kbps % RATE_UNIT_KBPS || units > 0x7F)
		return 0;
	memset(out, 0, MAX_FRAME_BYTES);
	/* Radiotap, with the rate alone: the frame then gets one attempt. */
	PUT(0, 0, 9, 0, 1 << 2, 0, 0, 0, units);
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
	PUT(units, probe->seqno >> 8, probe->seqno);
	return length;
}

bool frame_parse(const uint8_t *payload, size_t length, uint32_t *kbps, uint32_t *seqno)
{
	if (length < sizeof(MAGIC) + 3 || memcmp(payload, MAGIC, sizeof(MAGIC)))
		return false;
	payload += sizeof(MAGIC);
	*kbps = payload[0] * RATE_UNIT_KBPS;
	*seqno = (uint32_t)payload[1] << 8 | payload[2];
	return *kbps != 0;
}
