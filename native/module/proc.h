/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* /proc/net/jolsrd_rc, in every network namespace; docs/radio.md has the format. */
#pragma once

int proc_file_register(void);
void proc_file_unregister(void);
