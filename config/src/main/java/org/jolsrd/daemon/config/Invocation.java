package org.jolsrd.daemon.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jolsrd.daemon.util.Text;
import org.jspecify.annotations.Nullable;

/** olsrd's command line. The files are read first, and flags override them. */
public final class Invocation {
  public static final String USAGE =
      """
      usage: jolsrd [-f FILE] [-i INTERFACE ...] [-d LEVEL] [-nofork] [-pidfile FILE] [--check]

        -f FILE         the configuration; /etc/olsrd/olsrd.conf if not given
        -i INTERFACE    run on these interfaces too
        -d LEVEL        0 detaches and logs to syslog, 1 logs events, 2 also logs routes
        -nofork         stay in the foreground at level 0
        -pidfile FILE   write the process id there
        -ipv6           as IpVersion 6
        -lql N, -lqa F, -lqnt F
                        as LinkQualityLevel, LinkQualityAging, NatThreshold
        --check [FILE]  check the configuration, print the effective settings, and exit
        -v, -h          print the version, or this text
      """;

  private static final String DEFAULT_FILE = "/etc/olsrd/olsrd.conf";
  private static final List<String> FLAGS =
      List.of(
          "-f",
          "-i",
          "-d",
          "-nofork",
          "-pidfile",
          "-ipv6",
          "-lql",
          "-lqa",
          "-lqnt",
          "--check",
          "--version",
          "--help");
  private static final Map<String, Keyword<?>> SETTINGS =
      Map.of(
          "-d",
          Global.DEBUG_LEVEL,
          "-lql",
          Global.LQ_LEVEL,
          "-lqa",
          Global.LQ_AGING,
          "-lqnt",
          Global.NAT_THRESHOLD,
          "-T",
          Global.POLLRATE);
  private static final Map<String, String> IGNORED =
      Map.of(
          "-hint",
          "HelloInterval",
          "-tcint",
          "TcInterval",
          "-midint",
          "MidInterval",
          "-hnaint",
          "HnaInterval",
          "-bcast",
          "Ip4Broadcast",
          "-multi",
          "IPv6Multicast");

  /** What the process is asked to do. */
  public enum Action {
    RUN,
    CHECK,
    VERSION,
    HELP
  }

  @FunctionalInterface
  private interface Flag {
    void apply(ConfigParser parser) throws ConfigException;
  }

  private final List<String> files = new ArrayList<>();
  private final List<Flag> flags = new ArrayList<>();
  private final List<String> arguments;
  private Action action = Action.RUN;
  private boolean noFork;
  private @Nullable Path pidFile;

  public Invocation(List<String> arguments) throws ConfigException {
    this.arguments = arguments;
    Deque<String> rest = new ArrayDeque<>(arguments);
    while (!rest.isEmpty()) {
      String flag = rest.remove();
      switch (flag) {
        case "-f" -> files.add(operand(flag, rest).text());
        case "-i" -> {
          do {
            Token name = operand(flag, rest);
            flags.add(parser -> parser.addInterface(name));
          } while (!rest.isEmpty() && !rest.element().startsWith("-"));
        }
        case "-nofork" -> noFork = true;
        case "-pidfile" -> pidFile = Path.of(operand(flag, rest).text());
        case "-ipv6" -> set(Global.IP_VERSION, new Token("6", false, flag));
        case "--check" -> action = Action.CHECK;
        case "-v", "--version" -> action = Action.VERSION;
        case "-h", "--help", "/?" -> action = Action.HELP;
        case "-ipc" ->
            flags.add(
                parser ->
                    parser.warn(
                        flag, "has no effect: olsrd's GUI feed is not offered; use olsrctl"));
        case "-delgw" -> flags.add(parser -> parser.warn(flag, "has no effect, as in olsrd"));
        case "-hemu" ->
            throw new ConfigException(
                flag, "host emulation is not offered; olsr-lab runs meshes on one machine");
        default -> readOther(flag, rest);
      }
    }
  }

  private void readOther(String flag, Deque<String> rest) throws ConfigException {
    Keyword<?> keyword = SETTINGS.get(flag);
    if (keyword != null) {
      set(keyword, operand(flag, rest));
    } else if (IGNORED.containsKey(flag)) {
      operand(flag, rest);
      flags.add(
          parser ->
              parser.warn(
                  flag, "has no effect, as in olsrd; set " + IGNORED.get(flag) + " in the file"));
    } else if (!flag.startsWith("-") && arguments.contains("--check")) {
      files.add(flag);
    } else if (!flag.startsWith("-")) {
      throw new ConfigException(
          Text.printable(flag),
          FLAGS.contains("--" + flag)
              ? "unknown flag; did you mean --" + flag + "?"
              : "not a flag; a file follows -f, and an interface -i");
    } else {
      throw new ConfigException(
          Text.printable(flag),
          "unknown flag; the nearest is " + Text.nearest(flag, FLAGS) + ", and -h lists them");
    }
  }

  private void set(Keyword<?> keyword, Token value) {
    flags.add(parser -> parser.set(keyword, value));
  }

  private static Token operand(String flag, Deque<String> rest) throws ConfigException {
    if (rest.isEmpty() || rest.element().startsWith("-")) {
      throw new ConfigException(flag, "needs a value");
    }
    return new Token(rest.remove(), false, flag);
  }

  public List<String> arguments() {
    return arguments;
  }

  /** The last one named. */
  public String file() {
    return files.isEmpty() ? DEFAULT_FILE : files.get(files.size() - 1);
  }

  public Action action() {
    return action;
  }

  public boolean noFork() {
    return noFork;
  }

  public @Nullable Path pidFile() {
    return pidFile;
  }

  /** Reads the files as they are now. */
  public Config load() throws ConfigException {
    return parse().finish(source());
  }

  /** As {@link #load}, but goes on wherever it can, and needs no interface. */
  public Config check(Consumer<String> errors) throws ConfigException {
    if (filesToRead().isEmpty() && flags.isEmpty()) {
      throw new ConfigException(DEFAULT_FILE, "no such file; name another with --check FILE");
    }
    return parse().check(source(), errors);
  }

  private List<String> filesToRead() {
    return files.isEmpty() && Files.exists(Path.of(DEFAULT_FILE)) ? List.of(DEFAULT_FILE) : files;
  }

  private String source() {
    return filesToRead().isEmpty() ? DEFAULT_FILE + " is missing" : file();
  }

  private ConfigParser parse() throws ConfigException {
    ConfigParser parser = new ConfigParser();
    for (String name : filesToRead()) {
      parser.read(Tokens.of(name, TextFile.read(name)));
    }
    for (Flag flag : flags) {
      flag.apply(parser);
    }
    return parser;
  }
}
