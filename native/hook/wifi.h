/* nl80211. Functions that return an int give a negative errno on failure. */
#pragma once

#include "types.h"

struct wifi {
	struct nl_sock *socket;
	int family;
};

int wifi_open(struct wifi *wifi);

/* Also removes the monitor interface. */
void wifi_close(struct wifi *wifi);

/* Brings the description of an interface up to date. */
int wifi_describe(struct wifi *wifi, int ifindex, struct radio *radio);

/* Returns how many. */
int wifi_stations(struct wifi *wifi, int ifindex, struct reading readings[MAX_STATIONS]);

int wifi_find_bssid(struct wifi *wifi, struct radio *radio);

/* An empty mask allows every rate again. */
int wifi_set_mask(struct wifi *wifi, const struct radio *radio, const struct rates *mask);

/* Adds an interface that the kernel removes when this process ends, however it ends. */
int wifi_add_monitor(struct wifi *wifi, const struct radio *radio, const char *name);
