/* Hears the beacons of new stations. The monitor makes ath9k promiscuous, so it is up only briefly. */
#pragma once

#include "stations.h"
#include "wifi.h"

struct listener {
	int monitor_ifindex; /* 0 while it does not listen. */
	int socket;
	uint64_t stop_ms, next_start_ms;
};

/* Call at each report. Returns 0 or a negative errno. */
int listener_tend(struct listener *listener, struct wifi *wifi, const struct radio *radio,
		  struct stations *stations, uint64_t now_ms);

void listener_stop(struct listener *listener, struct wifi *wifi);
