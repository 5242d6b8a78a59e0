#include "probes.h"

#include <arpa/inet.h>
#include <errno.h>
#include <net/ethernet.h>
#include <netpacket/packet.h>
#include <string.h>
#include <unistd.h>

#include "channel.h"
#include "frame.h"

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

int probes_send(struct probes *probes, struct wifi *wifi, const struct radio *radio,
		const struct order *order)
{
	int error = probes->monitor_ifindex ? 0 :
					      wifi_add_monitor(wifi, radio, MONITOR_SENDS, &probes->monitor_ifindex);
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

void probes_read(struct probes *probes, const struct radio *radio, FILE *out)
{
	for (int reads = 0; reads < MAX_READS_PER_CALL; reads++) {
		struct sockaddr_ll from;
		uint8_t head[ETH_HLEN + 16];
		char text[RATE_TEXT_BYTES];
		struct rate rate;
		uint32_t seqno;
		struct mac mac;
		ssize_t length = recvfrom(probes->socket, head, sizeof(head), 0, (void *)&from,
					  &(socklen_t){ sizeof(from) });

		if (length < ETH_HLEN)
			return;
		memcpy(&mac, from.sll_addr, sizeof(mac));
		if (from.sll_pkttype != PACKET_BROADCAST ||
		    !frame_parse(head + ETH_HLEN, (size_t)length - ETH_HLEN, &rate, &seqno))
			continue;
		rate.kbps /= channel_slowdown(radio);
		fprintf(out, "%s " MAC_FORMAT " rate=%s seq=%u\n",
			rate.kind == RATE_LEGACY ? "probe" : "mcsprobe", MAC_BYTES(mac),
			rate_text(&rate, text), seqno);
	}
}
