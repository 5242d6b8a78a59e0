/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* The rate control that mac80211 sees: a wrapper around minstrel_ht. */
#pragma once

#include "station.h"

extern struct list_head control_radios;
extern struct mutex control_radios_lock;

int control_register(const struct rate_control_ops *minstrel);
void control_unregister(void);
