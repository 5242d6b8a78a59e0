package org.jolsrd.olsr;

/** The bounds of every table that the network feeds. Past one, newcomers are refused. */
final class Limits {
  static final int LINKS = 1024;
  static final int TWO_HOPS = 65_536;
  static final int NODES = 65_536;
  static final int EDGES = 524_288;
  static final int EDGES_PER_NODE = 2048;
  static final int ALIASES = 65_536;
  static final int NETWORKS = 65_536;
  static final int GATEWAYS = 1024;
  static final int ORIGINATORS_PER_DESTINATION = 256;
  static final int DUPLICATES_PER_NODE = 256;
  static final int DUPLICATES = 4_194_304;

  private Limits() {}
}
