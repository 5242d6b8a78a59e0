package org.jolsrd.daemon.node.internal;

/** Where the rate that prices a link comes from. In lower case, this is SOURCE in olsrctl links. */
public enum PriceSource {
  /** No rate is known, so only lost packets count. */
  RECEPTION(false),
  SNR_MAP(true),
  BROADCAST(true),
  DRIVER(true),
  /** A radio in another box. */
  DLEP(true),
  /** This node's FixedRate. */
  FIXED_RATE(false),
  /** The FixedRate of the link's other end. */
  NEIGHBOR(false),
  /** What an Ethernet port has negotiated. */
  PORT_SPEED(false);

  private final boolean radio;

  PriceSource(boolean radio) {
    this.radio = radio;
  }

  /** Whether a radio measured the rate and its delivery ratio. */
  public boolean isRadio() {
    return radio;
  }
}
