/* A made-up kernel: writes nl80211's replies for a card, and has the hook report on them. */
#pragma once

#include <linux/nl80211.h>

#include "check.h"
#include "report.h"

struct card {
	const char *driver, *kernel_release;
	int type, mhz, width; /* nl80211's codes for the first and the last. */
	int streams; /* 0 for a card without HT. */
	bool vht, he;
	int noise_dbm;
};

/* Zero leaves a signal or rate out. */
struct report {
	int signal_dbm, inactive_ms, connected_seconds;
	uint32_t bitrate_kbps;
	const char *bitname, *received_bitname;
	uint32_t packets, retries, failures, received_bytes;
	bool no_retries;
};

extern struct stations kernel_stations;

/* Starts a hook on it. */
void kernel_plug(struct card card);

/* 200 ms later: what the hook says, with the one station absent if its report is null. */
const char *kernel_round(const struct report *report, const char *module_text);
