/* What the daemon orders, from the socket to the kernel. */
#include <linux/nl80211.h>
#include <netlink/msg.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "attributes.h"
#include "check.h"
#include "frame.h"
#include "module.h"
#include "server.h"

static const struct radio VHT80 = {
	.mac = { { 2 } }, .mhz = 5180, .band = NL80211_BAND_5GHZ, .width_mhz = 80, .channel_has_ht = true,
	.rates = { 2, { 6000, 54000 } },
	.capabilities = { .has_ht = true, .ht_info = 0x62, .ht_mcs = { 0xFF, 0xFF }, .has_vht = true,
			  .vht_info = 0x20, .vht_mcs_map = 0xFFFA },
};

static struct order order;

static enum verb parse(const char *text)
{
	return order_parse(strdupa(text), &order);
}

TEST(orders_are_parsed)
{
	static const char *const bad[] = {
		"rate", "rate " MAC, "rate broadcast rate=1000", "rate " MAC "0 rate=1000",
		"rate " MAC " rate=-1", "rate " MAC " rate=99999999999", "rate " MAC " rate=1 tries=0",
		"probe " MAC " rate=1000 count=17", "rate " MAC " rate=VHT20-MCS9x1",
		"rate " MAC " rate=1000 every=19", "release", "mask mcs=HT20",
	};
	char endless[MAX_LINE_BYTES] = "mask rates=1";

	CHECK(parse("rate " MAC " rate=24000 tries=2 fallback=11000,1000 adjacent= new=1") == ORDER_RATE);
	CHECK(order.mac.bytes[4] == 1 && order.rate.kbps == 24000 && order.tries == 2 && order.every == 200);
	CHECK(order.fallback.count == 2 && order.fallback.rates[1].kbps == 1000 && !order.adjacent.count);
	CHECK(parse("probe broadcast rate=5500 seq=65535 count=16\r") == ORDER_PROBE);
	CHECK(order.mac.bytes[5] == 0xFF && order.seqno == 65535 && order.count == 16);
	CHECK(parse("mask rates=") == ORDER_MASK && !order.mask.count);
	CHECK(parse("release " MAC) == ORDER_RELEASE && order.mac.bytes[4] == 1);
	CHECK(parse("") == ORDER_UNKNOWN && parse("later 1 2") == ORDER_UNKNOWN);
	for (size_t i = 0; i < sizeof(bad) / sizeof(*bad); i++)
		CHECK_TEXT(bad[i], parse(it) == ORDER_BAD);
	for (int i = 1; i <= MAX_LIST_ITEMS; i++)
		CHECK((parse(strcat(endless, ",1")) == ORDER_BAD) == (i == MAX_LIST_ITEMS));
}

static const char *pushed(int slots)
{
	static struct module_radio module;
	static char line[512];
	char path[] = "/tmp/hook-XXXXXX";
	int fd = mkstemp(path);

	module.slots = slots;
	CHECK(module_push(path, "phy1", &module, &order) == 0);
	line[read(fd, line, sizeof(line) - 1)] = '\0';
	close(fd);
	unlink(path);
	return line;
}

TEST(a_plan_is_written_as_the_loaded_module_reads_it)
{
	parse("rate " MAC " rate=HT40-MCS12-SGI every=50 fallback=HT40-MCS11,6000,HT20-MCS1");
	CHECK_IS(pushed(4), "phy1 plan " MAC " 3 50 HT40-MCS12-SGI HT40-MCS11,HT20-MCS1 0\n");
	parse("rate " MAC " rate=36000 tries=1 fallback=24000,12000,6000,1000 adjacent=48000");
	CHECK_IS(pushed(0), "phy1 " MAC " 1 36000 24000 1000 48000 0\n");
}

TEST(orders_on_a_narrow_channel_name_the_speed_on_the_air)
{
	parse("rate " MAC " rate=13500 fallback=2250,1500 adjacent=12000");
	order_widen(&order, &(struct radio){ .width_mhz = 5 });
	CHECK_IS(pushed(4), "phy1 plan " MAC " 3 200 54000 9000,6000 48000\n");
}

static void check_probe(const char *name, const char *radiotap, size_t radiotap_bytes)
{
	const size_t headers = radiotap_bytes + 24 + 8;
	uint8_t frame[MAX_FRAME_BYTES];
	struct rate rate;
	uint32_t seqno;

	parse("probe " MAC " rate=1000 seq=513");
	order.rate = rate_named(name);
	CHECK(frame_build(frame, &VHT80, &order, 0) == headers + 1500);
	CHECK(!memcmp(frame, radiotap, radiotap_bytes));
	CHECK(frame_parse(frame + headers, 1500, &rate, &seqno));
	CHECK(rate_equal(&rate, &order.rate) && seqno == 513);
	/* Release 0.1.0 believes any probe of version 1. */
	CHECK(frame[headers + 5] == (rate.kind == RATE_LEGACY ? 1 : 2));
	CHECK(!frame_parse(frame + headers, 8, &rate, &seqno) && !frame_parse(frame, 99, &rate, &seqno));
}

