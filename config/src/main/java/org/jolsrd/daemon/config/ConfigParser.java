package org.jolsrd.daemon.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * olsrd.conf's grammar. Several files and flags may be read, in order, before the result is made.
 */
final class ConfigParser {
  static final Type<Double> MULTIPLIER = Type.number(0, 1);
  static final List<String> BLOCKS =
      List.of("Hna4", "Hna6", "IpcConnect", "LoadPlugin", "Interface", "InterfaceDefaults");
  static final String LINK_QUALITY_MULT = "LinkQualityMult";

  private static final int MAX_NAME_BYTES = 15;

  /** An Interface or InterfaceDefaults block. */
  private static final class Block {
    final Options options;
    final Map<Address, Double> multipliers = new TreeMap<>();
    @Nullable Double defaultMultiplier;

    Block(@Nullable Options outer) {
      options = new Options(outer);
    }
  }

  final Options options = new Options(null);
  private final Block defaults = new Block(null);
  private final Map<String, Block> interfaces = new LinkedHashMap<>();
  private final Map<Prefix, Token> networks = new LinkedHashMap<>();
  private final Map<String, PluginConfig> plugins = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  void read(Tokens tokens) throws ConfigException {
    while (tokens.hasNext()) {
      Token word = tokens.take("a keyword");
      if (word.is("Hna4") || word.is("Hna6")) {
        tokens.block(word, () -> readNetwork(word, tokens));
      } else if (word.is("Interface")) {
        readInterfaces(word, tokens);
      } else if (word.is("InterfaceDefaults")) {
        tokens.block(word, () -> readInterfaceSetting(defaults, tokens));
      } else if (word.is("LoadPlugin")) {
        readPlugin(word, tokens);
      } else if (word.is("IpcConnect")) {
        tokens.block(word, () -> readIpc(tokens));
      } else {
        readSetting(word, tokens, Global.ALL, options);
      }
    }
  }

  void addInterface(Token name) throws ConfigException {
    String text = name.text();
    if (!text.matches("[^\\s/\\p{Cntrl}\"]+")
        || text.matches("\\.\\.?")
        || text.getBytes(UTF_8).length > MAX_NAME_BYTES) {
      throw name.error(name + " cannot be the name of an interface");
    }
    interfaces.computeIfAbsent(text, unused -> new Block(defaults.options));
  }

  void warn(String place, String text) {
    warnings.add(place + ": " + text);
  }

  Config finish(String source) throws ConfigException {
    if (interfaces.isEmpty()) {
      throw new ConfigException(source, "no interface is named; add an Interface block or use -i");
    }
    int version = options.get(Global.IP_VERSION);
    List<Prefix> ours = new ArrayList<>();
    networks.forEach(
        (network, block) -> {
          if (block.is("Hna" + version)) {
            ours.add(network);
          } else {
            warn(block.place(), block.text() + " is skipped under IpVersion " + version);
          }
        });
    List<InterfaceConfig> configs =
        interfaces.entrySet().stream()
            .map(entry -> merged(entry.getKey(), entry.getValue()))
            .toList();
    warnings.addAll(ConfigRules.check(options, configs));
    return new Config(
        options,
        List.copyOf(ours),
        merged("", defaults),
        List.copyOf(configs),
        List.copyOf(plugins.values()),
        warnings.stream().distinct().toList());
  }

  private InterfaceConfig merged(String name, Block block) {
    Map<Address, Double> multipliers = new TreeMap<>(defaults.multipliers);
    multipliers.putAll(block.multipliers);
    Double fallback =
        block.defaultMultiplier != null ? block.defaultMultiplier : defaults.defaultMultiplier;
    return new InterfaceConfig(
        name,
        block.options,
        Collections.unmodifiableMap(multipliers),
        fallback == null ? 1 : fallback);
  }

  private void readSetting(Token word, Tokens tokens, Vocabulary vocabulary, Options scope)
      throws ConfigException {
    Keyword<?> keyword = vocabulary.find(word);
    if (keyword != null) {
      scope.read(keyword, tokens);
      return;
    }
    boolean inBlock = vocabulary == PerInterface.ALL;
    if (word.quoted() || !word.text().matches("[A-Za-z].*")) {
      throw word.error("expected a keyword, found " + word);
    }
    if (isKeyword(word)) {
      throw word.error(
          word
              + (inBlock
                  ? " does not belong in an Interface block; is a '}' missing?"
                  : " belongs in an Interface or InterfaceDefaults block"));
    }
    Stream<String> known =
        Stream.concat(vocabulary.names(), inBlock ? Stream.of(LINK_QUALITY_MULT) : BLOCKS.stream());
    String complaint =
        "unknown keyword " + word + "; the nearest is " + Text.nearest(word.text(), known.toList());
    // olsrd passes over a stray word that has no value, so files in use may hold one.
    if (tokens.hasNext() && !tokens.nextIs(next -> next.is("}") || isKeyword(next))) {
      throw word.error(complaint);
    }
    warn(word.place(), complaint + "; it has no value and is ignored");
  }

