package org.jolsrd.daemon.plugin;

import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.status.StatusSource;

/**
 * What the daemon offers a plugin.
 *
 * @param statusLoop for clients; never the loop that routes
 */
public record PluginHost(Loop statusLoop, StatusSource status) {}
