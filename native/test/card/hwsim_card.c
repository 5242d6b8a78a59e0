// SPDX-License-Identifier: MIT OR GPL-2.0-only
/* For the test machine alone: makes the radios of mac80211_hwsim more like a real 802.11ac card. */
#include <linux/kprobes.h>
#include <linux/module.h>
#include <net/mac80211.h>

#define TWO_STREAMS_TO_MCS_9 0xFFFA

/* hwsim claims eight streams, 160 MHz and HE, none of which minstrel_ht would use. */
static int trim_capabilities(struct kprobe *probe, struct pt_regs *registers)
{
	struct ieee80211_hw *hw = (struct ieee80211_hw *)regs_get_kernel_argument(registers, 0);
	struct ieee80211_supported_band **bands = hw->wiphy->bands;
	struct ieee80211_sta_vht_cap *vht = &bands[NL80211_BAND_5GHZ]->vht_cap;
	int i;

	/* It also claims narrow channels, but marks no rate for them. */
	for (i = 0; i < bands[NL80211_BAND_5GHZ]->n_bitrates; i++)
		bands[NL80211_BAND_5GHZ]->bitrates[i].flags |= IEEE80211_RATE_SUPPORTS_10MHZ;
	vht->cap &= ~(IEEE80211_VHT_CAP_SUPP_CHAN_WIDTH_MASK | IEEE80211_VHT_CAP_SHORT_GI_160);
	vht->vht_mcs.rx_mcs_map = vht->vht_mcs.tx_mcs_map = cpu_to_le16(TWO_STREAMS_TO_MCS_9);
	bands[NL80211_BAND_2GHZ]->n_iftype_data = bands[NL80211_BAND_5GHZ]->n_iftype_data = 0;
	bands[NL80211_BAND_6GHZ] = NULL;
	return 0;
}

/*
 * hwsim reports a frame of a BlockAck session without IEEE80211_TX_STAT_AMPDU, so mac80211 blanks
 * the status and no rate control learns anything. This makes each an aggregate of one.
 */
static int complete_status(struct kprobe *probe, struct pt_regs *registers)
{
	struct sk_buff *skb = (struct sk_buff *)regs_get_kernel_argument(registers, 1);
	struct ieee80211_tx_info *info = IEEE80211_SKB_CB(skb);

	if (info->flags & IEEE80211_TX_CTL_AMPDU) {
		info->flags |= IEEE80211_TX_STAT_AMPDU;
		info->status.ampdu_len = 1;
		info->status.ampdu_ack_len = !!(info->flags & IEEE80211_TX_STAT_ACK);
	}
	return 0;
}

static struct kprobe on_register = { .symbol_name = "ieee80211_register_hw",
				     .pre_handler = trim_capabilities };
static struct kprobe on_status = { .symbol_name = "ieee80211_tx_status_irqsafe",
				   .pre_handler = complete_status };
static struct kprobe *probes[] = { &on_register, &on_status };

static int __init card_init(void)
{
	return register_kprobes(probes, ARRAY_SIZE(probes));
}

static void __exit card_exit(void)
{
	unregister_kprobes(probes, ARRAY_SIZE(probes));
}

module_init(card_init);
module_exit(card_exit);
MODULE_DESCRIPTION("Two streams and true transmit statuses for mac80211_hwsim");
MODULE_LICENSE("Dual MIT/GPL");
