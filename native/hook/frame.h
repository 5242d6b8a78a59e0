/* The bytes of a probe. */
#pragma once

#include "order.h"

/* IEEE 802's first local experimental EtherType. */
#define PROBE_ETHERTYPE 0x88B5
#define PROBE_PAYLOAD_BYTES 1500
#define MAX_FRAME_BYTES (PROBE_PAYLOAD_BYTES + 80)

/* Writes a radiotap header and an 802.11 frame. Returns their length, or 0 if the radio lacks the rate. */
size_t frame_build(uint8_t out[MAX_FRAME_BYTES], const struct radio *radio,
		   const struct order *probe, uint32_t serial);

/* Reads the payload of a received frame. */
bool frame_parse(const uint8_t *payload, size_t length, struct rate *rate, uint32_t *seqno);
