// SPDX-License-Identifier: MIT OR GPL-2.0-only
/*
 * A mac80211 rate control that holds no policy. It sends a station's frames by the plan that was
 * written to /proc/net/jolsrd_rc, leaves every station without one to minstrel_ht, and counts.
 */
#include <linux/module.h>

#include "control.h"
#include "minstrel.h"
#include "proc.h"

static int __init rc_init(void)
{
	const struct rate_control_ops *minstrel = minstrel_find();
	int error;

	/* mac80211 then finds no rate control of our name, and gives each radio its default. */
	if (!minstrel) {
		pr_warn("jolsrd_rc: minstrel_ht cannot be reached in this kernel, so radios keep it and jolsrd only observes\n");
		return -ENODEV;
	}
	error = proc_file_register();
	if (error)
		return error;
	error = control_register(minstrel);
	if (error)
		proc_file_unregister();
	return error;
}

static void __exit rc_exit(void)
{
	control_unregister();
	proc_file_unregister();
}

module_init(rc_init);
module_exit(rc_exit);
MODULE_DESCRIPTION("Per-neighbour transmit rates, chosen by jolsrd");
MODULE_LICENSE("Dual MIT/GPL");
