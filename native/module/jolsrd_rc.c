// SPDX-License-Identifier: MIT OR GPL-2.0-only
/*
 * A mac80211 rate control that holds no policy: it sends each station's frames by the plan that
 * was written to /proc/net/jolsrd_rc, and counts the outcomes. docs/radio.md has the format.
 */
#include <linux/etherdevice.h>
#include <linux/module.h>
#include <linux/proc_fs.h>
#include <linux/seq_file.h>
#include <net/mac80211.h>
#include <net/net_namespace.h>

#define PROC_NAME "jolsrd_rc"
#define MAX_RATES 12
#define NO_RATE (-1)
#define DATA_BYTES 1000
#define FRAMES_PER_PROBE 200
#define FALLBACK_TRIES 2
#define MAX_TRIES 7
#define LEASE (5 * HZ)
#define ARF_UP_AFTER 10
#define ARF_DOWN_AFTER 2

/* Rates are indexes into the band's table, which is not in order of speed. */
struct plan {
	s8 rate;
	u8 tries;
	s8 fallback[2];
	s8 adjacent[2];
};

struct radio {
	struct list_head node;
	struct ieee80211_hw *hw;
	spinlock_t lock; /* The list of stations and all that is in them. */
	struct list_head stations;
	u32 next_id;
};

struct station {
	struct list_head node;
	u8 mac[ETH_ALEN];
	u32 id; /* Tells a reader that the counters started again. */
	struct ieee80211_supported_band *band;
	u32 supported;
	struct plan plan;
	bool table_stale;
	bool leased;
	unsigned long lease_end;
	int streak;
	u32 frames;
	u64 attempts[MAX_RATES];
	u64 acks[MAX_RATES];
};

static LIST_HEAD(radios);
static DEFINE_MUTEX(radios_lock);

static int kbps(const struct station *s, int rate)
{
	return s->band->bitrates[rate].bitrate * 100;
}

static bool supports(const struct station *s, int rate)
{
	return s->supported & BIT(rate);
}

static int find_rate(const struct station *s, int wanted_kbps)
{
	int rate;

	for (rate = 0; rate < MAX_RATES; rate++)
		if (supports(s, rate) && kbps(s, rate) == wanted_kbps)
			return rate;
	return NO_RATE;
}

/* The nearest supported rate above (direction 1) or below (-1) a speed. */
static int next_rate(const struct station *s, int from_kbps, int direction)
{
	int rate, best = NO_RATE;

	for (rate = 0; rate < MAX_RATES; rate++)
		if (supports(s, rate) && direction * (kbps(s, rate) - from_kbps) > 0 &&
		    (best == NO_RATE || direction * (kbps(s, rate) - kbps(s, best)) < 0))
			best = rate;
	return best;
}

static void set_plan(struct station *s, const struct plan *plan)
{
	s->table_stale |= memcmp(&s->plan, plan, sizeof(*plan)) != 0;
	s->plan = *plan;
}

static void set_own_plan(struct station *s, int rate)
{
	struct plan plan = {
		.rate = rate,
		.tries = FALLBACK_TRIES,
		.fallback = { next_rate(s, kbps(s, rate), -1), next_rate(s, 0, 1) },
		.adjacent = { NO_RATE, NO_RATE },
	};

	s->leased = false;
	s->streak = 0;
	set_plan(s, &plan);
}

/* Without a daemon, Auto Rate Fallback keeps the link alive. */
static void adapt_alone(struct station *s, bool first_try_acked)
{
	int next = NO_RATE;

	s->streak = first_try_acked ? clamp(s->streak + 1, 1, ARF_UP_AFTER) :
				      clamp(s->streak - 1, -ARF_DOWN_AFTER, -1);
	if (s->streak == ARF_UP_AFTER || s->streak == -ARF_DOWN_AFTER)
		next = next_rate(s, kbps(s, s->plan.rate), s->streak > 0 ? 1 : -1);
	if (next != NO_RATE)
		set_own_plan(s, next);
}

