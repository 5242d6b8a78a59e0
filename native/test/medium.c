/*
 * The air between mac80211_hwsim radios: SNR per link, loss per rate, and a tally of airtime.
 * usage: medium LEGACY-TABLE MCS-TABLE. Each line of input is answered, and the answer ends with "ok":
 *   snr A B DB [PENALTY]   both ways; frames fare as if it were PENALTY dB less
 *   walk A B FROM TO SECONDS   the SNR goes back and forth, each way in so many seconds
 *   forget                 all BlockAck sessions, before the radios join anew
 *   radio                  adds one
 *   tally                  what was sent since the last tally, the priorities of OLSR packets,
 *                          and the BlockAck sessions that are up
 */
#include <math.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <poll.h>
#include <stdbool.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "air.h"

/* From the kernel's mac80211_hwsim.h, which Debian does not ship. */
enum { CMD_REGISTER = 1, CMD_FRAME, CMD_TX_INFO, CMD_NEW_RADIO };
enum { RECEIVER = 1, TRANSMITTER, FRAME, FLAGS, RX_RATE, SIGNAL, TX_INFO, COOKIE };
enum { FREQ = 19, TX_INFO_FLAGS = 21, ATTRS = 32 };
enum { NO_ACK = 2, ACKED = 4 };
enum { IS_HT = 0x8, IS_40_MHZ = 0x20, IS_SHORT_GUARD = 0x80, IS_VHT = 0x100, IS_80_MHZ = 0x200 };

#define RADIOS 8
#define EVERYONE RADIOS
#define RATES 256
#define SLOTS 4
#define CCK_RATES 4
#define NOISE_DBM (-95)
#define DATA_BYTES 1000
#define OLSR_PORT 698

/* hwsim's 2.4 GHz rates. At 5 GHz the CCK rates are missing. */
static const uint32_t KBPS[] = { 1000, 2000, 5500, 11000, 6000, 9000, 12000, 18000, 24000, 36000, 48000, 54000 };

struct step {
	int8_t index;
	uint8_t count;
};

struct __attribute__((packed)) step_flags {
	int8_t index;
	uint16_t flags;
};

struct frame {
	struct nlattr *in[ATTRS + 1];
	const uint8_t *data;
	int from, to, bytes;
	bool at_5_ghz;
	struct step chain[SLOTS];
	struct step_flags flags[SLOTS];
};

struct link {
	bool exists;
	double from_db, to_db, seconds, start, penalty_db;
};

/* Of data-sized frames, by the rate of their first attempt. */
struct tally {
	struct rate rate;
	long frames, delivered_bytes;
	double airtime_us, aggregated_airtime_us;
};

static struct link links[RADIOS][RADIOS];
static struct tally tallies[RADIOS][RADIOS + 1][RATES];
static bool block_acks[RADIOS][RADIOS];
static int family;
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

static struct rate rate_in(const struct frame *frame, int slot)
{
	int index = frame->chain[slot].index < 0 ? 0 : frame->chain[slot].index;
	int flags = frame->flags[slot].flags, per_stream = flags & IS_VHT ? 16 : 8;

	if (!(flags & (IS_HT | IS_VHT)))
		return (struct rate){ .kbps = KBPS[(index + CCK_RATES * frame->at_5_ghz) % MAX_LEGACY_RATES] };
	return (struct rate){ .kind = flags & IS_VHT ? RATE_VHT : RATE_HT,
			      .width_mhz = flags & IS_80_MHZ ? 80 : flags & IS_40_MHZ ? 40 : 20,
			      .mcs = index % per_stream,
			      .streams = index / per_stream + 1,
			      .short_guard = flags & IS_SHORT_GUARD };
}

static bool arrives(const struct frame *frame, int to, int slot)
{
	const struct link *link = &links[frame->from][to];
	struct rate rate = rate_in(frame, slot);

	return link->exists && drand48() < air_delivery(&rate, frame->bytes, snr(link) - link->penalty_db);
}

static struct tally *tally_of(const struct frame *frame)
{
	struct tally *tally = tallies[frame->from][frame->to], *last = tally + RATES - 1;
	struct rate rate = rate_in(frame, 0);

