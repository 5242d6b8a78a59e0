/* The hook's logic, without a radio. make test-radio runs the rest. */
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "frame.h"
#include "server.h"
#include "stations.h"

#define MAC "02:00:00:00:01:00"
#define CHECK(condition) \
	((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))

static const struct radio RADIO = { .mac = { { 2 } }, .rates = { 2, { 1000, 54000 } } };
static struct stations all;

static enum verb parse(const char *text, struct order *order)
{
	return order_parse(strdupa(text), order);
}

static void orders_are_parsed(void)
{
	static const char *const bad[] = {
		"rate", "rate " MAC, "rate broadcast rate=1000", "rate " MAC "0 rate=1000",
		"rate " MAC " rate=-1", "rate " MAC " rate=99999999999", "rate " MAC " rate=1 tries=0",
		"probe " MAC " rate=1000 count=17", "mask rates=1,2,3,4,5,6,7,8,9,10,11,12,13",
	};
	struct order order;

	CHECK(parse("rate " MAC " rate=24000 tries=2 fallback=11000,1000 adjacent= new=1", &order) ==
	      ORDER_RATE);
	CHECK(order.mac.bytes[4] == 1 && order.kbps == 24000 && order.tries == 2);
	CHECK(order.fallback.count == 2 && order.fallback.kbps[1] == 1000 && !order.adjacent.count);
	CHECK(parse("probe broadcast rate=5500 seq=65535 count=16\r", &order) == ORDER_PROBE);
	CHECK(order.mac.bytes[5] == 0xFF && order.seqno == 65535 && order.count == 16);
	CHECK(parse("mask rates=", &order) == ORDER_MASK && !order.mask.count);
	CHECK(parse("", &order) == ORDER_UNKNOWN && parse("later 1 2", &order) == ORDER_UNKNOWN);
	for (size_t i = 0; i < sizeof(bad) / sizeof(*bad); i++)
		CHECK(parse(bad[i], &order) == ORDER_BAD);
}

static void probes_read_back(void)
{
	struct radio mesh = { .is_mesh = true };
	uint8_t frame[MAX_FRAME_BYTES];
	struct order order;
	uint32_t kbps, seqno;

	parse("probe " MAC " rate=5500 seq=513", &order);
	CHECK(frame_build(frame, &mesh, &order, 0) == 9 + 32 + 6 + 8 + 1500);
	CHECK(frame_build(frame, &RADIO, &order, 0) == 9 + 24 + 8 + 1500 && frame[8] == 11);
	CHECK(frame_parse(frame + 41, 1500, &kbps, &seqno) && kbps == 5500 && seqno == 513);
	CHECK(!frame_parse(frame + 41, 8, &kbps, &seqno) && !frame_parse(frame, 99, &kbps, &seqno));
	order.kbps = 65000;
	CHECK(frame_build(frame, &RADIO, &order, 0) == 0);
}

/* One round of the hook's, with the station absent if the reading is null. */
static const char *round_with(const struct reading *reading, const char *module_text)
{
	static struct module_row rows[MAX_STATIONS];
	static char text[MAX_LINE_BYTES];
	FILE *in = fmemopen((void *)module_text, strlen(module_text), "r");
	FILE *out = fmemopen(text, sizeof(text), "w");
	int count = module_read(in, "phy1", rows);

	if (reading)
		station_print(stations_update(&all, reading, count > 0 ? rows : NULL), &RADIO, out);
	stations_sweep(&all, out);
	fclose(in);
	fclose(out);
	return text;
}

static void counts_grow_through_wraps_and_resets(void)
{
	struct reading reading = { .signal_dbm = -60, .has_counters = true, .connected_seconds = 9,
				   .packets = UINT32_MAX - 4, .retries = 7 };

	mac_parse(MAC, &reading.mac);
	CHECK(!strcmp(round_with(&reading, "phy10\nphy10 " MAC " 1 2000:5:5\n"),
		      "station " MAC " signal=-60 rates=1000,54000 total=0:0\n"));
	reading.packets = 5;
	reading.retries = 10;
	reading.failures = 1;
	CHECK(strstr(round_with(&reading, "phy1\nphy1 " MAC " 1 1000:0:0 6000:10:8\n"),
		     " rates=1000,6000 tx=6000:10:8 total=13:9\n"));
	reading = (struct reading){ reading.mac, .has_counters = true, .packets = 20, .retries = 10,
				    .failures = 1 };
	CHECK(strstr(round_with(&reading, "phy1\nphy1 " MAC " 2 6000:30:1 1000:1:1\n"),
		     " tx=1000:1:1,6000:40:9 total=43:28\n"));
	CHECK(!strcmp(round_with(NULL, "\n"), "gone " MAC "\n"));
}

static void stations_are_bounded(void)
{
	for (int i = 0; i <= MAX_STATIONS; i++) {
		struct reading reading = { .mac = { { 2, i >> 8, i } } };

		CHECK(!stations_update(&all, &reading, NULL) == (i == MAX_STATIONS));
	}
}

static void collect(char *line, void *lines)
{
	strcat(strcat(lines, line), "|");
}

static void the_socket_is_private_and_joins_split_lines(void)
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
	CHECK(server.client == -1);
	unlink(address.sun_path);
	rmdir(folder);
}

int main(void)
{
	orders_are_parsed();
	probes_read_back();
	counts_grow_through_wraps_and_resets();
	stations_are_bounded();
	the_socket_is_private_and_joins_split_lines();
	puts("hook tests passed");
	return 0;
}
