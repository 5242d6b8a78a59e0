/* Sends probes through a monitor interface, and hears those of others on the radio's own. */
#pragma once

#include <stdio.h>

#include "order.h"
#include "wifi.h"

struct probes {
	int socket; /* -1 without CAP_NET_RAW. */
	int monitor_ifindex;
	uint32_t serial;
};

void probes_open(struct probes *probes, int ifindex);
void probes_close(struct probes *probes);

/* The first call adds the monitor interface. Returns 0 or a negative errno. */
int probes_send(struct probes *probes, struct wifi *wifi, const struct radio *radio,
		const struct order *order);

/* Writes a line for each broadcast probe that has arrived. */
void probes_read(struct probes *probes, const struct radio *radio, FILE *out);
