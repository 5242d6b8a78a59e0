#include "probes.h"

#include <arpa/inet.h>
#include <errno.h>
#include <net/ethernet.h>
#include <net/if.h>
#include <netpacket/packet.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "frame.h"

#define MONITOR_MTU 2304
#define MAX_READS_PER_CALL 256
#define SEND_BUFFER_BYTES (1 << 20)

void probes_open(struct probes *probes, int ifindex)
{
	struct sockaddr_ll address = { .sll_family = AF_PACKET,
				       .sll_protocol = htons(PROBE_ETHERTYPE),
				       .sll_ifindex = ifindex };

	*probes = (struct probes){
		.socket = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)
	};
	if (probes->socket >= 0 && bind(probes->socket, (void *)&address, sizeof(address)) < 0)
		probes_close(probes);
	/* A second of the bootstrap is 120 frames. */
	setsockopt(probes->socket, SOL_SOCKET, SO_SNDBUFFORCE, &(int){ SEND_BUFFER_BYTES },
		   sizeof(int));
}

void probes_close(struct probes *probes)
{
	if (probes->socket >= 0)
		close(probes->socket);
	probes->socket = -1;
}

static int add_monitor(struct probes *probes, struct wifi *wifi, const struct radio *radio)
{
	struct ifreq link = { .ifr_mtu = MONITOR_MTU };

	snprintf(link.ifr_name, sizeof(link.ifr_name), "jolsrd%u", getpid() % 10000000u);
	int error = if_nametoindex(link.ifr_name) ? 0 : wifi_add_monitor(wifi, radio, link.ifr_name);

	if (error)
		return error;
	if (ioctl(probes->socket, SIOCSIFMTU, &link) < 0)
		return -errno;
	link.ifr_flags = IFF_UP;
	if (ioctl(probes->socket, SIOCSIFFLAGS, &link) < 0)
		return -errno;
	probes->monitor_ifindex = (int)if_nametoindex(link.ifr_name);
	return 0;
}

int probes_send(struct probes *probes, struct wifi *wifi, const struct radio *radio,
		const struct order *order)
{
	int error = probes->monitor_ifindex ? 0 : add_monitor(probes, wifi, radio);
	struct sockaddr_ll to = { .sll_family = AF_PACKET, .sll_ifindex = probes->monitor_ifindex };
	uint8_t frame[MAX_FRAME_BYTES];

	for (uint32_t i = 0; i < order->count && !error; i++) {
		size_t length = frame_build(frame, radio, order, probes->serial++);

		if (!length)
			return -EINVAL;
		/* A full queue loses a probe, as the air may. */
		if (sendto(probes->socket, frame, length, 0, (void *)&to, sizeof(to)) < 0 &&
		    errno != EAGAIN && errno != ENOBUFS) {
			error = -errno;
			probes->monitor_ifindex = 0;
		}
	}
	return error;
}

void probes_read(struct probes *probes, FILE *out)
{
	for (int reads = 0; reads < MAX_READS_PER_CALL; reads++) {
		struct sockaddr_ll from;
		uint8_t head[ETH_HLEN + 16];
		uint32_t kbps, seqno;
		struct mac mac;
		ssize_t length = recvfrom(probes->socket, head, sizeof(head), 0, (void *)&from,
					  &(socklen_t){ sizeof(from) });

		if (length < ETH_HLEN)
			return;
		memcpy(&mac, from.sll_addr, sizeof(mac));
		if (from.sll_pkttype == PACKET_BROADCAST &&
		    frame_parse(head + ETH_HLEN, (size_t)length - ETH_HLEN, &kbps, &seqno))
			fprintf(out, "probe " MAC_FORMAT " rate=%u seq=%u\n", MAC_BYTES(mac), kbps,
				seqno);
	}
}
