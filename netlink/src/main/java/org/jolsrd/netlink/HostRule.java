package org.jolsrd.netlink;

import com.google.common.base.Strings;
import java.util.Set;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * Anybody's policy rule, as it bears on forwarded packets.
 *
 * @param target the table to look in, or the priority to go to
 * @param selective whether it asks for more than an ordinary packet has, such as a mark or a port
 * @param suppressLength a route that it finds is passed over unless it is longer than this
 */
public record HostRule(
    int priority,
    Action action,
    int target,
    boolean inverted,
    Prefix from,
    Prefix to,
    @Nullable String incomingInterface,
    boolean selective,
    int suppressLength) {
  // From linux/fib_rules.h.
  private static final int FIB_RULE_INVERT = 2;
  private static final int FR_ACT_GOTO = 2;
  private static final int FR_ACT_NOP = 3;
  private static final int FRA_DST = 1;
  private static final int FRA_SRC = 2;
  private static final int FRA_GOTO = 4;
  private static final int FRA_FWMARK = 10;
  private static final int FRA_FLOW = 11;
  private static final int FRA_SUPPRESS_IFGROUP = 13;
  private static final int FRA_SUPPRESS_PREFIXLEN = 14;
  private static final int FRA_FWMASK = 16;
  private static final int FRA_PAD = 18;
  private static final int FRA_UID_RANGE = 20;
  private static final int FRA_PROTOCOL = 21;

  /** Any other attribute narrows a rule, and so will those of kernels to come. */
  private static final Set<Integer> UNDERSTOOD =
      Set.of(
          FRA_DST,
          FRA_SRC,
          Nl.FRA_IIFNAME,
          FRA_GOTO,
          Nl.FRA_PRIORITY,
          FRA_FWMARK,
          FRA_FLOW,
          FRA_SUPPRESS_IFGROUP,
          FRA_SUPPRESS_PREFIXLEN,
          Nl.FRA_TABLE,
          FRA_FWMASK,
          FRA_PAD,
          FRA_UID_RANGE,
          FRA_PROTOCOL);

  /** What becomes of a packet that matches. */
  public enum Action {
    LOOK_UP,
    GO_TO,
    NOTHING,
    DROP
  }

  /** What a kernel without policy routing does. */
  static HostRule mainOnly(Family family) {
    Prefix all = Prefix.all(family);
    return new HostRule(
        0, Action.LOOK_UP, KernelRoute.MAIN_TABLE, false, all, all, null, false, -1);
  }

  static HostRule parse(Family family, Reply reply) {
    Reply.Attributes attributes = reply.attributes(12);
    Action action =
        switch (reply.u8(7)) {
          case Nl.FR_ACT_TO_TBL -> Action.LOOK_UP;
          case FR_ACT_GOTO -> Action.GO_TO;
          case FR_ACT_NOP -> Action.NOTHING;
          default -> Action.DROP;
        };
    return new HostRule(
        attributes.u32(Nl.FRA_PRIORITY, 0),
        action,
        action == Action.GO_TO
            ? attributes.u32(FRA_GOTO, 0)
            : attributes.u32(Nl.FRA_TABLE, reply.u8(4)),
        (reply.u32(8) & FIB_RULE_INVERT) != 0,
        prefix(family, attributes.address(FRA_SRC, family), reply.u8(2)),
        prefix(family, attributes.address(FRA_DST, family), reply.u8(1)),
        Strings.emptyToNull(attributes.text(Nl.FRA_IIFNAME)),
        // An ordinary packet has no TOS and no mark, and is forwarded as user 0.
        reply.u8(3) != 0
            || (attributes.u32(FRA_FWMARK, 0) & attributes.u32(FRA_FWMASK, -1)) != 0
            || attributes.u32(FRA_UID_RANGE, 0) != 0
            || !UNDERSTOOD.containsAll(attributes.values().keySet()),
        attributes.u32(FRA_SUPPRESS_PREFIXLEN, -1));
  }

  private static Prefix prefix(Family family, @Nullable Address address, int length) {
    return address == null ? Prefix.all(family) : new Prefix(address.truncate(length), length);
  }
}
