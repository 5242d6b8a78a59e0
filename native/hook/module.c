#include "module.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool parse_row(char **rest, struct module_row *row)
{
	char *word;

	*row = (struct module_row){ 0 };
	if (!mac_parse(strtok_r(NULL, " \n", rest), &row->mac) ||
	    !(word = strtok_r(NULL, " \n", rest)))
		return false;
	row->id = (uint32_t)strtoul(word, NULL, 10);
	while (row->rates.count < MAX_RATES && (word = strtok_r(NULL, " \n", rest))) {
		struct counts *counts = &row->counts[row->rates.count];

		if (sscanf(word, "%9" SCNu32 ":%19" SCNu64 ":%19" SCNu64,
			   &row->rates.kbps[row->rates.count++], &counts->attempts,
			   &counts->acks) != 3)
			return false;
	}
	return true;
}

int module_read(FILE *file, const char *phy, struct module_row rows[MAX_STATIONS])
{
	char line[MAX_LINE_BYTES], *rest;
	int count = -1;

	while (count < MAX_STATIONS && fgets(line, sizeof(line), file)) {
		const char *name = strtok_r(line, " \n", &rest);

		if (name && !strcmp(name, phy)) {
			count = count < 0 ? 0 : count;
			count += parse_row(&rest, &rows[count]);
		}
	}
	return count;
}

int module_push(const char *path, const char *phy, const struct order *order)
{
	const struct rates *fallback = &order->fallback;
	int fd = open(path, O_WRONLY | O_CLOEXEC);

	if (fd < 0)
		return -errno;
	/* The module holds two fallbacks; of more, the first and the last resort are kept. */
	int written = dprintf(fd, "%s " MAC_FORMAT " %u %u %u %u %u %u\n", phy,
			      MAC_BYTES(order->mac), order->tries, order->kbps, fallback->kbps[0],
			      fallback->count > 1 ? fallback->kbps[fallback->count - 1] : 0,
			      order->adjacent.kbps[0], order->adjacent.kbps[1]);
	int result = written < 0 ? -errno : 0;

	close(fd);
	return result;
}
