#include "module.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#define LIST_BYTES (MAX_ADJACENT * RATE_TEXT_BYTES)

static char *next_word(char **rest)
{
	return strtok_r(NULL, " \n", rest);
}

static bool parse_legacy(const char *mac, char **rest, struct module_row *row)
{
	char *word;

	*row = (struct module_row){ 0 };
	if (!mac_parse(mac, &row->mac) || !(word = next_word(rest)))
		return false;
	row->id = (uint32_t)strtoul(word, NULL, 10);
	while (row->rates.count < MAX_LEGACY_RATES && (word = next_word(rest))) {
		struct counts *counts = &row->counts[row->rates.count];

		if (sscanf(word, "%9" SCNu32 ":%19" SCNu64 ":%19" SCNu64,
			   &row->rates.kbps[row->rates.count++], &counts->attempts,
			   &counts->acks) != 3)
			return false;
	}
	return true;
}

static void parse_named(char **rest, struct module_row *row)
{
	for (char *numbers; (numbers = next_word(rest));) {
		struct named_counts counts;
		struct rate rate;

		if (!rate_parse(strsep(&numbers, ":"), &rate))
			continue;
		if (!numbers)
			support_add(&row->support, &rate);
		else if (tally_index(&rate) >= 0 &&
			 sscanf(numbers, "%10" SCNu32 ":%10" SCNu32 ":%10" SCNu32, &counts.attempts,
				&counts.acks, &counts.sends) == 3)
			row->named[tally_index(&rate)] = counts;
	}
}

void module_read(FILE *file, const char *phy, struct module_radio *module)
{
	struct module_row *last = NULL;
	char *line = NULL, *rest, *word;
	size_t size = 0;

	module->present = false;
	module->slots = module->count = 0;
	while (getline(&line, &size, file) > 0) {
		if (!(word = strtok_r(line, " \n", &rest)) || strcmp(word, phy))
			continue;
		module->present = true;
		if (!(word = next_word(&rest)))
			continue;
		if (!strcmp(word, "slots")) {
			word = next_word(&rest);
			module->slots = word && *word >= '1' && *word <= '4' ? *word - '0' : 0;
		} else if (strcmp(word, "held") && strcmp(word, "free")) {
			last = &module->rows[module->count];
			if (module->count < MAX_STATIONS && parse_legacy(word, &rest, last))
				module->count++;
			else
				last = NULL;
		} else if (last) {
			last->held = !strcmp(word, "held");
			parse_named(&rest, last);
		}
	}
	free(line);
}

const struct module_row *module_find(const struct module_radio *module, const struct mac *mac)
{
	for (int i = 0; module->present && i < module->count; i++)
		if (!memcmp(&module->rows[i].mac, mac, sizeof(*mac)))
			return &module->rows[i];
	return NULL;
}

static int write_line(const char *path, const char *line)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int error = fd < 0 || write(fd, line, strlen(line)) < 0 ? -errno : 0;

	if (fd >= 0)
		close(fd);
	return error;
}

static const char *list_text(const struct rate *rates, int count, char out[LIST_BYTES])
{
	char text[RATE_TEXT_BYTES], *at = out;

	for (int i = 0; i < count; i++)
		at += sprintf(at, "%s%s", i ? "," : "", rate_text(&rates[i], text));
	return count ? out : "0";
}

int module_push(const char *path, const char *phy, const struct module_radio *module,
		const struct order *order)
{
	char line[512], rate[RATE_TEXT_BYTES], fallback[LIST_BYTES], adjacent[LIST_BYTES];
	struct plan plan = { .rate = order->rate };

	for (int i = 0; i < order->fallback.count; i++)
		plan_add_fallback(&plan, &order->fallback.rates[i]);
	for (int i = 0; i < order->adjacent.count; i++)
		plan_add_adjacent(&plan, &order->adjacent.rates[i]);
	if (module->slots)
		snprintf(line, sizeof(line), "%s plan " MAC_FORMAT " %u %u %s %s %s\n", phy,
			 MAC_BYTES(order->mac), order->tries, order->every, rate_text(&plan.rate, rate),
			 list_text(plan.fallback, plan.fallbacks, fallback),
			 list_text(plan.adjacent, plan.adjacents, adjacent));
	else
		snprintf(line, sizeof(line), "%s " MAC_FORMAT " %u %u %u %u %u %u\n", phy,
			 MAC_BYTES(order->mac), order->tries, plan.rate.kbps, plan.fallback[0].kbps,
			 plan.fallbacks > 1 ? plan.fallback[plan.fallbacks - 1].kbps : 0,
			 plan.adjacent[0].kbps, plan.adjacent[1].kbps);
	return write_line(path, line);
}

int module_tell(const char *path, const char *phy, const char *verb, const struct mac *mac)
{
	char line[128];

	snprintf(line, sizeof(line), "%s %s " MAC_FORMAT "\n", phy, verb, MAC_BYTES(*mac));
	return write_line(path, line);
}
