/*
 * The air between mac80211_hwsim radios: SNR per link, loss per rate, and a tally of airtime.
 * usage: medium PDR-TABLE. Each line of input is answered, and the answer ends with "ok":
 *   snr A B DB [PENALTY]   both ways; frames fare as if it were PENALTY dB less
 *   walk A B FROM TO SECONDS   the SNR goes back and forth, each way in so many seconds
 *   radio                  adds one
 *   tally                  what was sent since the last tally, and the priorities of OLSR packets
 */
#include <math.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <poll.h>
#include <stdbool.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* From the kernel's mac80211_hwsim.h, which Debian does not ship. */
enum { CMD_REGISTER = 1, CMD_FRAME, CMD_TX_INFO, CMD_NEW_RADIO };
enum { RECEIVER = 1, TRANSMITTER, FRAME, FLAGS, RX_RATE, SIGNAL, TX_INFO, COOKIE, FREQ = 19, ATTRS = 32 };
enum { NO_ACK = 2, ACKED = 4 };

#define RADIOS 8
#define EVERYONE RADIOS
#define RATES 12
#define ROWS 256
#define NOISE_DBM (-95)
#define DATA_BYTES 1000
#define OLSR_PORT 698

/* hwsim's 2.4 GHz rates, and the table's column for each. */
static const double MBPS[RATES] = { 1, 2, 5.5, 11, 6, 9, 12, 18, 24, 36, 48, 54 };
static const int COLUMN[RATES] = { 0, 1, 2, 5, 3, 4, 6, 7, 8, 9, 10, 11 };

struct step {
	int8_t rate;
	uint8_t count;
};

struct link {
	bool exists;
	double from_db, to_db, seconds, start, penalty_db;
};

/* Of data-sized frames, by the rate of their first attempt. */
struct tally {
	long frames, delivered_bytes;
	double airtime_us;
};

static struct link links[RADIOS][RADIOS];
static struct tally tallies[RADIOS][RADIOS + 1][RATES];
static double table[ROWS][1 + RATES];
static int rows, family;
static unsigned olsr_priorities; /* A bit for each that was seen. */
static struct nl_sock *hwsim;

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static double snr(const struct link *link)
{
	double phase = link->seconds ? fmod((now() - link->start) / link->seconds, 2) : 0;

	return link->from_db + (link->to_db - link->from_db) * (phase < 1 ? phase : 2 - phase);
}

static bool arrives(const struct link *link, int rate, int bytes)
{
	double db = fmin(fmax(snr(link) - link->penalty_db, table[0][0]), table[rows - 1][0]);
	int row = 1, column = 1 + COLUMN[rate];

	while (table[row][0] < db)
		row++;
	double *low = table[row - 1], *high = table[row];
	double delivery = low[column] + (high[column] - low[column]) * (db - low[0]) / (high[0] - low[0]);

	return link->exists && drand48() < pow(delivery, bytes / 1500.0);
}

static double frame_us(int rate, int bytes)
{
	return rate < 4 ? 192 + 8 * bytes / MBPS[rate] :
			  26 + 4 * ceil((22 + 8 * bytes) / (4 * MBPS[rate]));
}

/* DIFS, the mean backoff, the frame, SIFS and the ACK, with 20 us slots as in an IBSS. */
static double attempt_us(int rate, int bytes, int retry)
{
	int ack_rate = rate < 4 ? rate : rate < 6 ? 4 : rate < 8 ? 6 : 8;

	return 50 + 10 * fmin(1023, (16 << (retry < 6 ? retry : 6)) - 1) + frame_us(rate, bytes) + 10 +
	       frame_us(ack_rate, 14);
}

static struct nl_msg *message(int command)
{
	struct nl_msg *out = nlmsg_alloc();

	genlmsg_put(out, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, 0, command, 1);
	return out;
}

static void finish(struct nl_msg *out)
{
	nl_send_auto(hwsim, out);
	nlmsg_free(out);
}

static void deliver(struct nlattr **in, int from, int to, int rate)
{
	struct nl_msg *out = message(CMD_FRAME);

	nla_put(out, RECEIVER, 6, (uint8_t[]){ 0x42, 0, 0, 0, to, 0 });
	nla_put(out, FRAME, nla_len(in[FRAME]), nla_data(in[FRAME]));
	nla_put_u32(out, RX_RATE, rate);
	nla_put_u32(out, SIGNAL, NOISE_DBM + lround(snr(&links[from][to])));
	nla_put_u32(out, FREQ, nla_get_u32(in[FREQ]));
	finish(out);
}

/* Walks the retry chain, and leaves in it what was used. */
static bool send_unicast(struct nlattr **in, int from, int to, struct step *chain, struct tally *tally)
{
	int bytes = nla_len(in[FRAME]), retry = 0;
	bool acked = false;

	for (struct step *step = chain; step < chain + 4; step++) {
		int allowed = step->count;

		if (acked || step->rate < 0 || (step > chain && step[-1].rate < 0)) {
			*step = (struct step){ -1, 0 };
			continue;
		}
		for (step->count = 0; step->count < allowed && !acked; step->count++) {
			tally->airtime_us += attempt_us(step->rate, bytes, retry++);
			acked = arrives(&links[from][to], step->rate, bytes);
		}
		if (acked) {
			tally->delivered_bytes += bytes;
			deliver(in, from, to, step->rate);
		}
	}
	return acked;
}