  private static boolean isKeyword(Token word) {
    return Global.ALL.find(word) != null
        || PerInterface.ALL.find(word) != null
        || word.is(LINK_QUALITY_MULT)
        || BLOCKS.stream().anyMatch(word::is);
  }

  private void readNetwork(Token block, Tokens tokens) throws ConfigException {
    Prefix network = Type.NETWORK.read(block.text(), tokens);
    if (block.is("Hna4") != (network.address().family() == Family.IPV4)) {
      throw tokens.last().error(network + " does not belong in " + block);
    }
    networks.put(network, block);
  }

  private void readInterfaces(Token keyword, Tokens tokens) throws ConfigException {
    List<Token> names = new ArrayList<>(List.of(tokens.value("an interface name")));
    while (tokens.nextIs(next -> next.quoted() || !(next.isBrace() || isKeyword(next)))) {
      names.add(tokens.take("an interface name"));
    }
    for (Token name : names) {
      addInterface(name);
    }
    int start = tokens.position();
    for (Token name : names) {
      tokens.rewind(start);
      Block block = requireNonNull(interfaces.get(name.text()));
      tokens.block(keyword, () -> readInterfaceSetting(block, tokens));
    }
  }

  private void readInterfaceSetting(Block block, Tokens tokens) throws ConfigException {
    Token word = tokens.take("a keyword");
    if (!word.is(LINK_QUALITY_MULT)) {
      readSetting(word, tokens, PerInterface.ALL, block.options);
    } else if (tokens.nextIs(next -> next.is("default"))) {
      tokens.take("default");
      block.defaultMultiplier = readMultiplier(tokens);
    } else {
      block.multipliers.put(Type.ADDRESS.read(LINK_QUALITY_MULT, tokens), readMultiplier(tokens));
    }
  }

  private double readMultiplier(Tokens tokens) throws ConfigException {
    double multiplier = MULTIPLIER.read(LINK_QUALITY_MULT, tokens);
    if (multiplier == 0) {
      warn(
          tokens.last().place(),
          "LinkQualityMult 0.0 acts as 1.0, as in olsrd; use 0.01 to block a link");
    }
    return multiplier == 0 ? 1 : multiplier;
  }

  private void readPlugin(Token keyword, Tokens tokens) throws ConfigException {
    String file = tokens.value("a plugin's file name").text();
    PluginConfig earlier =
        plugins.getOrDefault(
            PluginConfig.nameOf(file), new PluginConfig(file, keyword.place(), List.of()));
    List<PluginConfig.Parameter> parameters = new ArrayList<>(earlier.parameters());
    tokens.block(
        keyword,
        () -> {
          Token word = tokens.take("PlParam");
          if (!word.is("PlParam")) {
            throw word.error("expected PlParam or '}', found " + word);
          }
          Token key = tokens.value("a parameter's name");
          if (tokens.nextIs(next -> next.is("PlParam"))) {
            throw key.error("PlParam " + key + " has no value");
          }
          parameters.add(
              new PluginConfig.Parameter(
                  key.text(), tokens.value("a parameter's value").text(), word.place()));
        });
    plugins.put(
        earlier.name(), new PluginConfig(earlier.file(), earlier.place(), List.copyOf(parameters)));
  }

  private void readIpc(Tokens tokens) throws ConfigException {
    Token word = tokens.take("a keyword");
    if (word.is("Host")) {
      Type.ADDRESS.read("Host", tokens);
    } else if (word.is("Net")) {
      Type.NETWORK.read("Net", tokens);
    } else if (!word.is("MaxConnections")) {
      throw word.error("expected MaxConnections, Host, Net or '}', found " + word);
    } else if (Type.integer(0, 255).read("MaxConnections", tokens) > 0) {
      warn(word.place(), "IpcConnect has no effect: olsrd's GUI feed is not offered; use olsrctl");
    }
  }
}
