package org.jolsrd.daemon.config;

import com.google.common.collect.ImmutableList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.internal.AnnounceRule;
import org.jolsrd.daemon.config.internal.NetworkRange;
import org.jolsrd.daemon.config.internal.ReceiveRule;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * Reads one rule of HnaFromKernel or HnaFilter. A word that is not understood is always an error.
 */
final class PolicyParser {
  /** Each received network may be held against every rule whenever routes are calculated. */
  static final int MAX_RULES = 256;

  private static final Type<Integer> TABLE =
      Type.integer(1, Integer.MAX_VALUE).or("main", AnnounceRule.MAIN_TABLE);
  private static final Type<Integer> PROTOCOL =
      new Type<>(
          "a number from 0 to 255, or one of " + String.join(", ", AnnounceRule.PROTOCOLS.keySet()),
          (word, rest) ->
              word.matches("\\d{1,3}") && Integer.parseInt(word) <= 255
                  ? Integer.valueOf(word)
                  : AnnounceRule.PROTOCOLS.get(word.toLowerCase(Locale.ROOT)),
          String::valueOf);

  /** As in Hna4, or a bare address. */
  private static final Type<Prefix> NETWORK =
      new Type<>(
          "a network",
          (word, rest) -> {
            if (!word.contains("/")
                && !rest.nextIs(next -> next.text().matches("[\\d/].*|.*:.*"))) {
              return Prefix.parse(word);
            }
            rest.rewind(rest.position() - 1);
            return Type.NETWORK.read("a network", rest);
          },
          Prefix::toString);

  private final Tokens tokens;
  private final Token verb;
  private final Set<String> given = new HashSet<>();
  private @Nullable Prefix within;
  private int maxLength = NetworkRange.ANY_LENGTH;
  private @Nullable Prefix from;
  private int table = AnnounceRule.OPEN;
  private int protocol = AnnounceRule.OPEN;

  private PolicyParser(Tokens tokens) throws ConfigException {
    this.tokens = tokens;
    verb = tokens.take("a rule");
  }

  /** Adds the next rule of a block to those that the options hold. */
  static void readRule(Token block, Tokens tokens, Options options) throws ConfigException {
    PolicyParser rule = new PolicyParser(tokens);
    if (block.is(Policy.FILTER.name())) {
      rule.read(List.of("Accept", "Refuse"), List.of("exact", "upto", "from"));
      rule.append(
          options, Policy.FILTER, new ReceiveRule(rule.verb.is("Refuse"), rule.range(), rule.from));
    } else {
      rule.read(
          List.of("Announce", "Skip"),
          List.of("exact", "upto", "table", "protocol", "proto", "blackhole"));
      rule.append(
          options,
          Policy.FROM_KERNEL,
          new AnnounceRule(
              rule.verb.is("Announce"),
              rule.range(),
              rule.table,
              rule.protocol,
              rule.given.contains("blackhole")));
    }
  }

  private void read(List<String> verbs, List<String> qualifiers) throws ConfigException {
    if (verbs.stream().noneMatch(verb::is)) {
      throw verb.error(
          "expected "
              + String.join(", ", verbs)
              + " or '}', found "
              + verb
              + "; a rule may end in "
              + String.join(", ", qualifiers).replace(", proto,", ","));
    }
    if (tokens.nextIs(next -> next.is("any"))) {
      tokens.take("any");
    } else {
      within = NETWORK.read(verb.text(), tokens);
    }
    while (tokens.nextIs(next -> qualifiers.stream().anyMatch(next::is))) {
      readQualifier(tokens.take("a qualifier"));
    }
    if (within != null && from != null && within.address().family() != from.address().family()) {
      throw verb.error(within + " and " + from + " are of different families");
    }
  }

  private void readQualifier(Token word) throws ConfigException {
    String name = word.is("proto") ? "protocol" : word.text().toLowerCase(Locale.ROOT);
    if (!given.add(name.equals("exact") ? "upto" : name)) {
      throw word.error(word + " says again what this rule has said; write one rule for each case");
    }
    int length = within == null ? 0 : within.length();
    switch (name) {
      case "exact" -> maxLength = length;
      case "upto" ->
          maxLength =
              Type.integer(
                      length,
                      within == null ? NetworkRange.ANY_LENGTH : within.address().family().bits())
                  .read(name, tokens);
      case "from" -> from = NETWORK.read(name, tokens);
      case "table" -> table = TABLE.read(name, tokens);
      case "protocol" -> protocol = PROTOCOL.read(name, tokens);
      default -> {}
    }
  }

  private NetworkRange range() {
    return new NetworkRange(within, maxLength);
  }

  private <T> void append(Options options, Keyword<List<T>> block, T rule) throws ConfigException {
    if (options.get(block).size() >= MAX_RULES) {
      throw verb.error(block.name() + " may have at most " + MAX_RULES + " rules");
    }
    options.set(
        block,
        ImmutableList.<T>builder().addAll(options.get(block)).add(rule).build(),
        verb.place());
  }

  /** One file may serve both families' daemons, so these are no errors. */
  static void warnOfOtherFamily(Options options, List<String> warnings) {
    int bits = options.get(Global.IP_VERSION) == 4 ? 32 : 128;
    for (ReceiveRule rule : options.get(Policy.FILTER)) {
      warn(
          options,
          Policy.FILTER,
          rule,
          Stream.of(rule.networks().within(), rule.from()),
          bits,
          warnings);
    }
    for (AnnounceRule rule : options.get(Policy.FROM_KERNEL)) {
      warn(
          options,
          Policy.FROM_KERNEL,
          rule,
          Stream.ofNullable(rule.networks().within()),
          bits,
          warnings);
    }
  }

  private static void warn(
      Options options,
      Keyword<?> block,
      Object rule,
      Stream<@Nullable Prefix> named,
      int bits,
      List<String> warnings) {
    if (named.anyMatch(each -> each != null && each.address().family().bits() != bits)) {
      warnings.add(
          options.place(block)
              + ": "
              + block.name()
              + "'s rule '"
              + rule
              + "' matches nothing under IpVersion "
              + options.get(Global.IP_VERSION));
    }
  }
}
