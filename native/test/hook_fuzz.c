/*
 * libFuzzer's target. The input is read as orders, as the module's file, as a line written to the
 * module, as a probe, as a beacon and as nl80211's replies.
 */
#include <linux/nl80211.h>
#include <netlink/msg.h>
#include <stdlib.h>

#include "attributes.h"
#include "command.h"
#include "frame.h"
#include "report.h"

static struct module_radio module;
static struct stations all;

static void read_as_replies(const uint8_t *data, size_t size, struct radio *radio)
{
	struct nlattr *attributes[NL80211_ATTR_MAX + 1];
	struct reading reading;
	struct readings readings = { 0, &reading };

	if (nla_parse(attributes, NL80211_ATTR_MAX, (struct nlattr *)data, (int)size, NULL) < 0)
		return;
	attributes_read_interface(attributes, radio);
	attributes_read_wiphy(attributes, radio);
	attributes_read_survey(attributes, radio);
	attributes_read_station(attributes, &readings);
	if (readings.count)
		stations_update(&all, radio, &reading, NULL, size);
}

static void read_as_stations(const uint8_t *data, size_t size, struct radio radio)
{
	static char printed[MAX_LINE_BYTES];
	FILE *in = fmemopen((void *)data, size, "r"), *out = fmemopen(printed, sizeof(printed), "w");
	struct declaration declaration;

	module_read(in, "phy0", &module);
	for (int i = 0; i < module.count; i++)
		stations_update(&all, &radio, &(struct reading){ .mac = module.rows[i].mac }, &module.rows[i], size);
	if (peer_parse_beacon(data, size, &declaration)) {
		stations_update(&all, &radio, &(struct reading){ .mac = declaration.mac }, NULL, size);
		stations_note_declaration(&all, &declaration);
	}
	read_as_replies(data, size, &radio);
	report_all(&all, &radio, &module, true, out);
	stations_sweep(&all, out);
	fclose(in);
	fclose(out);
}

static void read_as_order(char *line, const struct radio *radio)
{
	uint8_t frame[MAX_FRAME_BYTES];
	struct order order;
	enum verb verb = order_parse(line, &order);

	order_widen(&order, radio);
	if (verb == ORDER_PROBE) {
		frame_build(frame, radio, &order, 0);
	} else if (verb == ORDER_RATE) {
		module_push("/dev/null", "phy0", &module, &order);
	} else if (verb == ORDER_MASK) {
		struct nl_msg *message = nlmsg_alloc();

		attributes_put_mask(message, radio, &order);
		nlmsg_free(message);
	}
}

static void read_as_command(char *line, int slots)
{
	struct command command;

	if (command_parse(line, &command) == COMMAND_PLAN) {
		plan_chain(&command.plan, slots, 0);
		plan_sample(&command.plan, &(struct sampler){ .credit = MAX_EVERY }, 1000);
	}
	free(line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct radio radio = {
		.is_mesh = size % 2, .mhz = 5180, .width_mhz = size % 3 ? 80 : 5, .channel_has_ht = size % 3,
		.rates = { 1, { 6000 } },
		.capabilities = { .has_ht = true, .ht_info = 0x62, .ht_mcs = { 0xFF }, .has_vht = true },
	};
	char *text = strndup((const char *)data, size), *rest;
	struct rate rate;
	uint32_t seqno;

	if (size)
		read_as_stations(data, size, radio);
	for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
		read_as_command(strdup(line), size % 9);
		read_as_order(line, &radio);
	}
	frame_parse(data, size, &rate, &seqno);
	free(text);
	return 0;
}
