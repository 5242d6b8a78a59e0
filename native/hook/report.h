/* The lines that go to the daemon; see docs/hook-protocol.md. What is unknown is left out. */
#pragma once

#include "stations.h"

/* The radio's line, and one for each station that was updated since the last sweep. */
void report_all(struct stations *stations, const struct radio *radio,
		const struct module_radio *module, bool probes, FILE *out);
