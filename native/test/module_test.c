/* The module's logic, with the aggregates and drivers that hwsim cannot play. */
#include "check.h"
#include "command.h"
#include "support.h"
#include "tally.h"

#define PLAN "phy0 plan " MAC " "

static struct command command;
static struct named_counts named[TALLY_NAMED_RATES];
static struct tally tally;

static enum command_verb parse(const char *text)
{
	static char line[256];

	return command_parse(strcpy(line, text), &command);
}

TEST(every_rate_that_is_counted_has_one_place_and_one_name)
{
	static const char *const bad[] = { "", "0", "HT20-MCS32", "HT80-MCS0", "HT20-MCS7x1", "VHT80-MCS9",
					   "VHT20-MCS9x2", "VHT80-MCS6x3", "VHT80-MCS10x1", "VHT80-MCS1x0",
					   "HE80-MCS12x1", "HE80-MCS1x1-SGI", "6000-SGI", "4294973296" };
	char text[RATE_TEXT_BYTES];
	int existing[RATE_VHT + 1] = { 0 };
	struct rate rate;

	for (int kind = RATE_HT; kind <= RATE_VHT; kind++) {
		for (int i = 0; i < TALLY_NAMED_RATES; i++) {
			rate = tally_rate(kind, i);
			if (rate_exists(&rate)) {
				struct rate read = rate_named(rate_text(&rate, text));

				CHECK(rate_equal(&read, &rate) && tally_index(&read) == i);
				existing[kind]++;
			}
		}
	}
	CHECK(existing[RATE_HT] == 2 * 2 * 32 && existing[RATE_VHT] == 240 - 2 * 4);
	rate = rate_named("HT40-MCS15-SGI");
	CHECK(rate.mcs == 7 && rate.streams == 2 && rate.width_mhz == 40 && rate.short_guard);
	for (size_t i = 0; i < sizeof(bad) / sizeof(*bad); i++)
		CHECK_TEXT(bad[i], !rate_parse(it, &rate));
}

static const char *tops(struct capabilities capabilities, int width_mhz)
{
	static char list[512];
	struct support support = support_of(&capabilities, width_mhz);
	struct rate top[MAX_TOP_RATES];
	char text[RATE_TEXT_BYTES];

	*list = '\0';
	for (int i = 0, count = support_top_rates(&support, top); i < count; i++) {
		CHECK(support_covers(&support, &top[i]));
		strcat(strcat(list, rate_text(&top[i], text)), " ");
	}
	return list;
}

TEST(support_follows_masks_widths_and_guard_intervals)
{
	struct capabilities ht = { .has_ht = true, .ht_info = 0x42, .ht_mcs = { 0xFF, 0x1F } }, vht = ht;

	CHECK_IS(tops(ht, 80), "HT20-MCS12 HT20-MCS7 HT40-MCS12-SGI HT40-MCS7-SGI ");
	CHECK_IS(tops(ht, 20), "HT20-MCS12 HT20-MCS7 ");
	CHECK_IS(tops(ht, 10), "");
	CHECK_IS(tops((struct capabilities){ 0 }, 20), "");
	vht.has_vht = true;
	vht.vht_info = 0x04;
	vht.vht_mcs_map = 0xFFEA;
	CHECK_IS(tops(vht, 160), "VHT20-MCS9x3 VHT40-MCS9x3-SGI VHT80-MCS9x3 VHT160-MCS8x3 VHT160-MCS9x2 ");
}

TEST(commands_of_both_releases_are_read)
{
	static const char *const bad[] = {
		"", "phy0", "phy0 forget " MAC, PLAN "0 200 6000 0 0", PLAN "8 200 6000 0 0",
		PLAN "1 19 6000 0 0", PLAN "1 200 0 0 0", PLAN "1 200 6000 , 0", PLAN "1 200 6000 0 0 0",
		"phy0 " MAC " 1 6000 x 0 0 0",
	};

	CHECK(parse("phy0 " MAC " 2 36000 0 1000 24000 48000\n") == COMMAND_PLAN);
	CHECK(command.plan.tries == 2 && command.plan.fallbacks == 1 && command.plan.adjacents == 2);
	CHECK_IS(command.mac, MAC);
	CHECK(parse("phy0 release " MAC "\n") == COMMAND_RELEASE && parse("phy0 count " MAC) == COMMAND_COUNT);
	for (size_t i = 0; i < sizeof(bad) / sizeof(*bad); i++)
		CHECK_TEXT(bad[i], parse(it) == COMMAND_BAD);
}

static const char *chain_of(const char *line, int slots, int max_tries)
{
	static char list[256];
	char text[RATE_TEXT_BYTES], *at = list;

	CHECK(parse(line) == COMMAND_PLAN);
	struct chain chain = plan_chain(&command.plan, slots, max_tries);

	for (int i = 0; i < chain.length; i++)
		at += sprintf(at, "%s*%d ", rate_text(&chain.steps[i].rate, text), chain.steps[i].tries);
	return list;
}

