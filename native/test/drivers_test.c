/* What the hook says of each driver's reports. They are made up from the drivers' source. */
#include "kernel.h"

#define NO_MODULE ""
#define MODULE "phy1 slots 1\nphy1 " MAC " 1 6000:10:10\nphy1 free\n"

static struct card ht40(const char *driver)
{
	return (struct card){ driver, .mhz = 5180, .width = NL80211_CHAN_WIDTH_40, .streams = 2 };
}

static struct card vht80(const char *driver)
{
	return (struct card){ driver, .mhz = 5180, .width = NL80211_CHAN_WIDTH_80, .streams = 2, .vht = true };
}

/* Sends 100 frames in each round. */
static const char *busy(struct report report, int rounds, const char *module)
{
	const char *said = kernel_round(&report, module);

	while (rounds--) {
		report.packets += 100;
		report.received_bytes += 100;
		said = kernel_round(&report, module);
	}
	return said;
}

TEST(a_fast_link_shows_its_rate_and_what_it_could_do_while_idle)
{
	kernel_plug(vht80("mac80211_hwsim"));
	CHECK_IS(kernel_round(&(struct report){ -50, .inactive_ms = 30, .bitrate_kbps = 6000 }, NO_MODULE),
		 "radio control=mask probes=yes mhz=5180 width=80 driver=mac80211_hwsim lacks=noise\n"
		 "station " MAC " signal=-50 age=30 rates=6000,9000,54000"
		 " supports=VHT20-MCS8x2,VHT40-MCS9x2-SGI,VHT80-MCS9x2-SGI peer=assumed total=0:0 frames=0 bytes=0\n");
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 866700, .bitname = "VHT80-MCS9x2-SGI" }, 1, NO_MODULE),
		  " bitrate=866700 bitname=VHT80-MCS9x2-SGI total=100:100 frames=100 bytes=100000\n");
}

TEST(he_rates_are_named_where_the_interface_has_them)
{
	struct card card = vht80("mt7915e");

	card.he = true;
	kernel_plug(card);
	CHECK_LACKS(kernel_round(&(struct report){ 0 }, NO_MODULE), "HE80");
	card.type = NL80211_IFTYPE_MESH_POINT;
	kernel_plug(card);
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 1200900, .bitname = "HE80-MCS11x2" }, 1, NO_MODULE),
		  " supports=HE20-MCS11x2,HE40-MCS11x2,HE80-MCS11x2 peer=assumed bitrate=1200900 bitname=HE80-MCS11x2");
}

TEST(ath10k_without_peer_statistics_has_no_bitrate_and_no_retries)
{
	kernel_plug(vht80("ath10k_pci"));
	const char *said = busy((struct report){ -50, .bitrate_kbps = 6000 }, 30, NO_MODULE);

	CHECK_HAS(said, " lacks=injection,bitrate\n");
	CHECK_HAS(said, "VHT80-MCS9x2-SGI peer=assumed frames=3000 ");
}

TEST(ath10k_with_peer_statistics_is_believed)
{
	kernel_plug(vht80("ath10k_pci"));
	busy((struct report){ .bitrate_kbps = 65000, .bitname = "VHT80-MCS0x2-SGI" }, 0, NO_MODULE);
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 6000, .retries = 7 }, 1, NO_MODULE),
		  " bitrate=6000 total=107:100 ");
}

TEST(the_slowest_rate_is_believed_from_a_driver_that_retries_at_it)
{
	kernel_plug((struct card){ "ath5k", .mhz = 2412 });
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 1000, .retries = 3 }, 1, NO_MODULE), " bitrate=1000 ");
}

TEST(hidden_retries_are_unknown_and_not_perfect)
{
	static const char *const hiding[] = { "ath9k", "ath9k_htc", "mt76x2e", "rt73usb", "rt2500usb" };
	const struct report aggregated = { .bitrate_kbps = 65000, .bitname = "HT20-MCS7", .retries = 2 };

	for (size_t i = 0; i < sizeof(hiding) / sizeof(*hiding); i++) {
		kernel_plug(ht40(hiding[i]));
		const char *said = busy(aggregated, 1, NO_MODULE);

		CHECK_HAS(said, " lacks=retries");
		CHECK_HAS(said, " bitname=HT20-MCS7 frames=100 ");
	}
	kernel_plug(ht40("ath9k"));
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 54000 }, 1, NO_MODULE), " total=100:100 ");
	kernel_plug(ht40("rt2800usb"));
	CHECK_HAS(busy(aggregated, 1, NO_MODULE), " total=100:100 ");
	kernel_plug(ht40("rtw_8822ce"));
	CHECK_LACKS(busy((struct report){ .bitrate_kbps = 54000 }, 1, NO_MODULE), "total");
}

TEST(a_driver_that_makes_up_acks_is_not_steered_even_with_the_module)
{
	kernel_plug((struct card){ "rt73usb", .mhz = 2412 });
	const char *said = busy((struct report){ 0 }, 1, MODULE);

	CHECK_HAS(said, "control=mask");
	CHECK_LACKS(said, " tx=");
	kernel_plug(ht40("rt2800usb"));
	CHECK_HAS(busy((struct report){ 0 }, 1, MODULE), "control=station probes=yes mhz=5180 width=40 driver=rt2800usb slots=1 ");
}

