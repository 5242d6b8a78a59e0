#include "report.h"

#include <inttypes.h>

#include "channel.h"
#include "drivers.h"

#define MAX_SIGNAL_AGE_MS 10000
/* So many always fit in a line. The others follow in the next. */
#define MAX_NAMED_PER_LINE 32
#define FRAMES_TO_SHOW_A_BITRATE 200

/* Starts an item of a list. The key is written only if there is one. */
static void item(const char **lead, FILE *out)
{
	fputs(*lead, out);
	*lead = ",";
}

static bool lacks_bitrate(const struct stations *stations)
{
	bool busy = false;

	for (const struct station *s = stations->slots; s < stations->slots + MAX_STATIONS; s++) {
		if (s->seen && s->bitrate_proven)
			return false;
		busy |= s->seen && s->frames >= FRAMES_TO_SHOW_A_BITRATE;
	}
	return busy;
}

static void print_lacks(const struct stations *stations, const struct radio *radio,
			const struct module_radio *module, FILE *out)
{
	const struct {
		const char *name;
		bool is_lacking;
	} all[] = {
		{ "retries", radio->traits & NO_RETRIES || (radio->traits & NO_SUBFRAME_RETRIES &&
							    radio->channel_has_ht && !module->present) },
		{ "injection", !(radio->traits & KERNEL_RATES) && !module->present },
		{ "noise", !driver_noise_dbm(radio) },
		{ "bitrate", lacks_bitrate(stations) },
		{ "stations", !driver_tells_stations_apart(radio) },
	};
	const char *lead = " lacks=";

	for (size_t i = 0; i < sizeof(all) / sizeof(*all); i++) {
		if (all[i].is_lacking) {
			item(&lead, out);
			fputs(all[i].name, out);
		}
	}
}

static void print_radio(const struct stations *stations, const struct radio *radio,
			const struct module_radio *module, bool probes, FILE *out)
{
	bool steered = driver_is_steered(radio, module);

	fprintf(out, "radio control=%s probes=%s",
		!radio->ifindex ? "absent" : steered ? "station" : radio->traits & NO_MASK ? "none" : "mask",
		probes ? "yes" : "no");
	if (radio->mhz)
		fprintf(out, " mhz=%" PRIu32 " width=%d", radio->mhz, radio->width_mhz);
	if (*radio->driver)
		fprintf(out, " driver=%s", radio->driver);
	if (steered && module->slots)
		fprintf(out, " slots=%d release=yes", module->slots);
	if (radio->ifindex)
		print_lacks(stations, radio, module, out);
	fputc('\n', out);
}

static void print_signal(const struct station *s, const struct radio *radio, FILE *out)
{
	if (s->reading.signal_dbm < 0 && s->signal_age_ms <= MAX_SIGNAL_AGE_MS)
		fprintf(out, " signal=%d age=%" PRIu64, s->reading.signal_dbm, s->signal_age_ms);
	if (driver_noise_dbm(radio))
		fprintf(out, " noise=%d", driver_noise_dbm(radio));
}

static void print_rates(const struct station *s, const struct radio *radio,
			const struct module_radio *module, FILE *out)
{
	const struct rates *rates = s->row.rates.count ? &s->row.rates : &radio->rates;
	struct support support = module->present ? s->row.support : peer_support(&s->peer, radio);
	struct rate top[MAX_TOP_RATES];
	int count = support_top_rates(&support, top);
	const char *lead = " rates=";
	char text[RATE_TEXT_BYTES];

	for (int i = 0; i < rates->count; i++) {
		if (channel_has_legacy(radio, rates->kbps[i])) {
			item(&lead, out);
			fprintf(out, "%" PRIu32, rates->kbps[i] / channel_slowdown(radio));
		}
	}
	lead = " supports=";
	for (int i = 0; i < count; i++) {
		item(&lead, out);
		fputs(rate_text(&top[i], text), out);
	}
	if (count)
		fprintf(out, " peer=%s", module->present || s->peer.has_declared ? "known" : "assumed");
}

