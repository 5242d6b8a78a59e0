/* jolsrd-hook: serves one wireless interface over the protocol of docs/hook-protocol.md. */
#include <errno.h>
#include <net/if.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "drivers.h"
#include "listener.h"
#include "probes.h"
#include "report.h"
#include "server.h"

#define REPORTS_PER_SECOND 5

struct hook {
	const char *interface;
	struct server server;
	struct wifi wifi;
	struct radio radio; /* Its ifindex is 0 while it is absent. */
	struct probes probes;
	struct listener listener;
	struct stations stations;
	struct module_radio module;
	unsigned ticks, connections_ended;
	bool masked, probing;
};

static uint64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

/* Says a failure once, until the same action has gone another way. */
static void note(int *last, int error, const char *action)
{
	if (error && error != *last)
		fprintf(stderr, "cannot %s: %s\n", action, strerror(-error));
	*last = error;
}

static void lose_radio(struct hook *hook)
{
	listener_stop(&hook->listener, &hook->wifi);
	wifi_close(&hook->wifi);
	probes_close(&hook->probes);
	hook->radio = (struct radio){ 0 };
	hook->module.present = false;
	hook->masked = false;
}

static void find_radio(struct hook *hook)
{
	int ifindex = (int)if_nametoindex(hook->interface);
	bool is_new = ifindex != hook->radio.ifindex;

	if (is_new)
		lose_radio(hook);
	if (!ifindex || (is_new && wifi_open(&hook->wifi)) ||
	    wifi_describe(&hook->wifi, ifindex, &hook->radio)) {
		lose_radio(hook);
		return;
	}
	if (is_new)
		probes_open(&hook->probes, ifindex);
	/* Ad-hoc networks merge, and the BSSID then changes. */
	if (hook->probing && hook->radio.is_ibss)
		wifi_find_bssid(&hook->wifi, &hook->radio);
}

/* A mask rewrites the rate of injected frames. */
static bool can_probe(const struct hook *hook)
{
	return hook->probes.socket >= 0 && !hook->masked && driver_injects(&hook->radio, &hook->module);
}

/* Returns how many stations, or a negative errno. */
static int read_kernel(struct hook *hook, struct reading readings[MAX_STATIONS])
{
	FILE *file = fopen(MODULE_FILE, "re");

	hook->module.present = false;
	if (file) {
		module_read(file, hook->radio.phy, &hook->module);
		fclose(file);
	}
	return wifi_stations(&hook->wifi, hook->radio.ifindex, readings);
}

static void report(struct hook *hook, FILE *out)
{
	static struct reading readings[MAX_STATIONS];
	static int last_listen;

	if (hook->ticks++ % REPORTS_PER_SECOND == 0)
		find_radio(hook);
	int count = hook->radio.ifindex ? read_kernel(hook, readings) : 0;

	if (count < 0)
		lose_radio(hook);
	for (int i = 0; i < count; i++) {
		const struct module_row *row = module_find(&hook->module, &readings[i].mac);
		struct station *s = stations_update(&hook->stations, &hook->radio, &readings[i], row,
						    now_ms());

		if (s && row && hook->module.slots && !s->is_counted)
			s->is_counted = !module_tell(MODULE_FILE, hook->radio.phy, "count", &row->mac);
	}
	/* The module knows what each station declared. */
	if (!hook->module.present && hook->radio.ifindex)
		note(&last_listen,
		     listener_tend(&hook->listener, &hook->wifi, &hook->radio, &hook->stations, now_ms()),
		     "listen for beacons");
	report_all(&hook->stations, &hook->radio, &hook->module, can_probe(hook), out);
	stations_sweep(&hook->stations, out);
}

static void set_mask(struct hook *hook, const struct order *order)
{
	static int last;

	note(&last, wifi_set_mask(&hook->wifi, &hook->radio, order), "set the bitrate mask");
	if (last == -EOPNOTSUPP)
		hook->radio.traits |= NO_MASK;
	if (!last)
		hook->masked = order->mask.count || order->named_mask.count;
}

