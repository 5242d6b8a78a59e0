/* What each driver can be trusted with, as read from the source of Linux 6.1. */
#pragma once

#include "module.h"

enum trait {
	/* mac80211 picks its rates, so it sends at an injected one and knows which it used. */
	KERNEL_RATES = 1 << 0,
	/* Without either of these two, retries are believed once one has been seen. */
	TRUE_RETRIES = 1 << 1,
	NO_RETRIES = 1 << 2,
	/* An aggregate adds its retries once, and lost subframes add none. */
	NO_SUBFRAME_RETRIES = 1 << 3,
	/* A frame whose fate is unknown counts as delivered. */
	FALSE_ACKS = 1 << 4,
	/* The signal is the SNR added to a constant, whatever the survey says. */
	FIXED_FLOOR = 1 << 5,
	/* In an IBSS every station shows the figures of the whole interface. */
	SHARED_IN_IBSS = 1 << 6,
	NO_MASK = 1 << 7,
};

/* Sets the radio's driver and all that follows from its name and the kernel's release. */
void driver_identify(struct radio *radio, const char *name, const char *kernel_release);

bool driver_is_steered(const struct radio *radio, const struct module_radio *module);
bool driver_injects(const struct radio *radio, const struct module_radio *module);
bool driver_tells_stations_apart(const struct radio *radio);

/* The floor that its signal stands on, or 0 if unknown. */
int driver_noise_dbm(const struct radio *radio);