TEST(a_chain_fits_the_slots_and_keeps_its_last_resort)
{
	const char *line = PLAN "3 200 54000 48000,36000,24000,6000 0";

	CHECK_IS(chain_of(line, 4, 0), "54000*3 48000*2 36000*2 6000*2 ");
	CHECK_IS(chain_of(line, 3, 2), "54000*2 48000*2 6000*2 ");
	CHECK_IS(chain_of(line, 2, 0), "54000*3 6000*2 ");
	CHECK_IS(chain_of(line, 1, 0), "54000*7 ");
	CHECK_IS(chain_of(line, 1, 1), "54000*1 ");
}

TEST(the_rate_follows_a_failed_sample_and_no_legacy_slot_stops_aggregation)
{
	CHECK_IS(chain_of(PLAN "3 200 HT20-MCS7 HT20-MCS6,HT20-MCS3,1000 HT20-MCS12", 4, 10),
		 "HT20-MCS7*1 HT20-MCS7*2 HT20-MCS6*2 HT20-MCS3*2 ");
}

static void check_samples(int frames_per_ms, int expected_each)
{
	struct sampler sampler = { 0 };
	int samples[2] = { 0 };

	parse(PLAN "1 200 HT20-MCS4 0 HT20-MCS3,HT20-MCS5");
	for (int frame = 0; frame < 10000 * frames_per_ms; frame++) {
		const struct rate *sample =
			plan_sample(&command.plan, &sampler, UINT32_MAX - 5000 + frame / frames_per_ms);

		if (sample)
			samples[sample - command.plan.adjacent]++;
	}
	CHECK(samples[0] == expected_each && samples[1] == expected_each);
}

TEST(samples_are_one_frame_in_200_and_at_most_50_a_second)
{
	check_samples(1, 50);
	check_samples(50, 250);
}

static void start_tally(void)
{
	memset(named, 0, sizeof(named));
	tally = (struct tally){ .kind = RATE_HT, .named = named, .legacy_rates = 2,
				.legacy = { { .kbps = 11000 }, { .kbps = 6000 } } };
}

static void add(const char *first, int tries, const char *second, struct outcome outcome)
{
	outcome.used = (struct chain){ second ? 2 : 1, { { rate_named(first), tries } } };
	if (second)
		outcome.used.steps[1] = (struct step){ rate_named(second), 1 };
	tally_add(&tally, &outcome);
}

static bool counted(const char *name, uint32_t attempts, uint32_t acks, uint32_t sends)
{
	struct rate rate = rate_named(name);

	return !memcmp(&named[tally_index(&rate)], &(struct named_counts){ attempts, acks, sends },
		       sizeof(*named));
}

TEST(subframes_are_counted_through_partial_block_acks)
{
	start_tally();
	add("HT40-MCS15", 1, NULL, (struct outcome){ .subframes = 32, .acked_subframes = 29, .bytes = 1534 });
	add("HT40-MCS15", 2, "HT40-MCS14", (struct outcome){ .subframes = 10, .acked_subframes = 7, .bytes = 1534 });
	add("HT40-MCS15", 1, NULL, (struct outcome){ .subframes = 9, .acked_subframes = 9, .bytes = 90 });
	add("VHT40-MCS7x2", 1, NULL, (struct outcome){ .subframes = 1, .bytes = 1534 });
	CHECK(counted("HT40-MCS15", 52, 29, 3) && counted("HT40-MCS14", 10, 7, 1));
}

TEST(a_status_without_its_frame_counts_only_among_large_frames)
{
	const struct outcome batch = { .subframes = 32, .acked_subframes = 32, .bytes = UNKNOWN_SIZE };

	start_tally();
	for (int i = 0; i < 40; i++)
		tally_note_size(&tally, i % 2 ? 1534 : 90);
	add("HT20-MCS7", 1, NULL, batch);
	CHECK(counted("HT20-MCS7", 0, 0, 0));
	for (int i = 0; i < 16; i++)
		tally_note_size(&tally, 1534);
	add("HT20-MCS7", 1, NULL, batch);
	CHECK(counted("HT20-MCS7", 32, 32, 1));
}

TEST(retries_of_hardware_with_one_slot_are_not_booked_to_cck)
{
	start_tally();
	add("6000", 1, "11000",
	    (struct outcome){ .subframes = 1, .acked_subframes = 1, .bytes = 1534, .hardware_falls_back = true });
	CHECK(tally.legacy[1].attempts == 1 && !tally.legacy[1].acks && !tally.legacy[0].attempts);
}
