package org.jolsrd.daemon.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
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
      List.of(
          "Hna4",
          "Hna6",
          "HnaFromKernel",
          "HnaFilter",
          "IpcConnect",
          "LoadPlugin",
          "Interface",
          "InterfaceDefaults");
  static final String LINK_QUALITY_MULT = "LinkQualityMult";

  private static final int MAX_NAME_BYTES = 15;
  private static final int MAX_ERRORS = 20;
  private static final int MAX_WARNINGS = 200;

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
  private final List<String> errors = new ArrayList<>();

  /** These count only in the block of the daemon's own family, which may be named later. */
  private final Map<String, String> networkErrors = new LinkedHashMap<>();

  /** Goes on after a bad value, so that one run reports them all, but not after a broken block. */
  void read(Tokens tokens) throws ConfigException {
    try {
      readStatements(tokens);
    } catch (ConfigException e) {
      errors.add(String.valueOf(e.getMessage()));
      throw failure();
    }
    warnings.addAll(tokens.warnings);
  }

  private void readStatements(Tokens tokens) throws ConfigException {
    while (tokens.hasNext()) {
      Token word = tokens.take("a keyword");
      if (word.is("Hna4") || word.is("Hna6")) {
        tokens.block(word, () -> readNetwork(word, tokens));
      } else if (word.is("HnaFromKernel") || word.is("HnaFilter")) {
        tokens.block(word, () -> PolicyParser.readRule(word, tokens, options));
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
    String text = name.text().strip();
    if (text.isEmpty() || text.contains("/") || text.matches("\\.\\.?")) {
      throw name.error(name + " cannot be the name of an interface");
    }
    // Such as the placeholders in Debian's file, which olsrd runs with -i.
    if (!text.matches("[^\\s\\p{Cntrl}\"]+") || text.getBytes(UTF_8).length > MAX_NAME_BYTES) {
      warn(name.place(), name + " cannot be the name of an interface, and is skipped");
      return;
    }
    if (!text.matches("[\\w.:@*?-]+")) {
      warn(
          name.place(),
          "the interface "
              + name
              + " has odd characters, which count as they stand; write each name in quotes of its own; the wildcards are * and ?");
    }
    interfaces.computeIfAbsent(text, unused -> new Block(defaults.options));
  }

  void set(Keyword<?> keyword, Token value) throws ConfigException {
    Tokens tokens = new Tokens(List.of(value));
    options.read(keyword, tokens);
    warnings.addAll(tokens.warnings);
  }

  void warn(String place, String text) {
    warnings.add(place + ": " + text);
  }

  Config finish(String source) throws ConfigException {
    Config config = build();
    if (interfaces.isEmpty()) {
      errors.add(source + ": no interface is named; add an Interface block or use -i");
    }
    if (!errors.isEmpty()) {
      throw failure();
    }
    return config;
  }

  /** As {@link #finish}, but with whatever could be read, and the errors apart. */
  Config check(String source, Consumer<String> errorSink) {
    if (interfaces.isEmpty()) {
      warn(source, "no interface is named, so the daemon starts only with -i");
    }
    Config config = build();
    errors.stream().distinct().limit(MAX_ERRORS).forEach(errorSink);
    return config;
  }

  private ConfigException failure() {
    return new ConfigException(errors.stream().distinct().limit(MAX_ERRORS).toList());
  }

  private Config build() {
    int version = options.get(Global.IP_VERSION);
    networkErrors.forEach(
        (error, block) -> (block.equalsIgnoreCase("Hna" + version) ? errors : warnings).add(error));
    List<Prefix> ours = new ArrayList<>();
    networks.forEach(
        (network, block) -> {
          if (block.is("Hna" + version)) {
            ours.add(network);
          } else {
            warn(block.place(), block.text() + " is skipped under IpVersion " + version);
          }
        });
    if (options.isSet(Policy.FILTER) || options.isSet(Policy.FROM_KERNEL)) {
      PolicyParser.warnOfOtherFamily(options, warnings);
    }
    List<InterfaceConfig> configs =
        interfaces.entrySet().stream()
            .map(entry -> merged(entry.getKey(), entry.getValue()))
            .toList();
    try {
      ConfigRules.check(
          options, configs.isEmpty() ? List.of(merged("", defaults)) : configs, warnings);
    } catch (ConfigException e) {
      errors.add(String.valueOf(e.getMessage()));
    }
    return new Config(
        options,
        List.copyOf(ours),
        merged("", defaults),
        List.copyOf(configs),
        List.copyOf(plugins.values()),
        warnings.stream().distinct().limit(MAX_WARNINGS).toList());
  }

  private InterfaceConfig merged(String name, Block block) {
    Map<Address, Double> multipliers = new TreeMap<>(defaults.multipliers);
    multipliers.putAll(block.multipliers);
    Double fallback =
        block.defaultMultiplier != null ? block.defaultMultiplier : defaults.defaultMultiplier;
    return new InterfaceConfig(
        name, block.options, ImmutableMap.copyOf(multipliers), fallback == null ? 1 : fallback);
  }

  private void readSetting(Token word, Tokens tokens, Vocabulary vocabulary, Options scope)
      throws ConfigException {
    Keyword<?> keyword = vocabulary.find(word);
    if (keyword != null) {
      recovering(tokens, () -> scope.read(keyword, tokens));
      return;
    }
    boolean inBlock = vocabulary == PerInterface.ALL;
    if (word.isNoise() && !word.text().matches("[A-Za-z].*")) {
      ignore(word);
      return;
    }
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
    String nearest = Text.nearest(word.text(), known.toList());
    String complaint = "unknown keyword " + word + "; the nearest is " + nearest;
    // olsrd passes over a stray word that has no value, so files in use may hold one.
    if (tokens.hasNext()
        && !tokens.nextIs(next -> next.is("}") || next.isNoise() || isKeyword(next))) {
      if (tokens.nextIs(
          next -> next.is("{") || (next.quoted() && !inBlock && BLOCKS.contains(nearest)))) {
        throw word.error(complaint);
      }
      errors.add(word.place() + ": " + complaint);
      tokens.skipLine(ConfigParser::isKeyword);
    } else {
      warn(word.place(), complaint + "; it has no value and is ignored");
    }
  }

  private void recovering(Tokens tokens, Tokens.Step statement) {
    try {
      statement.run();
    } catch (ConfigException e) {
      errors.add(String.valueOf(e.getMessage()));
      tokens.skipLine(ConfigParser::isKeyword);
    }
  }

  private void ignore(Token word) {
    warn(word.place(), word + " is ignored, as in olsrd");
  }

  static boolean isKeyword(Token word) {
    return Global.ALL.find(word) != null
        || PerInterface.ALL.find(word) != null
        || word.is(LINK_QUALITY_MULT)
        || BLOCKS.stream().anyMatch(word::is);
  }

  private void readNetwork(Token block, Tokens tokens) throws ConfigException {
    if (tokens.nextIs(next -> next.is("{") || isKeyword(next))) {
      Token word = tokens.take("a network");
      throw word.error(word + " does not belong in " + block + "; is a '}' missing?");
    }
    if (tokens.nextIs(Token::isNoise)) {
      ignore(tokens.take("a network"));
      return;
    }
    try {
      Prefix network = Type.NETWORK.read(block.text(), tokens);
      if (block.is("Hna4") != (network.address().family() == Family.IPV4)) {
        throw tokens.last().error(network + " does not belong in " + block);
      }
      networks.put(network, block);
    } catch (ConfigException e) {
      networkErrors.put(String.valueOf(e.getMessage()), block.text());
      tokens.skipLine(ConfigParser::isKeyword);
    }
  }

  private void readInterfaces(Token keyword, Tokens tokens) throws ConfigException {
    List<Token> names = new ArrayList<>(List.of(tokens.value("an interface name")));
    while (tokens.nextIs(next -> next.quoted() || !(next.isBrace() || isKeyword(next)))) {
      names.add(tokens.take("an interface name"));
    }
    for (Token name : names) {
      if (!name.quoted() && names.stream().anyMatch(Token::quoted)) {
        warn(name.place(), name + " is taken for an interface, though it has no quotes");
      }
      addInterface(name);
    }
    int start = tokens.position();
    for (Token name : names) {
      tokens.rewind(start);
      Block block = interfaces.getOrDefault(name.text().strip(), new Block(defaults.options));
      tokens.block(keyword, () -> readInterfaceSetting(block, tokens));
    }
  }

  private void readInterfaceSetting(Block block, Tokens tokens) throws ConfigException {
    Token word = tokens.take("a keyword");
    if (word.is(PerInterface.FIXED_RATE.name())) {
      recovering(tokens, () -> PerInterface.CABLE.readFixedRate(tokens, block.options));
    } else if (!word.is(LINK_QUALITY_MULT)) {
      readSetting(word, tokens, PerInterface.ALL, block.options);
    } else if (tokens.nextIs(next -> next.is("default"))) {
      tokens.take("default");
      recovering(tokens, () -> block.defaultMultiplier = readMultiplier(tokens));
    } else {
      recovering(
          tokens,
          () ->
              block.multipliers.put(
                  Type.ADDRESS.read(LINK_QUALITY_MULT, tokens), readMultiplier(tokens)));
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
          if (!word.is("PlParam")
              && word.isNoise()
              && !isKeyword(word)
              && !tokens.nextIs(Token::quoted)) {
            ignore(word);
            return;
          }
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
      Type.ANY_NETWORK.read("Net", tokens);
    } else if (!word.is("MaxConnections")) {
      throw word.error("expected MaxConnections, Host, Net or '}', found " + word);
    } else if (Type.integer(0, 255).read("MaxConnections", tokens) > 0) {
      warn(word.place(), "IpcConnect has no effect: olsrd's GUI feed is not offered; use olsrctl");
    }
  }
}