/* The ninth byte of each header asks for encryption. */
TEST(probes_name_their_rate_to_the_kernel_and_to_the_receiver)
{
	struct radio mesh = VHT80;
	uint8_t frame[MAX_FRAME_BYTES];

	check_probe("54000", "\0\0\x0a\0\x06\0\0\0\x04\x6c", 10);
	check_probe("HT40-MCS15-SGI", "\0\0\x0c\0\x02\0\x08\0\x04\x07\x05\x0f", 12);
	check_probe("VHT80-MCS9x2", "\0\0\x16\0\x02\0\x20\0\x04\0\x44\0\0\x04\x92\0\0\0\0\0\0\0", 22);
	mesh.is_mesh = true;
	CHECK(frame_build(frame, &mesh, &order, 0) == 22 + 32 + 6 + 8 + 1500);
}

TEST(no_probe_is_sent_at_a_rate_that_the_radio_lacks)
{
	static const char *const lacking[] = { "1000", "65000", "HT20-MCS16", "VHT80-MCS0x3",
					       "VHT160-MCS0x1", "HE20-MCS0x1" };
	uint8_t frame[MAX_FRAME_BYTES];

	for (size_t i = 0; i < sizeof(lacking) / sizeof(*lacking); i++) {
		order.rate = rate_named(lacking[i]);
		CHECK_TEXT(lacking[i], frame_build(frame, &VHT80, &order, 0) == 0);
	}
}

static struct nlattr *mask_attribute(const char *line, int type)
{
	static struct nl_msg *message;

	nlmsg_free(message);
	message = nlmsg_alloc();
	parse(line);
	attributes_put_mask(message, &VHT80, &order);
	struct nlattr *bands = nlmsg_find_attr(nlmsg_hdr(message), 0, NL80211_ATTR_TX_RATES);
	struct nlattr *band = bands ? nla_find(nla_data(bands), nla_len(bands), VHT80.band) : NULL;

	return band ? nla_find(nla_data(band), nla_len(band), type) : NULL;
}

TEST(a_mask_restricts_ht_and_vht_when_it_names_them)
{
	const char *mask = "mask rates=6000 mcs=VHT80-MCS3x1,VHT20-MCS4x1-SGI,VHT40-MCS0x2";
	const uint16_t allowed[8] = { 0x18, 0x01 };

	CHECK(!memcmp(nla_data(mask_attribute(mask, NL80211_TXRATE_VHT)), allowed, sizeof(allowed)));
	CHECK(nla_len(mask_attribute(mask, NL80211_TXRATE_HT)) == 0);
	CHECK(nla_get_u8(mask_attribute(mask, NL80211_TXRATE_LEGACY)) == 12);
	CHECK(nla_get_u8(mask_attribute("mask rates=6000 mcs=HT40-MCS9", NL80211_TXRATE_HT)) == 9);
	CHECK(!mask_attribute("mask rates=6000", NL80211_TXRATE_VHT));
	CHECK(!mask_attribute("mask rates= mcs=", NL80211_TXRATE_LEGACY));
}

static void collect(char *line, void *lines)
{
	strcat(strcat(lines, line), "|");
}

TEST(the_socket_is_private_and_joins_split_lines)
{
	char folder[] = "/tmp/hook-XXXXXX", lines[64] = "", endless[MAX_LINE_BYTES] = "";
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int client = socket(AF_UNIX, SOCK_STREAM, 0);
	struct server server;
	struct stat file;

	sprintf(address.sun_path, "%s/socket", mkdtemp(folder));
	CHECK(server_open(&server, address.sun_path) == 0);
	CHECK(stat(address.sun_path, &file) == 0 && (file.st_mode & 0777) == 0600);
	CHECK(connect(client, (void *)&address, sizeof(address)) == 0);
	server_accept(&server);
	CHECK(read(client, endless, 99) == 7 && !strcmp(endless, "hook 1\n"));
	for (int i = 0; i < 2; i++) {
		CHECK(write(client, "a\nb", 3) == 3);
		server_read(&server, collect, lines);
	}
	CHECK(!strcmp(lines, "a|ba|"));
	memset(endless, 'x', sizeof(endless));
	CHECK(write(client, endless, sizeof(endless)) > 0);
	server_read(&server, collect, lines);
	CHECK(server.client == -1 && server.ended == 1);
	unlink(address.sun_path);
	rmdir(folder);
}

int main(void)
{
	puts("hook and module tests passed");
	return 0;
}