/* Where the hardware has too few slots, the last fallback takes the last of them. */
static void fill_chain(const struct ieee80211_hw *hw, const struct plan *plan, int probe,
		       struct ieee80211_tx_rate *chain)
{
	const int rates[] = { probe, plan->rate, plan->fallback[0], plan->fallback[1] };
	const int tries[] = { 1, plan->tries, FALLBACK_TRIES, FALLBACK_TRIES };
	int slots = clamp_t(int, hw->max_rates, 1, IEEE80211_TX_MAX_RATES);
	int i, used = 0;

	for (i = 0; i < IEEE80211_TX_MAX_RATES; i++)
		chain[i] = (struct ieee80211_tx_rate){ .idx = NO_RATE };
	for (i = 0; i < IEEE80211_TX_MAX_RATES; i++) {
		if (rates[i] == NO_RATE || (used == 1 && slots == 1))
			continue;
		used = min(used + 1, slots);
		chain[used - 1].idx = rates[i];
		chain[used - 1].count = slots == 1 ? MAX_TRIES : tries[i];
		if (hw->max_rate_tries && chain[used - 1].count > hw->max_rate_tries)
			chain[used - 1].count = hw->max_rate_tries;
	}
}

/* Only from callbacks: mac80211's lock on the station keeps these calls apart. */
static bool publish(struct ieee80211_hw *hw, struct ieee80211_sta *sta, const struct plan *plan)
{
	struct ieee80211_sta_rates *table = kzalloc(sizeof(*table), GFP_ATOMIC);
	struct ieee80211_tx_rate chain[IEEE80211_TX_MAX_RATES];
	int i;

	if (!table)
		return false;
	fill_chain(hw, plan, NO_RATE, chain);
	for (i = 0; i < IEEE80211_TX_MAX_RATES; i++) {
		table->rate[i].idx = chain[i].idx;
		table->rate[i].count = chain[i].count;
		table->rate[i].count_cts = chain[i].count;
		table->rate[i].count_rts = chain[i].count;
	}
	if (rate_control_set_rates(hw, sta, table) == 0)
		return true;
	kfree(table);
	return false;
}

static int take_probe(struct station *s)
{
	s->frames = (s->frames + 1) % FRAMES_PER_PROBE;
	if (s->frames == FRAMES_PER_PROBE / 2)
		return s->plan.adjacent[0];
	return s->frames == 0 ? s->plan.adjacent[1] : NO_RATE;
}

static void rc_get_rate(void *priv, struct ieee80211_sta *sta, void *priv_sta,
			struct ieee80211_tx_rate_control *txrc)
{
	struct radio *radio = priv;
	struct station *s = priv_sta;
	struct plan plan;
	bool stale;
	int probe;

	spin_lock_bh(&radio->lock);
	if (s->leased && time_after(jiffies, s->lease_end))
		set_own_plan(s, s->plan.rate);
	probe = txrc->skb->len >= DATA_BYTES ? take_probe(s) : NO_RATE;
	plan = s->plan;
	stale = s->table_stale;
	s->table_stale = false;
	spin_unlock_bh(&radio->lock);

	if (stale && !publish(radio->hw, sta, &plan))
		WRITE_ONCE(s->table_stale, true);
	if (probe != NO_RATE)
		fill_chain(radio->hw, &plan, probe, IEEE80211_SKB_CB(txrc->skb)->control.rates);
}

static void rc_tx_status(void *priv, struct ieee80211_supported_band *band, void *priv_sta,
			 struct ieee80211_tx_status *status)
{
	struct ieee80211_tx_info *info = status->info;
	struct ieee80211_tx_rate *chain = info->status.rates;
	bool acked = info->flags & IEEE80211_TX_STAT_ACK;
	/* Some drivers have freed the frame by now; theirs all count. */
	bool is_data = !status->skb || status->skb->len >= DATA_BYTES;
	struct radio *radio = priv;
	struct station *s = priv_sta;
	int used;

