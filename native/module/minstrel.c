// SPDX-License-Identifier: MIT OR GPL-2.0-only
/*
 * mac80211 does not export minstrel_ht, so it is looked up in the symbol table of that module.
 * That is no supported interface, and everything that is found is checked.
 */
#include "minstrel.h"

#include <linux/module.h>

#if defined(CONFIG_KALLSYMS_ALL) && defined(CONFIG_MODULE_UNLOAD)

static const void *find_object(const struct module *module, const char *name, size_t size)
{
	const struct mod_kallsyms *table = &module->core_kallsyms;
	unsigned int i;

	for (i = 0; i < table->num_symtab; i++) {
		const Elf_Sym *symbol = &table->symtab[i];

		if (!strcmp(table->strtab + symbol->st_name, name) && symbol->st_size == size &&
		    within_module_core(symbol->st_value, module))
			return (const void *)symbol->st_value;
	}
	return NULL;
}

/* The list of modules that we use is complete before our init runs, and keeps them loaded. */
static const struct rate_control_ops *find_ops(void)
{
	struct module_use *use;

	list_for_each_entry(use, &THIS_MODULE->target_list, target_list)
		if (!strcmp(use->target->name, "mac80211"))
			return find_object(use->target, "mac80211_minstrel_ht",
					   sizeof(struct rate_control_ops));
	return NULL;
}

#else

static const struct rate_control_ops *find_ops(void)
{
	return NULL;
}

#endif

const struct rate_control_ops *minstrel_find(void)
{
	const struct rate_control_ops *ops = find_ops();

	if (ops && ops->name && !strcmp(ops->name, "minstrel_ht") && ops->alloc && ops->free &&
	    ops->alloc_sta && ops->free_sta && ops->rate_init && ops->rate_update && ops->get_rate &&
	    ops->tx_status_ext && ops->get_expected_throughput)
		return ops;
	return NULL;
}
