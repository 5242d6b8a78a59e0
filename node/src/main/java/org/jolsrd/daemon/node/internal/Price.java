package org.jolsrd.daemon.node.internal;

import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.sensing.internal.Delay;
import org.jspecify.annotations.Nullable;

/**
 * The rate at which our direction of a link is priced, and who says so.
 *
 * @param transmission null if no rate is known
 * @param delay null unless an end of the link times its round trips
 */
public record Price(
    PriceSource source, @Nullable Transmission transmission, @Nullable Delay delay) {
  public static final Price RECEPTION = new Price(PriceSource.RECEPTION, null);

  /** A link, by our interface and the neighbour's address on it. */
  public record Link(String interfaceName, Address remote) {}

  public Price(PriceSource source, @Nullable Transmission transmission) {
    this(source, transmission, null);
  }

  /** A rate that is stated and not measured. Only lost OLSR packets count against it. */
  public static Price stated(PriceSource source, Rate rate) {
    return new Price(source, new Transmission(rate, 1));
  }

  public static Price of(RadioLink radio) {
    return new Price(
        switch (radio.origin()) {
          case SNR_MAP -> PriceSource.SNR_MAP;
          case BROADCAST -> PriceSource.BROADCAST;
          case DRIVER -> PriceSource.DRIVER;
          case DLEP -> PriceSource.DLEP;
        },
        radio.transmission());
  }
}