static void print_module_counts(struct station *s, const struct radio *radio, FILE *out)
{
	const char *lead = " tx=";
	char text[RATE_TEXT_BYTES];

	for (int i = 0; i < s->counted.count; i++) {
		if (s->counts[i].attempts && channel_has_legacy(radio, s->counted.kbps[i])) {
			item(&lead, out);
			fprintf(out, "%" PRIu32 ":%" PRIu64 ":%" PRIu64,
				s->counted.kbps[i] / channel_slowdown(radio), s->counts[i].attempts,
				s->counts[i].acks);
		}
	}
	lead = " mcs=";
	for (int i = 0, room = MAX_NAMED_PER_LINE; i < TALLY_NAMED_RATES && room; i++) {
		struct rate rate = tally_rate(s->row.support.kind, s->next_named);
		struct named_total *total = &s->named[s->next_named];

		s->next_named = (s->next_named + 1) % TALLY_NAMED_RATES;
		if (total->changed && rate_exists(&rate)) {
			item(&lead, out);
			fprintf(out, "%s:%" PRIu64 ":%" PRIu64 ":%" PRIu64, rate_text(&rate, text),
				total->attempts, total->acks, total->sends);
			total->changed = false;
			room--;
		}
	}
}

static uint32_t bitrate_on_air_kbps(const struct reading *reading, const struct radio *radio)
{
	uint32_t slowdown = channel_slowdown(radio);

	if (!radio->bitrates_are_narrowed)
		return reading->bitrate_kbps / slowdown;
	/* The kernel rounds 2250 up to 2300. */
	return slowdown == 4 ? reading->bitrate_kbps / 250 * 250 : reading->bitrate_kbps;
}

static bool has_true_retries(const struct station *s, const struct radio *radio)
{
	if (!s->reading.has_retries || radio->traits & NO_RETRIES ||
	    (radio->traits & NO_SUBFRAME_RETRIES && s->peer.seen.kind != RATE_LEGACY))
		return false;
	return radio->traits & TRUE_RETRIES || s->retries_proven;
}

static void print_driver_counts(const struct station *s, const struct radio *radio, FILE *out)
{
	char text[RATE_TEXT_BYTES];

	if (s->bitrate_proven && bitrate_on_air_kbps(&s->reading, radio))
		fprintf(out, " bitrate=%" PRIu32, bitrate_on_air_kbps(&s->reading, radio));
	if (s->reading.bitname.kind != RATE_LEGACY)
		fprintf(out, " bitname=%s", rate_text(&s->reading.bitname, text));
	if (s->reading.has_packets && has_true_retries(s, radio))
		fprintf(out, " total=%" PRIu64 ":%" PRIu64, s->total.attempts, s->total.acks);
	if (s->reading.has_packets)
		fprintf(out, " frames=%" PRIu64, s->frames);
	if (s->reading.has_bytes)
		fprintf(out, " bytes=%" PRIu64, s->bytes);
}

void report_all(struct stations *stations, const struct radio *radio,
		const struct module_radio *module, bool probes, FILE *out)
{
	bool steered = driver_is_steered(radio, module), apart = driver_tells_stations_apart(radio);

	print_radio(stations, radio, module, probes, out);
	for (struct station *s = stations->slots; s < stations->slots + MAX_STATIONS; s++) {
		if (!s->seen)
			continue;
		fprintf(out, "station " MAC_FORMAT, MAC_BYTES(s->reading.mac));
		if (apart)
			print_signal(s, radio, out);
		print_rates(s, radio, module, out);
		if (steered)
			print_module_counts(s, radio, out);
		if (steered && module->slots)
			fprintf(out, " held=%s", s->row.held ? "yes" : "no");
		if (apart)
			print_driver_counts(s, radio, out);
		fputc('\n', out);
	}
}
