/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* The kernel's own rate control, to which every station that is not held belongs. */
#pragma once

#include <net/mac80211.h>

/* Null where this kernel does not let it be found, or where it is not as we know it. */
const struct rate_control_ops *minstrel_find(void);