TEST(no_probes_where_the_injected_rate_would_be_ignored)
{
	static const char *const ignoring[] = { "ath10k_pci", "ath9k_htc", "mt7915e", "unheard of" };

	for (size_t i = 0; i < sizeof(ignoring) / sizeof(*ignoring); i++) {
		kernel_plug(ht40(ignoring[i]));
		CHECK_HAS(kernel_round(NULL, NO_MODULE), "probes=no");
		CHECK_HAS(kernel_round(NULL, NO_MODULE), "injection");
	}
	CHECK_HAS(kernel_round(NULL, MODULE), "probes=yes mhz=5180 width=40 driver=unheard_of ");
}

TEST(the_raspberry_pi_tells_nothing_of_single_stations_in_an_ibss)
{
	const struct report report = { -48, .bitrate_kbps = 72200, .no_retries = true };
	struct card pi = { "brcmfmac", .mhz = 2412, .width = NL80211_CHAN_WIDTH_20, .streams = 1 };

	kernel_plug(pi);
	CHECK_IS(busy(report, 3, NO_MODULE),
		 "radio control=none probes=no mhz=2412 width=20 driver=brcmfmac lacks=retries,injection,noise,stations\n"
		 "station " MAC " rates=1000,6000,9000,54000 supports=HT20-MCS7 peer=assumed\n");
	pi.type = NL80211_IFTYPE_AP;
	kernel_plug(pi);
	CHECK_HAS(busy(report, 3, NO_MODULE), " signal=-48 ");
	CHECK_HAS(busy(report, 0, NO_MODULE), " bitrate=72200 frames=300 ");
}

TEST(noise_is_the_floor_that_the_signal_stands_on)
{
	struct card card = ht40("ath10k_pci");

	card.noise_dbm = -106;
	kernel_plug(card);
	CHECK_HAS(kernel_round(&(struct report){ 0 }, NO_MODULE), " noise=-95 ");
	card.driver = "ath9k";
	kernel_plug(card);
	CHECK_HAS(kernel_round(&(struct report){ 0 }, NO_MODULE), " noise=-106 ");
	kernel_plug(ht40("mt7603e"));
	CHECK_LACKS(kernel_round(&(struct report){ 0 }, NO_MODULE), " noise=");
}

TEST(a_signal_ages_though_acks_keep_the_station_active)
{
	struct report report = { -60, .inactive_ms = 10, .received_bytes = 500 };

	kernel_plug(ht40("ath9k"));
	for (int i = 0; i < 49; i++)
		kernel_round(&report, NO_MODULE);
	CHECK_HAS(kernel_round(&report, NO_MODULE), " signal=-60 age=9810 ");
	CHECK_LACKS(kernel_round(&report, NO_MODULE), "signal");
	report.received_bytes++;
	CHECK_HAS(kernel_round(&report, NO_MODULE), " signal=-60 age=10 ");
}

TEST(narrow_channels_have_slower_rates_on_either_kernel)
{
	struct card card = { "ath9k", .mhz = 2412, .width = NL80211_CHAN_WIDTH_5, .streams = 2 };

	card.kernel_release = "6.6.119";
	kernel_plug(card);
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 2300 }, 0, NO_MODULE), " rates=1500,2250,13500 bitrate=2250 ");
	card.kernel_release = "6.7.0";
	kernel_plug(card);
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 9000 }, 0, NO_MODULE), " rates=1500,2250,13500 bitrate=2250 ");
	card.kernel_release = "6.12.121+deb12-amd64";
	card.width = NL80211_CHAN_WIDTH_10;
	kernel_plug(card);
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 9000 }, 0, MODULE), " rates=3000 tx=3000:10:10 held=no bitrate=4500 ");
}

TEST(traffic_shows_that_a_station_is_less_than_our_radio)
{
	const struct report weak = { .bitrate_kbps = 26000, .bitname = "HT20-MCS3" };

	kernel_plug(vht80("ath10k_pci"));
	CHECK_HAS(busy((struct report){ .received_bitname = "HT20-MCS3" }, 0, NO_MODULE), " supports=HT20-MCS15,HT40-MCS15-SGI ");
	CHECK_HAS(busy(weak, 30, NO_MODULE), " supports=HT20-MCS15,HT40-MCS15-SGI ");
	CHECK_HAS(busy((struct report){ .bitrate_kbps = 65000, .bitname = "HT20-MCS7" }, 1, NO_MODULE), " supports=HT20-MCS7 ");
	kernel_plug(vht80("ath10k_pci"));
	CHECK_LACKS(busy((struct report){ .bitrate_kbps = 54000 }, 30, NO_MODULE), "supports");
}

TEST(a_beacon_tells_what_a_station_supports)
{
	uint8_t frame[8 + 36 + 28 + 24 + 4] = { [2] = 8, [8] = 0x80, [18] = 2, [22] = 1,
						[44] = 45, 26, 0x62, 0, 0, 0xFF, [72] = 61, 22, 36, 5, [96] = 0xDE, 0xAD };
	struct declaration declaration;

	kernel_plug(vht80("mt76x2e"));
	kernel_round(&(struct report){ 0 }, NO_MODULE);
	CHECK(peer_parse_beacon(frame, sizeof(frame), &declaration));
	stations_note_declaration(&kernel_stations, &declaration);
	CHECK_HAS(kernel_round(&(struct report){ 0 }, NO_MODULE), " supports=HT20-MCS7,HT40-MCS7-SGI peer=known ");
	CHECK(!peer_parse_beacon(frame, 60, &declaration) && !peer_parse_beacon(frame, 3, &declaration));
	CHECK(peer_parse_beacon(frame, 44, &declaration));
	stations_note_declaration(&kernel_stations, &declaration);
	CHECK_LACKS(kernel_round(&(struct report){ 0 }, NO_MODULE), "supports");
}
