package org.jolsrd.daemon.plugin;

import java.io.Closeable;
import java.io.IOException;

/** A plugin whose parameters have been checked. Making one has no effect until it is started. */
@FunctionalInterface
public interface Plugin {
  /** Returns what stops it. */
  Closeable start(PluginHost host) throws IOException;
}
