/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* Lets the files that need nothing of mac80211 be built into the hook and the tests as well. */
#pragma once

#ifdef __KERNEL__
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#endif

#define LESSER(a, b) ((a) < (b) ? (a) : (b))
