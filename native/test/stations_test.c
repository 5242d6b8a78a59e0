/* The counts that the hook makes of the kernel's and the module's. */
#include "kernel.h"

#define ROW(id) "phy1 slots 4\nphy1 " MAC " " #id " 6000:0:0\nphy1 held HT20-MCS15-SGI "

static const struct card ATH9K = { "ath9k", .mhz = 5180, .width = NL80211_CHAN_WIDTH_20, .streams = 2 };
static const struct report IDLE;

TEST(counts_grow_through_wraps_and_resets)
{
	struct report report = { .connected_seconds = 9, .packets = UINT32_MAX - 4, .retries = 7 };

	kernel_plug((struct card){ "ath5k", .mhz = 2412 });
	CHECK_HAS(kernel_round(&report, "phy10\nphy10 " MAC " 1 2000:5:5\n"),
		  "\nstation " MAC " rates=1000,6000,9000,54000 total=0:0 frames=0 bytes=0\n");
	report.packets = 5;
	report.retries = 10;
	report.failures = 1;
	CHECK_HAS(kernel_round(&report, "phy1\nphy1 " MAC " 1 1000:0:0 6000:10:8\n"),
		  " rates=1000,6000 tx=6000:10:8 total=13:9 frames=10 bytes=10000\n");
	report = (struct report){ .packets = 20, .retries = 10, .failures = 1 };
	CHECK_HAS(kernel_round(&report, "phy1\nphy1 " MAC " 2 6000:30:1 1000:1:1\n"),
		  " tx=1000:1:1,6000:40:9 total=43:28 ");
	CHECK_HAS(kernel_round(NULL, ""), "\ngone " MAC "\n");
}

TEST(the_released_module_offers_neither_named_rates_nor_release)
{
	kernel_plug(ATH9K);
	CHECK_IS(kernel_round(&IDLE, "phy1\nphy1 " MAC " 1 6000:3:2\n"),
		 "radio control=station probes=yes mhz=5180 width=20 driver=ath9k lacks=noise\n"
		 "station " MAC " rates=6000 tx=6000:3:2 total=0:0 frames=0 bytes=0\n");
}

TEST(named_counts_start_at_zero_and_are_listed_when_they_change)
{
	kernel_plug(ATH9K);
	CHECK_HAS(kernel_round(&IDLE, ROW(1) "HT20-MCS7:4294967290:90:9\n"), " supports=HT20-MCS15-SGI peer=known held=yes ");
	CHECK_HAS(kernel_round(&IDLE, ROW(1) "HT20-MCS7:26:120:10 HT20-MCS8:1:0:1\n"),
		  " mcs=HT20-MCS7:32:30:1,HT20-MCS8:1:0:1 ");
	CHECK_HAS(kernel_round(&IDLE, ROW(1) "HT20-MCS7:26:120:10 HT20-MCS8:2:1:2\n"), " mcs=HT20-MCS8:2:1:2 ");
	CHECK_HAS(kernel_round(&IDLE, ROW(2) "HT20-MCS7:8:8:1\n"), " mcs=HT20-MCS7:40:38:2 ");
	stations_restart_named(&kernel_stations);
	CHECK_HAS(kernel_round(&IDLE, ROW(2) "HT20-MCS7:9:9:2\n"), " mcs=HT20-MCS7:1:1:1 ");
}

TEST(counts_that_do_not_fit_in_a_line_follow_in_the_next)
{
	static char module[4 * MAX_LINE_BYTES] = ROW(1);
	char text[RATE_TEXT_BYTES];
	int listed = 0;

	kernel_plug(ATH9K);
	kernel_round(&IDLE, module);
	for (int i = 0; i < TALLY_NAMED_RATES; i++) {
		struct rate rate = tally_rate(RATE_HT, i);

		if (rate_exists(&rate))
			sprintf(strchr(module, '\0'), "%s:4000000000:4000000000:4000000000 ", rate_text(&rate, text));
	}
	for (int round = 0; round < 5; round++) {
		const char *said = kernel_round(&IDLE, module);

		CHECK(strlen(said) < MAX_LINE_BYTES);
		for (; (said = strstr(said, ":4000000000:4000000000:")); said++)
			listed++;
	}
	CHECK(listed == 128);
}

TEST(stations_are_bounded)
{
	kernel_plug(ATH9K);
	for (int i = 0; i <= MAX_STATIONS; i++) {
		struct reading reading = { .mac = { { 2, i >> 8, i } } };

		CHECK(!stations_update(&kernel_stations, &(struct radio){ 0 }, &reading, NULL, 0) ==
		      (i == MAX_STATIONS));
	}
}
