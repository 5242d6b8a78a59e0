/* nl80211. Functions that return an int give a negative errno on failure. */
#pragma once

#include "order.h"

enum monitor_use { MONITOR_SENDS, MONITOR_HEARS };

struct wifi {
	struct nl_sock *socket;
	int family;
};

int wifi_open(struct wifi *wifi);

/* Also removes the monitor interfaces. */
void wifi_close(struct wifi *wifi);

/* Brings the description of an interface up to date. */
int wifi_describe(struct wifi *wifi, int ifindex, struct radio *radio);

/* Returns how many. */
int wifi_stations(struct wifi *wifi, int ifindex, struct reading readings[MAX_STATIONS]);

int wifi_find_bssid(struct wifi *wifi, struct radio *radio);

/* An order with no rates allows every rate again. */
int wifi_set_mask(struct wifi *wifi, const struct radio *radio, const struct order *order);

/* Brings up an interface that the kernel removes when this process ends, however it ends. */
int wifi_add_monitor(struct wifi *wifi, const struct radio *radio, enum monitor_use use, int *ifindex);

int wifi_remove_monitor(struct wifi *wifi, int ifindex);
