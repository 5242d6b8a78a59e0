#include "stations.h"

#include "channel.h"
#include "drivers.h"

#define BUSY_FRAMES 5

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
	s->frames += packets;
	s->bytes += (uint32_t)(now->bytes - before.bytes);
	peer_note_reading(&s->peer, now, packets >= BUSY_FRAMES);
}

/* The kernel keeps the last frame's signal for ever, and its idle time also ends with an ACK. */
static void age_signal(struct station *s, const struct reading *now, uint64_t now_ms)
{
	bool silent = now->has_received_bytes && now->received_bytes == s->reading.received_bytes;

	s->signal_age_ms = silent ? s->signal_age_ms + now_ms - s->read_ms : now->inactive_ms;
	s->read_ms = now_ms;
}

/* For a driver that knows no bitrate, the kernel gives the first of the band (sta_set_sinfo). */
static bool proves_bitrate(const struct reading *now, const struct radio *radio)
{
	uint32_t first_kbps = radio->rates.kbps[0];

	return now->bitname.kind != RATE_LEGACY ||
	       (now->bitrate_kbps > first_kbps / (radio->bitrates_are_narrowed ? channel_slowdown(radio) : 1) + 99) ||
	       (radio->traits & KERNEL_RATES && now->retries);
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

		if (slot == MAX_LEGACY_RATES)
			continue;
		if (slot == s->counted.count)
			s->counted.kbps[s->counted.count++] = now->rates.kbps[i];
		if (now->id == s->row.id && old < s->row.rates.count)
			before = s->row.counts[old];
		s->counts[slot].attempts += now->counts[i].attempts - before.attempts;
		s->counts[slot].acks += now->counts[i].acks - before.acks;
	}
}

static void add_named(struct station *s, const struct module_row *now)
{
	if (now->support.kind != s->row.support.kind)
		memset(s->named, 0, sizeof(s->named));
	for (int i = 0; i < TALLY_NAMED_RATES; i++) {
		struct named_counts before = now->id == s->row.id ? s->row.named[i] : (struct named_counts){ 0 };
		struct named_total *total = &s->named[i];

		total->attempts += (uint32_t)(now->named[i].attempts - before.attempts);
		total->acks += (uint32_t)(now->named[i].acks - before.acks);
		total->sends += (uint32_t)(now->named[i].sends - before.sends);
		total->changed |= now->named[i].sends != before.sends;
	}
}

struct station *stations_update(struct stations *all, const struct radio *radio,
				const struct reading *reading, const struct module_row *row,
				uint64_t now_ms)
{
	struct station *s = find(all, &reading->mac);

	if (!s)
		return NULL;
	if (!s->present)
		*s = (struct station){ .present = true, .reading = *reading, .read_ms = now_ms,
				       .signal_age_ms = reading->inactive_ms };
	/* It has joined again, perhaps as something else. */
	if (reading->connected_seconds < s->reading.connected_seconds) {
		s->peer = (struct peer){ 0 };
		s->listens = 0;
		s->bitrate_proven = false;
	}
	add_totals(s, reading);
	age_signal(s, reading, now_ms);
	s->retries_proven |= reading->retries > 0;
	s->bitrate_proven |= proves_bitrate(reading, radio);
	if (row) {
		add_counts(s, row);
		if (s->row.id)
			add_named(s, row);
		s->is_counted &= row->id == s->row.id;
		s->row = *row;
	}
	s->reading = *reading;
	s->seen = true;
	return s;
}

void stations_note_declaration(struct stations *all, const struct declaration *declaration)
{
	struct station *s = find(all, &declaration->mac);

	if (s && s->present) {
		s->peer.has_declared = true;
		s->peer.declared = *declaration;
	}
}

void stations_restart_named(struct stations *all)
{
	for (struct station *s = all->slots; s < all->slots + MAX_STATIONS; s++)
		if (s->present)
			memset(s->named, 0, sizeof(s->named));
}

void stations_sweep(struct stations *all, FILE *out)
{
	for (struct station *s = all->slots; s < all->slots + MAX_STATIONS; s++) {
		if (s->present && !s->seen)
			fprintf(out, "gone " MAC_FORMAT "\n", MAC_BYTES(s->reading.mac));
		/* Writing to a vacant slot would make its pages resident. */
		if (s->present) {
			s->present = s->seen;
			s->seen = false;
		}
	}
}
