#include "drivers.h"

#include <ctype.h>

#define ATH10K_FLOOR_DBM (-95)

/* The first whose name starts so. docs/radio.md has this table in words. */
static const struct {
	const char *prefix;
	unsigned traits;
} DRIVERS[] = {
	{ "ath9k_htc", NO_RETRIES }, /* ath9k_htc_tx_process */
	{ "ath9k", KERNEL_RATES | TRUE_RETRIES | NO_SUBFRAME_RETRIES }, /* ath_tx_complete_aggr */
	{ "ath5k", KERNEL_RATES | TRUE_RETRIES },
	{ "ath10k", FIXED_FLOOR }, /* ath10k_htt_rx_h_signal */
	{ "b43", KERNEL_RATES | TRUE_RETRIES },
	{ "brcmfmac", NO_RETRIES | SHARED_IN_IBSS | NO_MASK }, /* brcmf_cfg80211_get_station_ibss */
	{ "carl9170", KERNEL_RATES | TRUE_RETRIES | NO_SUBFRAME_RETRIES },
	{ "mac80211_hwsim", KERNEL_RATES | TRUE_RETRIES },
	{ "mt76x", KERNEL_RATES | TRUE_RETRIES | NO_SUBFRAME_RETRIES }, /* mt76x02_send_tx_status */
	{ "mt7603", KERNEL_RATES | TRUE_RETRIES | NO_SUBFRAME_RETRIES },
	{ "mt76_wmac", KERNEL_RATES | TRUE_RETRIES | NO_SUBFRAME_RETRIES },
	{ "mt7615", KERNEL_RATES | TRUE_RETRIES | NO_SUBFRAME_RETRIES },
	{ "mt7622", KERNEL_RATES | TRUE_RETRIES | NO_SUBFRAME_RETRIES },
	{ "rt2500usb", KERNEL_RATES | NO_RETRIES | FALSE_ACKS }, /* rt2x00lib_txdone */
	{ "rt73usb", KERNEL_RATES | NO_RETRIES | FALSE_ACKS },
	{ "rt2", KERNEL_RATES | TRUE_RETRIES },
	{ "rt61pci", KERNEL_RATES | TRUE_RETRIES },
};

void driver_identify(struct radio *radio, const char *name, const char *kernel_release)
{
	unsigned major = 0, minor = 0;
	size_t i = 0;

	for (; name[i] && i < sizeof(radio->driver) - 1; i++)
		radio->driver[i] = isalnum((unsigned char)name[i]) || name[i] == '-' ? name[i] : '_';
	radio->driver[i] = '\0';
	radio->traits = 0;
	for (i = sizeof(DRIVERS) / sizeof(*DRIVERS); i--;)
		if (!strncmp(name, DRIVERS[i].prefix, strlen(DRIVERS[i].prefix)))
			radio->traits = DRIVERS[i].traits;
	/* Linux 6.7 took that out, with commit 2400dfe23fa9 ("remove shifted rate support"). */
	sscanf(kernel_release, "%4u.%4u", &major, &minor);
	radio->bitrates_are_narrowed = major < 6 || (major == 6 && minor < 7);
}

bool driver_is_steered(const struct radio *radio, const struct module_radio *module)
{
	return module->present && !(radio->traits & FALSE_ACKS);
}

/* Firmware that picks rates ignores an injected one, and receivers would believe the probe. */
bool driver_injects(const struct radio *radio, const struct module_radio *module)
{
	return (radio->is_ibss || radio->is_mesh) && (radio->traits & KERNEL_RATES || module->present);
}

bool driver_tells_stations_apart(const struct radio *radio)
{
	return !(radio->traits & SHARED_IN_IBSS && radio->is_ibss);
}

int driver_noise_dbm(const struct radio *radio)
{
	return radio->traits & FIXED_FLOOR ? ATH10K_FLOOR_DBM : LESSER(radio->noise_dbm, 0);
}
