#include "order.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "channel.h"
#include "plan.h"

#define DEFAULT_TRIES 3

bool mac_parse(const char *text, struct mac *mac)
{
	if (!text || strlen(text) != 17)
		return false;
	for (int i = 0; i < 6; i++, text += 3) {
		if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]) ||
		    (i < 5 && text[2] != ':'))
			return false;
		mac->bytes[i] = (uint8_t)strtoul(text, NULL, 16);
	}
	return true;
}

static bool number(const char *text, uint32_t min, uint32_t max, uint32_t *value)
{
	size_t digits = strspn(text, "0123456789");

	if (digits == 0 || digits > 9 || text[digits])
		return false;
	*value = (uint32_t)strtoul(text, NULL, 10);
	return *value >= min && *value <= max;
}

static bool list(char *text, struct rate_list *list)
{
	list->count = 0;
	for (char *rest, *item = strtok_r(text, ",", &rest); item; item = strtok_r(NULL, ",", &rest))
		if (list->count == MAX_LIST_ITEMS || !rate_parse(item, &list->rates[list->count++]))
			return false;
	return true;
}

static bool option(char *word, struct order *order)
{
	char *value = strchr(word, '=');

	if (!value)
		return true;
	*value++ = '\0';
	if (!strcmp(word, "rate"))
		return rate_parse(value, &order->rate);
	if (!strcmp(word, "tries"))
		return number(value, 1, MAX_TRIES, &order->tries);
	if (!strcmp(word, "every"))
		return number(value, MIN_EVERY, MAX_EVERY, &order->every);
	if (!strcmp(word, "seq"))
		return number(value, 0, 0xFFFF, &order->seqno);
	if (!strcmp(word, "count"))
		return number(value, 1, 16, &order->count);
	if (!strcmp(word, "fallback"))
		return list(value, &order->fallback);
	if (!strcmp(word, "adjacent"))
		return list(value, &order->adjacent);
	if (!strcmp(word, "mcs"))
		return list(value, &order->named_mask);
	return strcmp(word, "rates") || list(value, &order->mask);
}

enum verb order_parse(char *line, struct order *order)
{
	char *rest, *word = strtok_r(line, " \r", &rest);
	enum verb verb = !word			  ? ORDER_UNKNOWN :
			 !strcmp(word, "rate")	  ? ORDER_RATE :
			 !strcmp(word, "release") ? ORDER_RELEASE :
			 !strcmp(word, "probe")	  ? ORDER_PROBE :
			 !strcmp(word, "mask")	  ? ORDER_MASK :
						    ORDER_UNKNOWN;

	*order = (struct order){ .tries = DEFAULT_TRIES, .every = DEFAULT_EVERY, .count = 1 };
	if (verb == ORDER_UNKNOWN)
		return verb;
	if (verb != ORDER_MASK) {
		word = strtok_r(NULL, " \r", &rest);
		if (verb == ORDER_PROBE && word && !strcmp(word, "broadcast"))
			memset(&order->mac, 0xFF, sizeof(order->mac));
		else if (!mac_parse(word, &order->mac))
			return ORDER_BAD;
	}
	while ((word = strtok_r(NULL, " \r", &rest)))
		if (!option(word, order))
			return ORDER_BAD;
	return verb == ORDER_MASK || verb == ORDER_RELEASE || rate_exists(&order->rate) ? verb : ORDER_BAD;
}

static void widen_all(struct rate_list *list, const struct radio *radio)
{
	for (int i = 0; i < list->count; i++)
		list->rates[i].kbps *= channel_slowdown(radio);
}

void order_widen(struct order *order, const struct radio *radio)
{
	order->rate.kbps *= channel_slowdown(radio);
	widen_all(&order->fallback, radio);
	widen_all(&order->adjacent, radio);
	widen_all(&order->mask, radio);
}