	if (info->flags & IEEE80211_TX_CTL_NO_ACK)
		return;
	spin_lock_bh(&radio->lock);
	for (used = 0; used < IEEE80211_TX_MAX_RATES; used++) {
		if (chain[used].idx < 0 || chain[used].idx >= MAX_RATES || !chain[used].count ||
		    chain[used].flags & (IEEE80211_TX_RC_MCS | IEEE80211_TX_RC_VHT_MCS))
			break;
		if (is_data)
			s->attempts[chain[used].idx] += chain[used].count;
	}
	if (used && acked && is_data)
		s->acks[chain[used - 1].idx]++;
	if (used && !s->leased && chain[0].idx == s->plan.rate)
		adapt_alone(s, acked && used == 1 && chain[0].count == 1);
	spin_unlock_bh(&radio->lock);
}

static void rc_rate_init(void *priv, struct ieee80211_supported_band *band,
			 struct cfg80211_chan_def *channel, struct ieee80211_sta *sta,
			 void *priv_sta)
{
	u32 all = GENMASK(min(band->n_bitrates, MAX_RATES) - 1, 0);
	u32 supported = (sta->deflink.supp_rates[band->band] & all) ?: 1;
	struct radio *radio = priv;
	struct station *s = priv_sta;
	struct plan plan;
	bool changed;

	spin_lock_bh(&radio->lock);
	changed = s->band != band || s->supported != supported;
	s->band = band;
	s->supported = supported;
	ether_addr_copy(s->mac, sta->addr);
	if (changed)
		set_own_plan(s, next_rate(s, 0, 1));
	s->table_stale = true;
	plan = s->plan;
	spin_unlock_bh(&radio->lock);
	publish(radio->hw, sta, &plan);
}

static void rc_rate_update(void *priv, struct ieee80211_supported_band *band,
			   struct cfg80211_chan_def *channel, struct ieee80211_sta *sta,
			   void *priv_sta, u32 changed)
{
	rc_rate_init(priv, band, channel, sta, priv_sta);
}

static void *rc_alloc_sta(void *priv, struct ieee80211_sta *sta, gfp_t gfp)
{
	struct station *s = kzalloc(sizeof(*s), gfp);
	struct radio *radio = priv;

	if (s) {
		spin_lock_bh(&radio->lock);
		s->id = ++radio->next_id;
		list_add_tail(&s->node, &radio->stations);
		spin_unlock_bh(&radio->lock);
	}
	return s;
}

static void rc_free_sta(void *priv, struct ieee80211_sta *sta, void *priv_sta)
{
	struct radio *radio = priv;
	struct station *s = priv_sta;

	spin_lock_bh(&radio->lock);
	list_del(&s->node);
	spin_unlock_bh(&radio->lock);
	kfree(s);
}

static void *rc_alloc(struct ieee80211_hw *hw)
{
	struct radio *radio = kzalloc(sizeof(*radio), GFP_KERNEL);

	/* mac80211 takes no reference on a rate control, so each radio holds one. */
	if (!radio || !try_module_get(THIS_MODULE)) {
		kfree(radio);
		return NULL;
	}
	radio->hw = hw;
	spin_lock_init(&radio->lock);
	INIT_LIST_HEAD(&radio->stations);
	mutex_lock(&radios_lock);
	list_add_tail(&radio->node, &radios);
	mutex_unlock(&radios_lock);
	return radio;
}

static void rc_free(void *priv)
{
	struct radio *radio = priv;

	mutex_lock(&radios_lock);
	list_del(&radio->node);
	mutex_unlock(&radios_lock);
	kfree(radio);
	module_put(THIS_MODULE);
}

static const struct rate_control_ops rc_ops = {
	.name = "jolsrd",
	.alloc = rc_alloc,
	.free = rc_free,
	.alloc_sta = rc_alloc_sta,
	.free_sta = rc_free_sta,
	.rate_init = rc_rate_init,
	.rate_update = rc_rate_update,
	.get_rate = rc_get_rate,
	.tx_status_ext = rc_tx_status,
};

static void show_station(struct seq_file *out, const char *phy, const struct station *s)
{
	int rate;

	seq_printf(out, "%s %pM %u", phy, s->mac, s->id);
	for (rate = 0; rate < MAX_RATES; rate++)
		if (supports(s, rate))
			seq_printf(out, " %d:%llu:%llu", kbps(s, rate), s->attempts[rate],
				   s->acks[rate]);
	seq_putc(out, '\n');
}

