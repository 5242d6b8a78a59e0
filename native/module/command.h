/* SPDX-License-Identifier: MIT OR GPL-2.0-only */
/* A line that was written to /proc/net/jolsrd_rc; docs/radio.md has the format. */
#pragma once

#include "plan.h"

enum command_verb { COMMAND_BAD, COMMAND_PLAN, COMMAND_RELEASE, COMMAND_COUNT };

struct command {
	const char *phy, *mac;
	struct plan plan;
};

/* Cuts the line up, and points into it. */
enum command_verb command_parse(char *line, struct command *command);
