#include "air.h"

#include <math.h>
#include <stdlib.h>

#define ROWS 256
#define MCS_COLUMNS 10
#define STREAM_SEPARATION_DB 1
#define SHORT_GUARD_DB 0.5
#define MAX_AGGREGATE_US 4000
#define SUBFRAME_EXTRA_BYTES 10
#define ACK_BYTES 14
#define BLOCK_ACK_BYTES 32

struct table {
	int rows;
	double cells[ROWS][1 + MAX_LEGACY_RATES];
};

static const uint32_t COLUMN_KBPS[MAX_LEGACY_RATES] = { 1000,  2000,  5500,  6000,  9000,  11000,
							12000, 18000, 24000, 36000, 48000, 54000 };
static const double BITS_PER_CARRIER[MCS_COLUMNS] = { 0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 20.0 / 3 };

static struct table legacy_table, mcs_table;

static bool read_table(const char *path, struct table *table, int columns)
{
	FILE *file = fopen(path, "r");
	char line[512];

	while (file && table->rows < ROWS && fgets(line, sizeof(line), file)) {
		char *at = line;

		for (int i = 0; i <= columns; i++)
			table->cells[table->rows][i] = strtod(at, &at);
		table->rows += at != line;
	}
	if (file)
		fclose(file);
	return table->rows >= 2;
}

bool air_read_tables(const char *legacy_path, const char *mcs_path)
{
	return read_table(legacy_path, &legacy_table, MAX_LEGACY_RATES) &&
	       read_table(mcs_path, &mcs_table, MCS_COLUMNS);
}

double air_mbps(const struct rate *rate)
{
	int carriers = rate->width_mhz == 20 ? 52 : rate->width_mhz == 40 ? 108 : 234;

	if (rate->kind == RATE_LEGACY)
		return rate->kbps / 1000.0;
	return carriers * BITS_PER_CARRIER[rate->mcs] * rate->streams / (rate->short_guard ? 3.6 : 4);
}

static double look_up(const struct table *table, int column, double db)
{
	int row = 1;

	db = fmin(fmax(db, table->cells[0][0]), table->cells[table->rows - 1][0]);
	while (table->cells[row][0] < db)
		row++;
	const double *low = table->cells[row - 1], *high = table->cells[row];

	return low[column] + (high[column] - low[column]) * (db - low[0]) / (high[0] - low[0]);
}

double air_delivery(const struct rate *rate, int bytes, double snr_db)
{
	int column = 0;

	if (rate->kind != RATE_LEGACY) {
		/* The power is spread over the width, and shared among the streams. */
		snr_db -= 10 * log10(rate->width_mhz / 20.0 * rate->streams) +
			  STREAM_SEPARATION_DB * (rate->streams - 1) + SHORT_GUARD_DB * rate->short_guard;
		return pow(look_up(&mcs_table, 1 + rate->mcs, snr_db), bytes / 1500.0);
	}
	while (COLUMN_KBPS[column] != rate->kbps)
		column++;
	return pow(look_up(&legacy_table, 1 + column, snr_db), bytes / 1500.0);
}

static bool is_dsss(const struct rate *rate)
{
	return rate->kbps % 3000;
}

static double frame_us(const struct rate *rate, double bytes, bool at_5_ghz)
{
	double preamble_us = rate->kind == RATE_LEGACY ? 20 :
						       (rate->kind == RATE_HT ? 32 : 36) + 4 * rate->streams;

	if (is_dsss(rate))
		return 192 + 8 * bytes / air_mbps(rate);
	return preamble_us + (at_5_ghz ? 0 : 6) + 4 * ceil((22 + 8 * bytes) / (4 * air_mbps(rate)));
}

/* DIFS, the mean backoff, the frame, SIFS and the ACK. At 2.4 GHz an IBSS has 20 us slots. */
double air_attempt_us(const struct rate *rate, int bytes, int retry, bool at_5_ghz, bool block_ack)
{
	double mbps = air_mbps(rate), sifs_us = at_5_ghz ? 16 : 10, slot_us = at_5_ghz ? 9 : 20;
	struct rate ack = { .kbps = is_dsss(rate) ? rate->kbps : mbps < 12 ? 6000 : mbps < 24 ? 12000 : 24000 };
	double subframes = 1;

	block_ack &= rate->kind != RATE_LEGACY;
	if (block_ack) {
		bytes += SUBFRAME_EXTRA_BYTES;
		subframes = fmax(1, fmin(rate->kind == RATE_HT ? 32 : 64,
					 floor(MAX_AGGREGATE_US * mbps / (8 * bytes))));
		/* A lost subframe rides in the next aggregate, and the backoff does not grow. */
		retry = 0;
	}
	return (sifs_us + slot_us * (2 + ((16 << LESSER(retry, 6)) - 1) / 2.0) +
		frame_us(rate, subframes * bytes, at_5_ghz) + sifs_us +
		frame_us(&ack, block_ack ? BLOCK_ACK_BYTES : ACK_BYTES, at_5_ghz)) / subframes;
}