static int proc_show(struct seq_file *out, void *unused)
{
	struct radio *radio;
	struct station *s;

	mutex_lock(&radios_lock);
	list_for_each_entry(radio, &radios, node) {
		if (!net_eq(wiphy_net(radio->hw->wiphy), seq_file_single_net(out)))
			continue;
		seq_printf(out, "%s\n", wiphy_name(radio->hw->wiphy));
		spin_lock_bh(&radio->lock);
		list_for_each_entry(s, &radio->stations, node)
			if (s->band)
				show_station(out, wiphy_name(radio->hw->wiphy), s);
		spin_unlock_bh(&radio->lock);
	}
	mutex_unlock(&radios_lock);
	return 0;
}

/* The speeds are those of the rate, two fallbacks and two adjacent rates; 0 is none. */
static int lease(struct station *s, int tries, const int *speeds)
{
	struct plan plan = {
		.rate = find_rate(s, speeds[0]),
		.tries = tries,
		.fallback = { find_rate(s, speeds[1]), find_rate(s, speeds[2]) },
		.adjacent = { find_rate(s, speeds[3]), find_rate(s, speeds[4]) },
	};

	if (plan.rate == NO_RATE)
		return -EINVAL;
	set_plan(s, &plan);
	s->leased = true;
	s->lease_end = jiffies + LEASE;
	return 0;
}

static int proc_write(struct file *file, char *line, size_t size)
{
	struct net *net = seq_file_single_net(file->private_data);
	int speeds[5], tries, result = -ENOENT;
	char phy[64], mac_text[18];
	struct radio *radio;
	struct station *s;
	u8 mac[ETH_ALEN];

	/* Opener and writer both, or a privileged program could be handed the file as its output. */
	if (!file_ns_capable(file, net->user_ns, CAP_NET_ADMIN) ||
	    !ns_capable(net->user_ns, CAP_NET_ADMIN) || !net_eq(net, current->nsproxy->net_ns))
		return -EPERM;
	if (sscanf(line, "%63s %17s %d %d %d %d %d %d", phy, mac_text, &tries, &speeds[0],
		   &speeds[1], &speeds[2], &speeds[3], &speeds[4]) != 8 ||
	    !mac_pton(mac_text, mac) || tries < 1 || tries > MAX_TRIES)
		return -EINVAL;

	mutex_lock(&radios_lock);
	list_for_each_entry(radio, &radios, node) {
		if (!net_eq(wiphy_net(radio->hw->wiphy), net) ||
		    strcmp(wiphy_name(radio->hw->wiphy), phy))
			continue;
		spin_lock_bh(&radio->lock);
		list_for_each_entry(s, &radio->stations, node)
			if (s->band && !memcmp(s->mac, mac, ETH_ALEN))
				result = lease(s, tries, speeds);
		spin_unlock_bh(&radio->lock);
	}
	mutex_unlock(&radios_lock);
	return result;
}

static int __net_init net_init(struct net *net)
{
	/* The capability decides, not the mode: the daemon need not be root. */
	if (!proc_create_net_single_write(PROC_NAME, 0666, net->proc_net, proc_show, proc_write,
					  NULL))
		return -ENOMEM;
	return 0;
}

static void __net_exit net_exit(struct net *net)
{
	remove_proc_entry(PROC_NAME, net->proc_net);
}

static struct pernet_operations net_ops = { .init = net_init, .exit = net_exit };

static int __init rc_init(void)
{
	int error = register_pernet_subsys(&net_ops);

	if (error)
		return error;
	error = ieee80211_rate_control_register(&rc_ops);
	if (error)
		unregister_pernet_subsys(&net_ops);
	return error;
}

static void __exit rc_exit(void)
{
	ieee80211_rate_control_unregister(&rc_ops);
	unregister_pernet_subsys(&net_ops);
}

module_init(rc_init);
module_exit(rc_exit);
MODULE_DESCRIPTION("Per-neighbour transmit rates, chosen by jolsrd");
MODULE_LICENSE("Dual MIT/GPL");
