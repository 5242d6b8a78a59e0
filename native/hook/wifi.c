#include "wifi.h"

#include <errno.h>
#include <linux/ethtool.h>
#include <linux/nl80211.h>
#include <linux/sockios.h>
#include <net/if.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "attributes.h"
#include "drivers.h"

#define MONITOR_MTU 2304

typedef void (*reply_handler)(struct nlattr **attributes, void *context);

struct exchange {
	reply_handler handle;
	void *context;
	int result; /* Positive while the answer is incomplete. */
};

int wifi_open(struct wifi *wifi)
{
	wifi->socket = nl_socket_alloc();
	if (!wifi->socket || genl_connect(wifi->socket) < 0 ||
	    (wifi->family = genl_ctrl_resolve(wifi->socket, "nl80211")) < 0) {
		wifi_close(wifi);
		return -ENODEV;
	}
	nl_socket_enable_msg_peek(wifi->socket);
	return 0;
}

void wifi_close(struct wifi *wifi)
{
	nl_socket_free(wifi->socket);
	wifi->socket = NULL;
}

static int on_reply(struct nl_msg *message, void *argument)
{
	struct exchange *exchange = argument;
	struct nlattr *attributes[NL80211_ATTR_MAX + 1];

	if (exchange->handle &&
	    genlmsg_parse(nlmsg_hdr(message), 0, attributes, NL80211_ATTR_MAX, NULL) == 0)
		exchange->handle(attributes, exchange->context);
	return NL_SKIP;
}

static int on_end(struct nl_msg *message __attribute__((unused)), void *argument)
{
	((struct exchange *)argument)->result = 0;
	return NL_STOP;
}

static int on_error(struct sockaddr_nl *from __attribute__((unused)), struct nlmsgerr *error,
		    void *argument)
{
	((struct exchange *)argument)->result = error->error;
	return NL_STOP;
}

static struct nl_msg *request(struct wifi *wifi, int command, int flags, int ifindex)
{
	struct nl_msg *message = nlmsg_alloc();

	/* The supervisor starts a new hook, which is all that can be done without memory. */
	if (!message)
		abort();
	genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, wifi->family, 0, flags, command, 0);
	nla_put_u32(message, NL80211_ATTR_IFINDEX, ifindex);
	return message;
}

static int transact(struct wifi *wifi, struct nl_msg *message, reply_handler handle, void *context)
{
	struct exchange exchange = { handle, context, 1 };

	nl_socket_modify_cb(wifi->socket, NL_CB_VALID, NL_CB_CUSTOM, on_reply, &exchange);
	nl_socket_modify_cb(wifi->socket, NL_CB_FINISH, NL_CB_CUSTOM, on_end, &exchange);
	nl_socket_modify_cb(wifi->socket, NL_CB_ACK, NL_CB_CUSTOM, on_end, &exchange);
	nl_socket_modify_err_cb(wifi->socket, NL_CB_CUSTOM, on_error, &exchange);
	if (nl_send_auto(wifi->socket, message) < 0)
		exchange.result = -EIO;
	nlmsg_free(message);
	while (exchange.result > 0)
		if (nl_recvmsgs_default(wifi->socket) < 0 && exchange.result > 0)
			exchange.result = -EIO;
	return exchange.result;
}

static int link_ioctl(unsigned long action, struct ifreq *link)
{
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	int error = fd < 0 || ioctl(fd, action, link) < 0 ? -errno : 0;

	if (fd >= 0)
		close(fd);
	return error;
}

static void identify(struct radio *radio, int ifindex)
{
	struct ethtool_drvinfo info = { .cmd = ETHTOOL_GDRVINFO };
	struct ifreq link = { .ifr_data = (void *)&info };
	struct utsname kernel;

	if (if_indextoname((unsigned)ifindex, link.ifr_name))
		link_ioctl(SIOCETHTOOL, &link);
	uname(&kernel);
	driver_identify(radio, info.driver, kernel.release);
}

int wifi_describe(struct wifi *wifi, int ifindex, struct radio *radio)
{
	int band = radio->band;
	uint32_t type = radio->type;
	int error = transact(wifi, request(wifi, NL80211_CMD_GET_INTERFACE, 0, ifindex),
			     attributes_read_interface, radio);

	if (error)
		return error;
	if (radio->ifindex != ifindex || radio->band != band || radio->type != type) {
		struct nl_msg *message = request(wifi, NL80211_CMD_GET_WIPHY, NLM_F_DUMP, ifindex);

		identify(radio, ifindex);
		radio->capabilities = (struct capabilities){ 0 };
		nla_put_flag(message, NL80211_ATTR_SPLIT_WIPHY_DUMP);
		if ((error = transact(wifi, message, attributes_read_wiphy, radio)))
			return error;
		radio->ifindex = ifindex;
	}
	/* Many drivers have no survey, which is no failure. */
	radio->noise_dbm = 0;
	transact(wifi, request(wifi, NL80211_CMD_GET_SURVEY, NLM_F_DUMP, ifindex),
		 attributes_read_survey, radio);
	return 0;
}

int wifi_stations(struct wifi *wifi, int ifindex, struct reading readings[MAX_STATIONS])
{
	struct readings all = { 0, readings };
	int error = transact(wifi, request(wifi, NL80211_CMD_GET_STATION, NLM_F_DUMP, ifindex),
			     attributes_read_station, &all);

	return error ? error : all.count;
}

int wifi_find_bssid(struct wifi *wifi, struct radio *radio)
{
	return transact(wifi, request(wifi, NL80211_CMD_GET_SCAN, NLM_F_DUMP, radio->ifindex),
			attributes_read_bss, radio);
}

int wifi_set_mask(struct wifi *wifi, const struct radio *radio, const struct order *order)
{
	struct nl_msg *message = request(wifi, NL80211_CMD_SET_TX_BITRATE_MASK, 0, radio->ifindex);

	attributes_put_mask(message, radio, order);
	return transact(wifi, message, NULL, NULL);
}

static int new_monitor(struct wifi *wifi, const struct radio *radio, const char *name, bool cooked)
{
	struct nl_msg *message = request(wifi, NL80211_CMD_NEW_INTERFACE, 0, radio->ifindex);

	attributes_put_monitor(message, name, cooked);
	return transact(wifi, message, NULL, NULL);
}

int wifi_add_monitor(struct wifi *wifi, const struct radio *radio, enum monitor_use use, int *ifindex)
{
	struct ifreq link = { .ifr_mtu = MONITOR_MTU };
	int error = 0;

	snprintf(link.ifr_name, sizeof(link.ifr_name), "jolsrd%u%s", getpid() % 10000000u,
		 use == MONITOR_HEARS ? "b" : "");
	if (!if_nametoindex(link.ifr_name)) {
		/* The card is not told of a cooked monitor. Kernels that have dropped those refuse. */
		error = new_monitor(wifi, radio, link.ifr_name, use == MONITOR_SENDS);
		if (error && use == MONITOR_SENDS)
			error = new_monitor(wifi, radio, link.ifr_name, false);
	}
	if (error || (error = link_ioctl(SIOCSIFMTU, &link)))
		return error;
	link.ifr_flags = IFF_UP;
	if (!(error = link_ioctl(SIOCSIFFLAGS, &link)))
		*ifindex = (int)if_nametoindex(link.ifr_name);
	return error;
}

int wifi_remove_monitor(struct wifi *wifi, int ifindex)
{
	return transact(wifi, request(wifi, NL80211_CMD_DEL_INTERFACE, 0, ifindex), NULL, NULL);
}
