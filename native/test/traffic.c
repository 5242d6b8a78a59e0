/*
 * Sends full-size UDP packets one way, for a share of every five seconds.
 * usage: traffic ADDRESS PACKETS-PER-SECOND SECONDS LOAD
 */
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define TICKS_PER_SECOND 50
#define CYCLE_TICKS (5 * TICKS_PER_SECOND)
#define DISCARD_PORT 9

int main(int argc, char **argv)
{
	static const char payload[1472];
	struct sockaddr_in to = { .sin_family = AF_INET, .sin_port = htons(DISCARD_PORT) };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);
	struct timespec due;

	if (argc != 5 || !inet_aton(argv[1], &to.sin_addr)) {
		fputs("usage: traffic ADDRESS PACKETS-PER-SECOND SECONDS LOAD\n", stderr);
		return 2;
	}
	clock_gettime(CLOCK_MONOTONIC, &due);
	for (int tick = 0; tick < atoi(argv[3]) * TICKS_PER_SECOND; tick++) {
		int packets = tick % CYCLE_TICKS < atof(argv[4]) * CYCLE_TICKS ? atoi(argv[2]) : 0;

		for (int i = 0; i < packets / TICKS_PER_SECOND; i++)
			sendto(fd, payload, sizeof(payload), MSG_DONTWAIT, (void *)&to, sizeof(to));
		due.tv_nsec += 1000000000 / TICKS_PER_SECOND;
		due.tv_sec += due.tv_nsec / 1000000000;
		due.tv_nsec %= 1000000000;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
	}
	return 0;
}