static void obey(char *line, void *context)
{
	static int last_parse, last_push, last_probe;
	struct hook *hook = context;
	struct order order;
	enum verb verb = order_parse(line, &order);

	order_widen(&order, &hook->radio);
	if (verb == ORDER_BAD) {
		note(&last_parse, -EINVAL, "read an order");
	} else if (verb == ORDER_RATE && driver_is_steered(&hook->radio, &hook->module)) {
		int error = module_push(MODULE_FILE, hook->radio.phy, &hook->module, &order);

		/* The station may have left since it was reported. */
		note(&last_push, error == -ENOENT ? 0 : error, "push a rate");
	} else if (verb == ORDER_RELEASE && hook->module.present && hook->module.slots) {
		module_tell(MODULE_FILE, hook->radio.phy, "release", &order.mac);
	} else if (verb == ORDER_PROBE && can_probe(hook)) {
		if (!hook->probing) {
			hook->probing = true;
			wifi_find_bssid(&hook->wifi, &hook->radio);
		}
		note(&last_probe, probes_send(&hook->probes, &hook->wifi, &hook->radio, &order),
		     "send a probe");
	} else if (verb == ORDER_MASK && hook->radio.ifindex) {
		set_mask(hook, &order);
	}
}

/* Undoes all that a daemon ordered. Should this fail, a plan still ends with its lease. */
static void hand_back(struct hook *hook)
{
	if (hook->masked)
		set_mask(hook, &(struct order){ 0 });
	for (int i = 0; i < MAX_STATIONS && hook->module.present && hook->module.slots; i++)
		if (hook->stations.slots[i].present)
			module_tell(MODULE_FILE, hook->radio.phy, "release",
				    &hook->stations.slots[i].reading.mac);
}

static void send_news(struct hook *hook, bool report_due, bool probes_came)
{
	char *text;
	size_t length;
	FILE *out = open_memstream(&text, &length);

	if (!out)
		abort();
	if (probes_came)
		probes_read(&hook->probes, &hook->radio, out);
	if (report_due)
		report(hook, out);
	fclose(out);
	server_send(&hook->server, text, length);
	free(text);
}

static void serve(struct hook *hook, int signals, int timer)
{
	enum { SIGNALS, PARENT, TIMER, LISTENER, CLIENT, PROBES, COUNT };
	struct pollfd fds[COUNT] = { 0 };
	uint64_t expirations;

	/* The daemon holds standard input open, so its end means that the daemon has gone. */
	while (!fds[SIGNALS].revents && !fds[PARENT].revents) {
		fds[SIGNALS] = (struct pollfd){ signals, POLLIN, 0 };
		fds[PARENT] = (struct pollfd){ STDIN_FILENO, 0, 0 };
		fds[TIMER] = (struct pollfd){ timer, POLLIN, 0 };
		fds[LISTENER] = (struct pollfd){ hook->server.listener, POLLIN, 0 };
		fds[CLIENT] = (struct pollfd){ hook->server.client, POLLIN, 0 };
		fds[PROBES] = (struct pollfd){ hook->probes.socket, POLLIN, 0 };
		if (poll(fds, COUNT, -1) < 0)
			continue;
		if (fds[CLIENT].revents)
			server_read(&hook->server, obey, hook);
		if (fds[LISTENER].revents) {
			server_accept(&hook->server);
			stations_restart_named(&hook->stations);
		}
		if (fds[TIMER].revents || fds[PROBES].revents)
			send_news(hook, read(timer, &expirations, sizeof(expirations)) > 0,
				  fds[PROBES].revents);
		if (hook->connections_ended != hook->server.ended) {
			hook->connections_ended = hook->server.ended;
			hand_back(hook);
		}
	}
	hand_back(hook);
}

int main(int argc, char **argv)
{
	static struct hook hook;
	const struct itimerspec beat = { .it_interval.tv_nsec = 1000000000 / REPORTS_PER_SECOND,
					 .it_value.tv_nsec = 1 };
	sigset_t stop;

	if (argc != 3) {
		fputs("usage: jolsrd-hook INTERFACE SOCKET\n", stderr);
		return 2;
	}
	hook.interface = argv[1];
	hook.probes.socket = -1;
	sigemptyset(&stop);
	sigaddset(&stop, SIGTERM);
	sigaddset(&stop, SIGINT);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGHUP, SIG_IGN);
	int signals = signalfd(-1, &stop, SFD_CLOEXEC);
	int timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
	int error = signals < 0 || timer < 0 || timerfd_settime(timer, 0, &beat, NULL) < 0 ?
			    -errno :
			    server_open(&hook.server, argv[2]);

	if (error) {
		fprintf(stderr, "cannot serve %s: %s\n", argv[2], strerror(-error));
		return 1;
	}
	serve(&hook, signals, timer);
	lose_radio(&hook);
	return 0;
}
