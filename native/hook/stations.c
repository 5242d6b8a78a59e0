#include "stations.h"

#include <inttypes.h>
#include <string.h>

static struct station *find(struct stations *all, const struct mac *mac)
{
	struct station *vacant = NULL;

	for (struct station *s = all->slots; s < all->slots + MAX_STATIONS; s++) {
		if (s->present && !memcmp(&s->reading.mac, mac, sizeof(*mac)))
			return s;
		if (!s->present && !vacant)
			vacant = s;
	}
	return vacant;
}

static void add_totals(struct station *s, const struct reading *now)
{
	struct reading before = s->reading;

	/* A wrap moves a counter a little forward; a reset seems to move it far. */
	if (now->connected_seconds < before.connected_seconds ||
	    now->packets - before.packets > INT32_MAX || now->retries - before.retries > INT32_MAX ||
	    now->failures - before.failures > INT32_MAX)
		before = (struct reading){ 0 };
	uint32_t packets = now->packets - before.packets;
	uint32_t failures = now->failures - before.failures;

	s->total.attempts += (uint64_t)packets + (uint32_t)(now->retries - before.retries);
	s->total.acks += packets > failures ? packets - failures : 0;
}

static int index_of(const struct rates *rates, uint32_t kbps)
{
	int i = 0;

	while (i < rates->count && rates->kbps[i] != kbps)
		i++;
	return i;
}

static void add_counts(struct station *s, const struct module_row *now)
{
	for (int i = 0; i < now->rates.count; i++) {
		int old = index_of(&s->row.rates, now->rates.kbps[i]);
		int slot = index_of(&s->counted, now->rates.kbps[i]);
		struct counts before = { 0 };

		if (slot == MAX_RATES)
			continue;
		if (slot == s->counted.count)
			s->counted.kbps[s->counted.count++] = now->rates.kbps[i];
		if (now->id == s->row.id && old < s->row.rates.count)
			before = s->row.counts[old];
		s->counts[slot].attempts += now->counts[i].attempts - before.attempts;
		s->counts[slot].acks += now->counts[i].acks - before.acks;
	}
	s->row = *now;
}

struct station *stations_update(struct stations *all, const struct reading *reading,
				const struct module_row *row)
{
	struct station *s = find(all, &reading->mac);

	if (!s)
		return NULL;
	if (!s->present)
		*s = (struct station){ .present = true, .reading = *reading };
	add_totals(s, reading);
	if (row)
		add_counts(s, row);
	s->reading = *reading;
	s->seen = true;
	return s;
}

void stations_sweep(struct stations *all, FILE *out)
{
	for (struct station *s = all->slots; s < all->slots + MAX_STATIONS; s++) {
		if (s->present && !s->seen)
			fprintf(out, "gone " MAC_FORMAT "\n", MAC_BYTES(s->reading.mac));
		s->present = s->seen;
		s->seen = false;
	}
}

void station_print(const struct station *s, const struct radio *radio, FILE *out)
{
	const struct rates *rates = s->row.rates.count ? &s->row.rates : &radio->rates;
	const char *separator = " tx=";

	fprintf(out, "station " MAC_FORMAT, MAC_BYTES(s->reading.mac));
	if (s->reading.signal_dbm < 0)
		fprintf(out, " signal=%d", s->reading.signal_dbm);
	if (radio->noise_dbm < 0)
		fprintf(out, " noise=%d", radio->noise_dbm);
	for (int i = 0; i < rates->count; i++)
		fprintf(out, "%s%" PRIu32, i ? "," : " rates=", rates->kbps[i]);
	for (int i = 0; i < s->counted.count; i++) {
		if (s->counts[i].attempts) {
			fprintf(out, "%s%" PRIu32 ":%" PRIu64 ":%" PRIu64, separator,
				s->counted.kbps[i], s->counts[i].attempts, s->counts[i].acks);
			separator = ",";
		}
	}
	if (s->reading.bitrate_kbps)
		fprintf(out, " bitrate=%" PRIu32, s->reading.bitrate_kbps);
	if (s->reading.has_counters)
		fprintf(out, " total=%" PRIu64 ":%" PRIu64, s->total.attempts, s->total.acks);
	fputc('\n', out);
}
