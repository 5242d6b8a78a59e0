#include "wifi.h"

#include <errno.h>
#include <linux/nl80211.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <string.h>

typedef void (*reply_handler)(struct nlattr **attributes, void *context);

struct exchange {
	reply_handler handle;
	void *context;
	int result; /* Positive while the answer is incomplete. */
};

struct readings {
	int count;
	struct reading *rows;
};

/* A reply names the interface's phy and frequency before the radio can be described. */
struct description {
	struct radio *radio;
	uint32_t mhz;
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

/* A member of a nested attribute; null if either is absent. */
static struct nlattr *member(struct nlattr *nest, int type)
{
	return nest ? nla_find(nla_data(nest), nla_len(nest), type) : NULL;
}

static uint32_t u32(struct nlattr *attribute)
{
	return attribute ? nla_get_u32(attribute) : 0;
}

static int dbm(struct nlattr *attribute)
{
	return attribute ? (int8_t)nla_get_u8(attribute) : 0;
}

static void on_interface(struct nlattr **attributes, void *context)
{
	struct description *found = context;
	uint32_t type = u32(attributes[NL80211_ATTR_IFTYPE]);

	found->radio->is_ibss = type == NL80211_IFTYPE_ADHOC;
	found->radio->is_mesh = type == NL80211_IFTYPE_MESH_POINT;
	found->mhz = u32(attributes[NL80211_ATTR_WIPHY_FREQ]);
	nla_memcpy(&found->radio->mac, attributes[NL80211_ATTR_MAC], sizeof(struct mac));
}

static void on_wiphy(struct nlattr **attributes, void *context)
{
	struct radio *radio = context;
	struct nlattr *rate, *rates = member(member(attributes[NL80211_ATTR_WIPHY_BANDS], radio->band),
					     NL80211_BAND_ATTR_RATES);
	int left;

	if (attributes[NL80211_ATTR_WIPHY_NAME])
		nla_strlcpy(radio->phy, attributes[NL80211_ATTR_WIPHY_NAME], sizeof(radio->phy));
	if (!rates)
		return;
	radio->rates.count = 0;
	nla_for_each_nested(rate, rates, left)
		if (radio->rates.count < MAX_RATES)
			radio->rates.kbps[radio->rates.count++] =
				100 * u32(member(rate, NL80211_BITRATE_ATTR_RATE));
}

static void on_survey(struct nlattr **attributes, void *context)
{
	struct description *found = context;
	struct nlattr *survey = attributes[NL80211_ATTR_SURVEY_INFO];

	if (u32(member(survey, NL80211_SURVEY_INFO_FREQUENCY)) == found->mhz)
		found->radio->noise_dbm = dbm(member(survey, NL80211_SURVEY_INFO_NOISE));
}

int wifi_describe(struct wifi *wifi, int ifindex, struct radio *radio)
{
	struct description found = { radio, 0 };
	int error = transact(wifi, request(wifi, NL80211_CMD_GET_INTERFACE, 0, ifindex),
			     on_interface, &found);
	int band = found.mhz < 3000 ? NL80211_BAND_2GHZ :
		   found.mhz < 5930 ? NL80211_BAND_5GHZ :
				      NL80211_BAND_6GHZ;

	if (error)
		return error;
	if (radio->ifindex != ifindex || radio->band != band) {
		struct nl_msg *message = request(wifi, NL80211_CMD_GET_WIPHY, NLM_F_DUMP, ifindex);

		radio->band = band;
		nla_put_flag(message, NL80211_ATTR_SPLIT_WIPHY_DUMP);
		if ((error = transact(wifi, message, on_wiphy, radio)))
			return error;
		radio->ifindex = ifindex;
	}
	/* Many drivers have no survey, which is no failure. */
	radio->noise_dbm = 0;
	transact(wifi, request(wifi, NL80211_CMD_GET_SURVEY, NLM_F_DUMP, ifindex), on_survey, &found);
	return 0;
}

static void on_station(struct nlattr **attributes, void *context)
{
	struct readings *all = context;
	struct nlattr *info = attributes[NL80211_ATTR_STA_INFO];
	struct nlattr *bitrate = member(info, NL80211_STA_INFO_TX_BITRATE);

	if (all->count == MAX_STATIONS || !attributes[NL80211_ATTR_MAC])
		return;
	struct reading *row = &all->rows[all->count++];

	*row = (struct reading){
		.signal_dbm = dbm(member(info, NL80211_STA_INFO_SIGNAL)),
		.bitrate_kbps = 100 * u32(member(bitrate, NL80211_RATE_INFO_BITRATE32)),
		.connected_seconds = u32(member(info, NL80211_STA_INFO_CONNECTED_TIME)),
		.has_counters = member(info, NL80211_STA_INFO_TX_PACKETS),
		.packets = u32(member(info, NL80211_STA_INFO_TX_PACKETS)),
		.retries = u32(member(info, NL80211_STA_INFO_TX_RETRIES)),
		.failures = u32(member(info, NL80211_STA_INFO_TX_FAILED)),
	};
	nla_memcpy(&row->mac, attributes[NL80211_ATTR_MAC], sizeof(row->mac));
}

int wifi_stations(struct wifi *wifi, int ifindex, struct reading readings[MAX_STATIONS])
{
	struct readings all = { 0, readings };
	int error = transact(wifi, request(wifi, NL80211_CMD_GET_STATION, NLM_F_DUMP, ifindex),
			     on_station, &all);

	return error ? error : all.count;
}

static void on_bss(struct nlattr **attributes, void *context)
{
	struct nlattr *bss = attributes[NL80211_ATTR_BSS];

	if (u32(member(bss, NL80211_BSS_STATUS)) == NL80211_BSS_STATUS_IBSS_JOINED)
		nla_memcpy(context, member(bss, NL80211_BSS_BSSID), sizeof(struct mac));
}

int wifi_find_bssid(struct wifi *wifi, struct radio *radio)
{
	return transact(wifi, request(wifi, NL80211_CMD_GET_SCAN, NLM_F_DUMP, radio->ifindex), on_bss,
			&radio->bssid);
}

int wifi_set_mask(struct wifi *wifi, const struct radio *radio, const struct rates *mask)
{
	struct nl_msg *message = request(wifi, NL80211_CMD_SET_TX_BITRATE_MASK, 0, radio->ifindex);
	uint8_t half_mbps[MAX_RATES];

	for (int i = 0; i < mask->count; i++)
		half_mbps[i] = (uint8_t)(mask->kbps[i] / 500);
	if (mask->count) {
		struct nlattr *bands = nla_nest_start(message, NL80211_ATTR_TX_RATES);
		struct nlattr *band = nla_nest_start(message, radio->band);

		nla_put(message, NL80211_TXRATE_LEGACY, mask->count, half_mbps);
		nla_nest_end(message, band);
		nla_nest_end(message, bands);
	}
	return transact(wifi, message, NULL, NULL);
}

int wifi_add_monitor(struct wifi *wifi, const struct radio *radio, const char *name)
{
	struct nl_msg *message = request(wifi, NL80211_CMD_NEW_INTERFACE, 0, radio->ifindex);

	nla_put_string(message, NL80211_ATTR_IFNAME, name);
	nla_put_u32(message, NL80211_ATTR_IFTYPE, NL80211_IFTYPE_MONITOR);
	nla_put_flag(message, NL80211_ATTR_SOCKET_OWNER);
	/* No flags: it only sends, so the card need not pass up other networks' frames. */
	nla_put(message, NL80211_ATTR_MNTR_FLAGS | NLA_F_NESTED, 0, NULL);
	return transact(wifi, message, NULL, NULL);
}
