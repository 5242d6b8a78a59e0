/* What all parts of the hook share. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support.h"

#define MAX_STATIONS 256
#define MAX_LINE_BYTES 4096

struct mac {
	uint8_t bytes[6];
};

#define MAC_FORMAT "%02x:%02x:%02x:%02x:%02x:%02x"
#define MAC_BYTES(m) \
	(m).bytes[0], (m).bytes[1], (m).bytes[2], (m).bytes[3], (m).bytes[4], (m).bytes[5]

/* Legacy rates. Inside the hook they always have the speeds of a 20 MHz channel. */
struct rates {
	int count;
	uint32_t kbps[MAX_LEGACY_RATES];
};

struct counts {
	uint64_t attempts, acks;
};

/* An interface, as the kernel describes it. */
struct radio {
	int ifindex;
	char phy[64], driver[32];
	unsigned traits; /* See drivers.h. */
	struct mac mac, bssid;
	uint32_t type; /* NL80211_IFTYPE_... */
	bool is_ibss, is_mesh;
	uint32_t mhz;
	int band, width_mhz;
	bool channel_has_ht;
	bool bitrates_are_narrowed; /* Whether the kernel slows a station's bitrate for 5 and 10 MHz. */
	struct rates rates;
	struct capabilities capabilities;
	int noise_dbm; /* 0 if the driver reports none. */
};

/* A station, as nl80211 describes it. The counters wrap. */
struct reading {
	struct mac mac;
	int signal_dbm; /* 0 if the driver reports none. */
	uint32_t bitrate_kbps, connected_seconds, inactive_ms;
	struct rate bitname, received_bitname; /* Of the legacy kind if they have no name. */
	bool has_packets, has_retries, has_bytes, has_received_bytes;
	uint32_t packets, retries, failures, bytes, received_bytes;
};