	while (tally < last && tally->frames && !rate_equal(&tally->rate, &rate))
		tally++;
	tally->rate = rate;
	return tally;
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

/* hwsim takes only a legacy rate for a received frame. */
static void deliver(const struct frame *frame, int to, int slot)
{
	struct nl_msg *out = message(CMD_FRAME);
	bool legacy = rate_in(frame, slot).kind == RATE_LEGACY && frame->chain[slot].index >= 0;

	nla_put(out, RECEIVER, 6, (uint8_t[]){ 0x42, 0, 0, 0, to, 0 });
	nla_put(out, FRAME, frame->bytes, frame->data);
	nla_put_u32(out, RX_RATE, legacy ? frame->chain[slot].index : 0);
	nla_put_u32(out, SIGNAL, NOISE_DBM + lround(snr(&links[frame->from][to])));
	nla_put_u32(out, FREQ, nla_get_u32(frame->in[FREQ]));
	finish(out);
}

/* An ADDBA response that accepts opens a session towards its sender, and a DELBA ends one. */
static void note_block_ack(const struct frame *frame)
{
	enum { ACTION = 0xD0, BLOCK_ACK = 3, RESPONSE = 1, DELETE = 2, BY_INITIATOR = 0x08 };
	const uint8_t *body = frame->data + 24;

	if (frame->bytes < 30 || frame->data[0] != ACTION || body[0] != BLOCK_ACK)
		return;
	if (body[1] == RESPONSE)
		block_acks[frame->to][frame->from] = !body[3] && !body[4];
	else if (body[1] == DELETE && body[3] & BY_INITIATOR)
		block_acks[frame->from][frame->to] = false;
	else if (body[1] == DELETE)
		block_acks[frame->to][frame->from] = false;
}

/* Walks the retry chain, and leaves in it what was used. */
static bool send_unicast(struct frame *frame, struct tally *tally)
{
	bool acked = false, ended = false;
	int retry = 0;

	for (int slot = 0; slot < SLOTS; slot++) {
		struct step *step = &frame->chain[slot];
		struct rate rate = rate_in(frame, slot);
		int allowed = step->count;

		ended |= acked || step->index < 0;
		if (ended) {
			*step = (struct step){ -1, 0 };
			continue;
		}
		for (step->count = 0; step->count < allowed && !acked; step->count++) {
			tally->airtime_us += air_attempt_us(&rate, frame->bytes, retry, frame->at_5_ghz, false);
			tally->aggregated_airtime_us += air_attempt_us(&rate, frame->bytes, retry++, frame->at_5_ghz,
								       block_acks[frame->from][frame->to]);
			acked = arrives(frame, frame->to, slot);
		}
		if (acked) {
			tally->delivered_bytes += frame->bytes;
			note_block_ack(frame);
			deliver(frame, frame->to, slot);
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
	struct frame frame = { 0 };
	struct nlattr **in = frame.in;
	struct tally ignored = { 0 };

	if (genlmsg_parse(nlmsg_hdr(received), 0, in, ATTRS, NULL) < 0 || !in[FRAME])
		return NL_SKIP;
	frame.data = nla_data(in[FRAME]);
	frame.bytes = nla_len(in[FRAME]);
	frame.from = ((uint8_t *)nla_data(in[TRANSMITTER]))[4] % RADIOS;
	frame.to = frame.data[4] & 1 ? EVERYONE : frame.data[8] % RADIOS;
	frame.at_5_ghz = nla_get_u32(in[FREQ]) > 3000;
	nla_memcpy(frame.chain, in[TX_INFO], sizeof(frame.chain));
	nla_memcpy(frame.flags, in[TX_INFO_FLAGS], sizeof(frame.flags));
	uint32_t flags = nla_get_u32(in[FLAGS]);
	struct tally *tally = frame.bytes >= DATA_BYTES ? tally_of(&frame) : &ignored;

	tally->frames++;
	note_priority(frame.data, frame.bytes);
	if (frame.to != EVERYONE && send_unicast(&frame, tally))
		flags |= ACKED;
	for (int each = 0; frame.to == EVERYONE && each < RADIOS; each++)
		if (arrives(&frame, each, 0))
			deliver(&frame, each, 0);
	struct nl_msg *out = message(CMD_TX_INFO);

	nla_put(out, TRANSMITTER, 6, nla_data(in[TRANSMITTER]));
	nla_put_u32(out, FLAGS, flags);
	nla_put_u32(out, SIGNAL, 0);
	nla_put(out, TX_INFO, sizeof(frame.chain), frame.chain);
	nla_put_u64(out, COOKIE, nla_get_u64(in[COOKIE]));
	finish(out);
	return NL_SKIP;
}

static void print_tallies(void)
{
	char text[RATE_TEXT_BYTES];

	for (int from = 0; from < RADIOS; from++) {
		for (int to = 0; to <= EVERYONE; to++) {
			struct tally *first = tallies[from][to];

			for (struct tally *tally = first; tally < first + RATES && tally->frames; tally++) {
				printf("%d %d %s %g %ld %ld %.0f %.0f\n", from, to == EVERYONE ? -1 : to,
				       rate_text(&tally->rate, text), air_mbps(&tally->rate),
				       tally->frames, tally->delivered_bytes, tally->airtime_us,
				       tally->aggregated_airtime_us);
				*tally = (struct tally){ 0 };
			}
			if (to != EVERYONE && block_acks[from][to])
				printf("blockack %d %d\n", from, to);
		}
	}
	for (int priority = 0; priority < 8; priority++)
		if (olsr_priorities >> priority & 1)
			printf("olsr priority %d\n", priority);
	olsr_priorities = 0;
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
	else if (!strcmp(line, "forget\n"))
		memset(block_acks, 0, sizeof(block_acks));
	else
		print_tallies();
	puts("ok");
	fflush(stdout);
}

int main(int argc, char **argv)
{
	char line[256];

	hwsim = nl_socket_alloc();
	if (argc != 3 || !air_read_tables(argv[1], argv[2]) || genl_connect(hwsim) < 0 ||
	    (family = genl_ctrl_resolve(hwsim, "MAC80211_HWSIM")) < 0) {
		fputs("usage: medium LEGACY-TABLE MCS-TABLE, with mac80211_hwsim loaded\n", stderr);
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
