/* The contents of nl80211's messages. Each reader takes a reply's attributes, indexed by type. */
#pragma once

#include <netlink/attr.h>

#include "order.h"

struct readings {
	int count;
	struct reading *rows; /* MAX_STATIONS of them. */
};

/* These fill in a struct radio. The interface comes first, since it names the band. */
void attributes_read_interface(struct nlattr **attributes, void *radio);
void attributes_read_wiphy(struct nlattr **attributes, void *radio);
void attributes_read_survey(struct nlattr **attributes, void *radio);
void attributes_read_bss(struct nlattr **attributes, void *radio);

/* Appends to a struct readings. */
void attributes_read_station(struct nlattr **attributes, void *readings);

void attributes_put_mask(struct nl_msg *message, const struct radio *radio, const struct order *order);
void attributes_put_monitor(struct nl_msg *message, const char *name, bool cooked);
