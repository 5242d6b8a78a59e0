// SPDX-License-Identifier: MIT OR GPL-2.0-only
#include "proc.h"

#include <linux/etherdevice.h>
#include <linux/proc_fs.h>
#include <linux/seq_file.h>
#include <net/net_namespace.h>

#include "command.h"
#include "control.h"

#define PROC_NAME "jolsrd_rc"

static void show_legacy(struct seq_file *out, const char *phy, const struct station *s)
{
	const struct legacy_counts *counts = s->tally.legacy;

	seq_printf(out, "%s %pM %u", phy, s->sta->addr, s->id);
	for (; counts < s->tally.legacy + s->tally.legacy_rates; counts++)
		seq_printf(out, " %u:%llu:%llu", counts->kbps, counts->attempts, counts->acks);
	seq_putc(out, '\n');
}

/* On a line of its own, which the hook of release 0.1.0 skips. */
static void show_named(struct seq_file *out, const char *phy, const struct station *s)
{
	const struct named_counts *counts = s->tally.named;
	struct rate top[MAX_TOP_RATES];
	int i, count = support_top_rates(&s->link.named, top);
	char text[RATE_TEXT_BYTES];

	seq_printf(out, "%s %s", phy, station_is_held(s) ? "held" : "free");
	for (i = 0; i < count; i++)
		seq_printf(out, " %s", rate_text(&top[i], text));
	for (i = 0; counts && i < TALLY_NAMED_RATES; i++) {
		struct rate rate = tally_rate(s->tally.kind, i);

		if (counts[i].sends)
			seq_printf(out, " %s:%u:%u:%u", rate_text(&rate, text), counts[i].attempts,
				   counts[i].acks, counts[i].sends);
	}
	seq_putc(out, '\n');
}

static int proc_show(struct seq_file *out, void *unused)
{
	struct radio *radio;
	struct station *s;

	mutex_lock(&control_radios_lock);
	list_for_each_entry(radio, &control_radios, node) {
		const char *phy = wiphy_name(radio->hw->wiphy);

		if (!net_eq(wiphy_net(radio->hw->wiphy), seq_file_single_net(out)))
			continue;
		seq_printf(out, "%s slots %d\n", phy, clamp_t(int, radio->hw->max_rates, 1, MAX_SLOTS));
		spin_lock_bh(&radio->lock);
		list_for_each_entry(s, &radio->stations, node) {
			spin_lock(&s->lock);
			if (s->id) {
				show_legacy(out, phy, s);
				show_named(out, phy, s);
			}
			spin_unlock(&s->lock);
		}
		spin_unlock_bh(&radio->lock);
	}
	mutex_unlock(&control_radios_lock);
	return 0;
}

static int obey(struct station *s, enum command_verb verb, const struct plan *plan)
{
	if (verb == COMMAND_RELEASE) {
		station_release(s);
		return 0;
	}
	/* Only now, so that the clients of an access point cost neither memory nor lines. */
	if (!s->tally.named)
		s->tally.named = kcalloc(TALLY_NAMED_RATES, sizeof(*s->tally.named), GFP_ATOMIC);
	if (!s->tally.named)
		return -ENOMEM;
	return verb == COMMAND_PLAN ? station_hold(s, plan) : 0;
}

static int proc_write(struct file *file, char *line, size_t size)
{
	struct net *net = seq_file_single_net(file->private_data);
	u8 mac[ETH_ALEN] __aligned(2);
	enum command_verb verb;
	struct command command;
	int result = -ENOENT;
	struct radio *radio;
	struct station *s;

	/* Opener and writer both, or a privileged program could be handed the file as its output. */
	if (!file_ns_capable(file, net->user_ns, CAP_NET_ADMIN) ||
	    !ns_capable(net->user_ns, CAP_NET_ADMIN) || !net_eq(net, current->nsproxy->net_ns))
		return -EPERM;
	verb = command_parse(line, &command);
	if (verb == COMMAND_BAD || !mac_pton(command.mac, mac))
		return -EINVAL;

	mutex_lock(&control_radios_lock);
	list_for_each_entry(radio, &control_radios, node) {
		if (!net_eq(wiphy_net(radio->hw->wiphy), net) ||
		    strcmp(wiphy_name(radio->hw->wiphy), command.phy))
			continue;
		spin_lock_bh(&radio->lock);
		list_for_each_entry(s, &radio->stations, node) {
			spin_lock(&s->lock);
			if (s->id && ether_addr_equal(s->sta->addr, mac))
				result = obey(s, verb, &command.plan);
			spin_unlock(&s->lock);
		}
		spin_unlock_bh(&radio->lock);
	}
	mutex_unlock(&control_radios_lock);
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

int proc_file_register(void)
{
	return register_pernet_subsys(&net_ops);
}

void proc_file_unregister(void)
{
	unregister_pernet_subsys(&net_ops);
}
