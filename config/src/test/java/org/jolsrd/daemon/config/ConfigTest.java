package org.jolsrd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSettings;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.RadioSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigTest {
  private static Config parse(String text) throws ConfigException {
    return Config.parse("test.conf", text + "\nInterface \"eth0\" {}");
  }

  @Test
  void defaultsAreOlsrdsButForTheTcIntervalAndTheAlgorithm() throws ConfigException {
    Config config = parse("");
    assertThat(config.routerSettings(List.of(), GatewayFilter.NONE))
        .isEqualTo(
            new RouterSettings(
                Metric.ETX_FF,
                3,
                7,
                true,
                null,
                1,
                0,
                List.of(),
                null,
                GatewayFilter.NONE,
                EnumSet.allOf(Economy.class)));
    assertThat(config.usesSnr()).isTrue();
    assertThat(config.interfaceNamed("eth0").settings(false).tc())
        .isEqualTo(new Timing(SECOND, 300 * SECOND));
    assertThat(config.warnings()).isEmpty();
  }

  @Test
  void blocksMergeAndDefaultsApplyWhereverTheyStand() throws ConfigException {
    Config config =
        parse(
            """
            Willingness 1 Willingness 0x6 TosValue 020
            Interface "a" "b" { HelloInterval 3 LinkQualityMult 10.0.0.9 0.5 }
            Interface "b" # a comment
            { Mode "ether" }
            InterfaceDefaults { HelloInterval 4.0 TcInterval 2.0 LinkQualityMult default 0.9 }
            """);
    assertThat(List.of(config.get(Global.WILLINGNESS), config.get(Global.TOS_VALUE)))
        .containsExactly(6, 16);
    assertThat(config.interfaces())
        .extracting(
            InterfaceConfig::name,
            InterfaceConfig::mode,
            each -> each.options().get(PerInterface.HELLO.interval()),
            each -> each.multiplier(Address.parse("10.0.0.9")))
        .containsExactly(
            tuple("a", InterfaceSettings.Mode.MESH, 3.0, 0.5),
            tuple("b", InterfaceSettings.Mode.ETHER, 3.0, 0.5),
            tuple("eth0", InterfaceSettings.Mode.MESH, 4.0, 0.9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Hna4 { 10.1.0.0 255.255.0.0 }|10.1.0.0/16",
        "Hna4{10.1.0.0/16}|10.1.0.0/16",
        "Hna4 { 10.1.0.0 / 16 }|10.1.0.0/16",
        "Hna4 { 10.0.0.0 /8 }|10.0.0.0/8",
        "Hna4 { 0.0.0.0 0.0.0.0 }|0.0.0.0/0",
        "Hna4 { 0.0.0.0/0 }|0.0.0.0/0",
        "IpVersion 6 Hna6 { fd10:: 32 }|fd10::/32",
        "Hna6 { ::/0 } IpVersion 6|::/0"
      })
  void networksAreReadInEveryForm(String text, String network) throws ConfigException {
    assertThat(parse(text).networks()).containsExactly(Prefix.parse(network));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "Willingness 262|Willingness must be a whole number from 0 to 7, not '262'",
        "Wilingness 3|unknown keyword 'Wilingness'; the nearest is Willingness",
        "Interface \"a\" { HeloInterval 3 }|the nearest is HelloInterval",
        "HelloInterval 3|belongs in an Interface",
        "Interface \"a\" { DebugLevel 1|is a '}' missing?",
        "Hna4 { 10.1.2.3/16 }|host bits set; the network is 10.1.0.0/16",
        "Hna4 { 10.1.0.0 255.0.255.0 }|not a netmask",
        "Hna4 { fd00::/8 }|does not belong in 'Hna4'",
        "Hna4 { 10.1.0.0 }|expected a netmask",
        "NatThreshold 0,5|a number from 0.1 to 1.0, not '0,5'",
        "LinkQualityAlgorithm \"etx\"|one of \"snr_map\"",
        "LinkQualityAlgorithm \"etx_ff|a quote is not closed",
        "UseHysteresis yes|needs LinkQualityLevel 0",
        "MainIp fd00::1|must be an IPv4 address",
        "RtTablePriority 100|needs RtTable below 253",
        "InterfaceDefaults { HelloInterval 30 }|HelloInterval 30.0 is longer than HelloValidityTime"
            + " 20.0",
        "Interface \"../x\" {}|cannot be the name of an interface",
        "LoadPlugin \"x\" { PlParam \"a\" PlParam \"b\" \"c\" }|has no value",
        "}|expected a keyword"
      })
  void errorsNameFileLineAndCause(String line, String cause) {
    assertThatThrownBy(() -> parse("# one\n\n" + line))
        .hasMessageStartingWith("test.conf:3: ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
      Interface 'a' {}|Interface "a" {}|^^
      Interface \u2018a\u2019 \u201eb\u201c { Mode 'ether' }|Interface a b { Mode ether }|^^
      Interface "a", " b " {}|Interface a b {}|^^
      Willingness = 6 DebugLevel=2 MprCoverage: 3|Willingness 6 DebugLevel 2 MprCoverage 3|^^
      Hna4 { 10.0.0.0/8, 11.0.0.0/8 }|Hna4 { 10.0.0.0/8 11.0.0.0/8 }|^^
      IpcConnect { Net 10.0.0.1 255.0.0.0 } MainIp 0.0.0.0|^^|^^
      Interface "<OLSRd-Interface1>" { Weight 1 }|^^|is skipped
      Interface "a,b" {}|Interface "a,b" {}|quotes of its own
      Interface "a" and "b" {}|Interface a and b {}|has no quotes
      Interface a { HelloInterval 5.0s }|Interface a { HelloInterval 5 }|is read as 5.0
      Interface a { NoiseFloor -90dBm }|Interface a { NoiseFloor -90 }|is read as -90
      Interface a { LinkQualityMult fd00::1 0.5 }|Interface a { LinkQualityMult fd00::1 0.5 }|no effect
      LinkQualityAlgorithm "etx_ff"|LinkQualityAlgorithm etx_ff|routing by transmit rate off
      RtTable 010|RtTable 8|is octal
      ; Willingness 6|Willingness 6|starts no comment
      ---- our roof node ----|^^|is ignored
      Hna4 { office 10.0.0.0/8 }|Hna4 { 10.0.0.0/8 }|is ignored
      Hna6 { fd00::1/8 }|^^|host bits
      LinkQualityAlgorithm "etx_ffeth_nl80211"|LinkQualityAlgorithm etx_ffeth|in its place
      SmartGateway yes RtTableDefaultPriority 9|SmartGateway yes|is skipped
      SmartGateway yes RtTableTunnelPriority 9|SmartGateway yes|must be above 32766
      SmartGateway yes SmartGatewayUseCount 3|SmartGateway yes|one gateway at a time
      SmartGateway yes SmartGatewayThreshold 5|SmartGateway yes|from 10 to 100
      SmartGateway yes SmartGatewayPeriod 0|SmartGateway yes|from 1000 to
      """)
  void whatPeopleTypeIsReadAsMeantOrWarnedOf(String typed, String meant, String warning)
      throws ConfigException {
    Config config = parse(typed);
    assertThat(config.effective()).isEqualTo(parse(meant).effective());
    if (warning.isEmpty()) {
      assertThat(config.warnings()).isEmpty();
    } else {
      assertThat(config.warnings()).anyMatch(each -> each.contains(warning));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a \u201cb\u201d c", "it's", "two\nlines", "a=b, #c"})
  void aStringHoldsAllThatOlsrdsMay(String value) throws ConfigException {
    assertThat(
            parse("LoadPlugin \"x\" { PlParam \"k\" \"" + value + "\" }")
                .plugins()
                .get(0)
                .parameters())
        .extracting(PluginConfig.Parameter::value)
        .containsExactly(value);
  }

  @Test
  void aCheckNeedsNoInterfaceAndFindsEveryBadValue(@TempDir Path folder) throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("conf"),
            """
            Willingness 9
            Wilingness 3 MprCoverage 0
            Hna4 { 10.0.0.1/8 }
            InterfaceDefaults { HelloInterval 500ms TcInterval 400 }
            Pollrate 0.1""");
    List<String> errors = new ArrayList<>();
    Config config = new Invocation(List.of("--check", file.toString())).check(errors::add);
    assertThat(errors)
        .map(error -> error.replace(file.toString(), "").substring(1, 2))
        .containsExactlyInAnyOrder("1", "2", "2", "3", "4", "4");
    assertThat(config.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).contains("only with -i"),
            warning -> assertThat(warning).contains("Pollrate"));
  }

  @Test
  void aCommentOrQuotesOnAKeysLineAreWarnedOf(@TempDir Path folder) throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("keys"),
            "0123456789abcdef\n0123456789abcdef # old\n\"0123456789abcdef\"\n");
    List<String> warnings = new ArrayList<>();
    KeyFile.read(file.toString(), warnings::add);
    assertThat(warnings)
        .filteredOn(each -> each.contains("the whole line"))
        .hasSize(2)
        .noneMatch(each -> each.contains("0123456789abcdef"));
  }

  @Test
  void whatHasNoEffectSaysSoOnce() throws ConfigException {
    Config config =
        parse(
            """
    Pollrate 0.1 Pollrate 0.2
    SmartGatewayTakeDownPercentage 9 SmartGatewayRulesOffset 2
    Hna6 { ::/0 fd00::/8 }
    stray""");
    assertThat(config.warnings())
        .satisfiesExactlyInAnyOrder(
            warning -> assertThat(warning).startsWith("test.conf:1: Pollrate has no effect"),
            warning ->
                assertThat(warning)
                    .startsWith(
                        "test.conf:2: SmartGatewayTakeDownPercentage, SmartGatewayRulesOffset have no effect"),
            warning -> assertThat(warning).startsWith("test.conf:3: Hna6 is skipped"),
            warning -> assertThat(warning).startsWith("test.conf:4: unknown keyword 'stray'"));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-8,false",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "UTF-16BE,false",
    "ISO-8859-1,false"
  })
  void aFileMeansTheSameHoweverItWasSavedAndTyped(String charset, boolean mark)
      throws ConfigException {
    String typed =
        (mark ? "\uFEFF" : "")
            + "# K\u00f6ln\r\n"
            + "natthreshold\u00a01\r\n"
            + "SRCIPROUTES Yes;\r\n"
            + "Interface eth0 { TcInterval 2 } # end";
    assertThat(
            Config.parse("typed", TextFile.decode(typed.getBytes(Charset.forName(charset))))
                .effective())
        .isEqualTo(
            parse("NatThreshold 1.0 SrcIpRoutes yes InterfaceDefaults { TcInterval 2.0 }")
                .effective());
  }

  @Test
  void theEffectiveSettingsReadBackToThemselves() throws ConfigException {
    String effective =
        parse(
                "Hna4 { 10.0.0.0/8 } RtTable 7 SmartGatewaySpeed 5 6 LoadPlugin \"x\" { PlParam"
                    + " \"a\" \"b c\" } InterfaceDefaults { LinkQualityMult 10.0.0.1 0.0001 IPv6Src"
                    + " fd00::1/64 }")
            .effective();
    assertThat(Config.parse("again", effective).effective())
        .isEqualTo(effective)
        .contains("RtTable 7\n", "SmartGatewaySpeed 5 6\n", "IPv6Src fd00::/64\n");
  }

  @Test
  void flagsOverrideTheFileWhereverItIsNamed(@TempDir Path folder) throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("conf"), "DebugLevel 3 InterfaceDefaults { TcInterval 4 }");
    Invocation invocation =
        new Invocation(
            List.of(
                "-d",
                "0",
                "-i",
                "a",
                "b",
                "-pidfile",
                "/run/x",
                "-hint",
                "1",
                "-f",
                file.toString()));
    Config config = invocation.load();
    assertThat(config.get(Global.DEBUG_LEVEL)).isZero();
    assertThat(config.interfaceNamed("b").options().get(PerInterface.TC.interval())).isEqualTo(4);
    assertThat(invocation.pidFile()).isEqualTo(Path.of("/run/x"));
    assertThat(config.warnings()).singleElement().asString().contains("-hint", "HelloInterval");
  }

  @ParameterizedTest
  @CsvSource({
    "-lqw 5,-lqw: unknown flag",
    "-f,-f: needs a value",
    "-check,the nearest is --check",
    "olsrd.conf,a file follows -f",
    "-f /dev/null -i a -d 10,-d: DebugLevel must be",
    "-f /dev/null,no interface is named",
    "-f /nowhere,/nowhere: no such file"
  })
  void badFlagsAreNamed(String flags, String message) {
    assertThatThrownBy(() -> new Invocation(List.of(flags.split(" ", -1))).load())
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "adaptive|''|SNR_MAP",
        "adaptive|Accuracy high Mobility mobile|COMBINED",
        "paper|Accuracy high|SNR_MAP",
        "paper|Accuracy high Environment indoor|BROADCAST",
        "paper|Accuracy high Environment indoor Mobility mobile|SNR_MAP",
        "paper|LinkEstimator broadcast|BROADCAST"
      })
  void theContextSelectsTheEstimator(String algorithm, String context, RadioSettings.Method method)
      throws ConfigException {
    assertThat(
            Config.parse("f", "RateAlgorithm " + algorithm + " Interface a { " + context + " }")
                .radioSettings("a")
                .method())
        .isEqualTo(method);
  }
}
