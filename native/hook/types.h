/* What all parts of the hook share. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_RATES 12
#define MAX_STATIONS 256
#define MAX_LINE_BYTES 4096

struct mac {
	uint8_t bytes[6];
};

#define MAC_FORMAT "%02x:%02x:%02x:%02x:%02x:%02x"
#define MAC_BYTES(m) \
	(m).bytes[0], (m).bytes[1], (m).bytes[2], (m).bytes[3], (m).bytes[4], (m).bytes[5]

struct rates {
	int count;
	uint32_t kbps[MAX_RATES];
};

struct counts {
	uint64_t attempts, acks;
};

/* An interface, as nl80211 describes it. */
struct radio {
	int ifindex;
	char phy[64];
	struct mac mac, bssid;
	bool is_ibss, is_mesh;
	int band;
	struct rates rates;
	int noise_dbm; /* 0 if the driver reports none. */
};

/* A station, as nl80211 describes it. The counters wrap. */
struct reading {
	struct mac mac;
	int signal_dbm; /* 0 if the driver reports none. */
	uint32_t bitrate_kbps, connected_seconds;
	bool has_counters;
	uint32_t packets, retries, failures;
};
