package org.jolsrd.olsr.internal.local;

/** The bounds of every table that the network feeds. Past one, newcomers are refused. */
public final class Limits {
  public static final int LINKS = 1024;
  public static final int TWO_HOPS = 65_536;
  public static final int NODES = 65_536;
  public static final int EDGES = 524_288;
  public static final int EDGES_PER_NODE = 2048;
  public static final int ALIASES = 65_536;
  public static final int NETWORKS = 65_536;
  public static final int GATEWAYS = 1024;
  public static final int ORIGINATORS_PER_DESTINATION = 256;
  public static final int DUPLICATES_PER_NODE = 256;
  public static final int DUPLICATES = 4_194_304;

  public static final int RECORDS = 3 * NODES;
  public static final int RECORD_BYTES = 16 << 20;

  /** Aliases are guessed from HELLOs of at most so many links, and among so many neighbours. */
  public static final int LISTED_LINKS = 64;

  public static final int GUESSED_OWNERS = 16;

  private Limits() {}
}
