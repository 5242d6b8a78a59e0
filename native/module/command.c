// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "command.h"

#define WORDS 8

static bool number(const char *word, int low, int high, int *value)
{
	struct rate digits;

	/* A legacy rate is a plain positive number. */
	*value = rate_parse(word, &digits) ? (int)digits.kbps : 0;
	return *value >= low && *value <= high;
}

static bool list(char *word, struct plan *plan, void (*add)(struct plan *, const struct rate *))
{
	struct rate rate;

	if (!strcmp(word, "0"))
		return true;
	while (word) {
		if (!rate_parse(strsep(&word, ","), &rate))
			return false;
		add(plan, &rate);
	}
	return true;
}

/* TRIES EVERY RATE FALLBACKS ADJACENTS */
static bool parse_plan(char **words, struct plan *plan)
{
	return number(words[0], 1, MAX_TRIES, &plan->tries) &&
	       number(words[1], MIN_EVERY, MAX_EVERY, &plan->every) &&
	       rate_parse(words[2], &plan->rate) && list(words[3], plan, plan_add_fallback) &&
	       list(words[4], plan, plan_add_adjacent);
}

/* TRIES RATE FALLBACK FALLBACK ADJACENT ADJACENT, as the hook of release 0.1.0 writes it. */
static bool parse_short_plan(char **words, struct plan *plan)
{
	plan->every = DEFAULT_EVERY;
	return number(words[0], 1, MAX_TRIES, &plan->tries) && rate_parse(words[1], &plan->rate) &&
	       list(words[2], plan, plan_add_fallback) && list(words[3], plan, plan_add_fallback) &&
	       list(words[4], plan, plan_add_adjacent) && list(words[5], plan, plan_add_adjacent);
}

enum command_verb command_parse(char *line, struct command *command)
{
	char *words[WORDS];
	int count = 0;

	memset(command, 0, sizeof(*command));
	while (line) {
		char *word = strsep(&line, " \t\n");

		if (*word && count == WORDS)
			return COMMAND_BAD;
		if (*word)
			words[count++] = word;
	}
	if (count != 3 && count != WORDS)
		return COMMAND_BAD;
	command->phy = words[0];
	command->mac = words[2];
	if (count == 3)
		return !strcmp(words[1], "release") ? COMMAND_RELEASE :
		       !strcmp(words[1], "count")   ? COMMAND_COUNT :
						      COMMAND_BAD;
	if (!strcmp(words[1], "plan"))
		return parse_plan(words + 3, &command->plan) ? COMMAND_PLAN : COMMAND_BAD;
	command->mac = words[1];
	return parse_short_plan(words + 2, &command->plan) ? COMMAND_PLAN : COMMAND_BAD;
}