/* QoS data in an IBSS has 26 bytes of header, 8 of LLC and 20 of IP. */
static void note_priority(const uint8_t *frame, int bytes)
{
	if (bytes > 64 && frame[0] == 0x88 && (frame[56] << 8 | frame[57]) == OLSR_PORT)
		olsr_priorities |= 1u << (frame[24] & 7);
}

static int on_frame(struct nl_msg *received, void *unused __attribute__((unused)))
{
	struct nlattr *in[ATTRS + 1];
	struct step chain[4];
	struct tally ignored = { 0 };

	if (genlmsg_parse(nlmsg_hdr(received), 0, in, ATTRS, NULL) < 0 || !in[FRAME])
		return NL_SKIP;
	const uint8_t *address = (uint8_t *)nla_data(in[FRAME]) + 4;
	int from = ((uint8_t *)nla_data(in[TRANSMITTER]))[4] % RADIOS;
	int to = address[0] & 1 ? EVERYONE : address[4] % RADIOS;
	int bytes = nla_len(in[FRAME]);
	uint32_t flags = nla_get_u32(in[FLAGS]);

	nla_memcpy(chain, in[TX_INFO], sizeof(chain));
	int rate = chain[0].rate < 0 ? 0 : chain[0].rate % RATES;
	struct tally *tally = bytes >= DATA_BYTES ? &tallies[from][to][rate] : &ignored;

	tally->frames++;
	note_priority(nla_data(in[FRAME]), bytes);
	if (to != EVERYONE && send_unicast(in, from, to, chain, tally))
		flags |= ACKED;
	for (int each = 0; to == EVERYONE && each < RADIOS; each++)
		if (arrives(&links[from][each], rate, bytes))
			deliver(in, from, each, rate);
	struct nl_msg *out = message(CMD_TX_INFO);

	nla_put(out, TRANSMITTER, 6, nla_data(in[TRANSMITTER]));
	nla_put_u32(out, FLAGS, flags);
	nla_put_u32(out, SIGNAL, 0);
	nla_put(out, TX_INFO, sizeof(chain), chain);
	nla_put_u64(out, COOKIE, nla_get_u64(in[COOKIE]));
	finish(out);
	return NL_SKIP;
}

static void print_tallies(void)
{
	for (int from = 0; from < RADIOS; from++)
		for (int to = 0; to <= EVERYONE; to++)
			for (int rate = 0; rate < RATES; rate++) {
				struct tally *tally = &tallies[from][to][rate];

				if (tally->frames)
					printf("%d %d %g %ld %ld %.0f\n", from, to == EVERYONE ? -1 : to,
					       MBPS[rate], tally->frames, tally->delivered_bytes,
					       tally->airtime_us);
			}
	for (int priority = 0; priority < 8; priority++)
		if (olsr_priorities >> priority & 1)
			printf("olsr priority %d\n", priority);
	olsr_priorities = 0;
	memset(tallies, 0, sizeof(tallies));
}

static void obey(const char *line)
{
	struct link link = { .exists = true, .start = now() };
	unsigned a, b;

	if (sscanf(line, "snr %u %u %lf %lf", &a, &b, &link.from_db, &link.penalty_db) >= 3 ||
	    sscanf(line, "walk %u %u %lf %lf %lf", &a, &b, &link.from_db, &link.to_db,
		   &link.seconds) == 5)
		links[a % RADIOS][b % RADIOS] = links[b % RADIOS][a % RADIOS] = link;
	else if (!strcmp(line, "radio\n"))
		finish(message(CMD_NEW_RADIO));
	else
		print_tallies();
	puts("ok");
	fflush(stdout);
}

static void read_table(FILE *file)
{
	char line[512];

	while (file && rows < ROWS && fgets(line, sizeof(line), file)) {
		char *at = line, *end;

		for (int i = 0; i <= RATES; i++, at = end)
			table[rows][i] = strtod(at, &end);
		rows += at != line;
	}
}

int main(int argc, char **argv)
{
	char line[256];

	read_table(argc == 2 ? fopen(argv[1], "r") : NULL);
	hwsim = nl_socket_alloc();
	if (rows < 2 || genl_connect(hwsim) < 0 ||
	    (family = genl_ctrl_resolve(hwsim, "MAC80211_HWSIM")) < 0) {
		fputs("usage: medium PDR-TABLE, with mac80211_hwsim loaded\n", stderr);
		return 2;
	}
	int fd = nl_socket_get_fd(hwsim);

	setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &(int){ 16 << 20 }, sizeof(int));
	nl_socket_disable_seq_check(hwsim);
	nl_socket_disable_auto_ack(hwsim);
	nl_socket_disable_msg_peek(hwsim);
	nl_socket_modify_cb(hwsim, NL_CB_VALID, NL_CB_CUSTOM, on_frame, NULL);
	finish(message(CMD_REGISTER));
	setvbuf(stdin, NULL, _IONBF, 0);
	for (;;) {
		struct pollfd fds[] = { { fd, POLLIN, 0 }, { STDIN_FILENO, POLLIN, 0 } };

		poll(fds, 2, -1);
		/* An error here is a receiver that is down or on another channel. */
		if (fds[0].revents)
			nl_recvmsgs_default(hwsim);
		if (fds[1].revents && !fgets(line, sizeof(line), stdin))
			return 0;
		if (fds[1].revents)
			obey(line);
	}
}
