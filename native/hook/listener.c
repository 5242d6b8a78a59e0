#include "listener.h"

#include <arpa/inet.h>
#include <errno.h>
#include <linux/filter.h>
#include <net/ethernet.h>
#include <netpacket/packet.h>
#include <unistd.h>

#include "drivers.h"

#define LISTEN_MS 5000
#define PAUSE_MS 30000
#define MAX_LISTENS_PER_STATION 3
#define MAX_READS_PER_CALL 256

/* Passes the frames whose first byte after the radiotap header is a beacon's. */
static struct sock_filter ONLY_BEACONS[] = {
	BPF_STMT(BPF_LD | BPF_B | BPF_ABS, 3),
	BPF_STMT(BPF_ALU | BPF_LSH | BPF_K, 8),
	BPF_STMT(BPF_MISC | BPF_TAX, 0),
	BPF_STMT(BPF_LD | BPF_B | BPF_ABS, 2),
	BPF_STMT(BPF_ALU | BPF_OR | BPF_X, 0),
	BPF_STMT(BPF_MISC | BPF_TAX, 0),
	BPF_STMT(BPF_LD | BPF_B | BPF_IND, 0),
	BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, 0x80, 0, 1),
	BPF_STMT(BPF_RET | BPF_K, 0xFFFF),
	BPF_STMT(BPF_RET | BPF_K, 0),
};

void listener_stop(struct listener *listener, struct wifi *wifi)
{
	if (!listener->monitor_ifindex)
		return;
	close(listener->socket);
	wifi_remove_monitor(wifi, listener->monitor_ifindex);
	listener->monitor_ifindex = 0;
}

static int start(struct listener *listener, struct wifi *wifi, const struct radio *radio)
{
	struct sock_fprog filter = { sizeof(ONLY_BEACONS) / sizeof(*ONLY_BEACONS), ONLY_BEACONS };
	int fd = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -errno;
	int error = wifi_add_monitor(wifi, radio, MONITOR_HEARS, &listener->monitor_ifindex);
	struct sockaddr_ll address = { .sll_family = AF_PACKET,
				       .sll_protocol = htons(ETH_P_ALL),
				       .sll_ifindex = listener->monitor_ifindex };

	if (!listener->monitor_ifindex) {
		close(fd);
		return error;
	}
	listener->socket = fd;
	if (setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, &filter, sizeof(filter)) < 0 ||
	    bind(fd, (void *)&address, sizeof(address)) < 0) {
		error = -errno;
		listener_stop(listener, wifi);
	}
	return error;
}

static void hear(struct listener *listener, struct stations *stations)
{
	struct declaration declaration;
	uint8_t frame[4096];
	ssize_t length;

	for (int reads = 0; reads < MAX_READS_PER_CALL; reads++) {
		if ((length = recv(listener->socket, frame, sizeof(frame), 0)) < 0)
			return;
		if (peer_parse_beacon(frame, (size_t)length, &declaration))
			stations_note_declaration(stations, &declaration);
	}
}

static bool is_unheard(const struct station *s)
{
	return s->present && !s->peer.has_declared && s->listens < MAX_LISTENS_PER_STATION;
}

int listener_tend(struct listener *listener, struct wifi *wifi, const struct radio *radio,
		  struct stations *stations, uint64_t now_ms)
{
	bool over = listener->monitor_ifindex && now_ms >= listener->stop_ms, wanted = false;

	/* Where firmware runs the radio, a monitor changes its mode, which is not worth the risk. */
	if (!(radio->traits & KERNEL_RATES) || !(radio->is_ibss || radio->is_mesh) ||
	    !radio->channel_has_ht) {
		listener_stop(listener, wifi);
		return 0;
	}
	if (listener->monitor_ifindex)
		hear(listener, stations);
	for (struct station *s = stations->slots; s < stations->slots + MAX_STATIONS; s++) {
		if (is_unheard(s)) {
			wanted = true;
			s->listens += over;
		}
	}
	if (over || !wanted)
		listener_stop(listener, wifi);
	if (!wanted || listener->monitor_ifindex || now_ms < listener->next_start_ms)
		return 0;
	listener->stop_ms = now_ms + LISTEN_MS;
	listener->next_start_ms = now_ms + PAUSE_MS;
	return start(listener, wifi, radio);
}
