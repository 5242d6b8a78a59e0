package org.jolsrd.daemon;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.radio.Radios;
import org.junit.jupiter.api.Test;

/** Holds the daemon's packages to the layers in docs/architecture.md. */
class LayersTest {
  private static final String ROOT = "org.jolsrd.daemon";

  /** Lowest first. */
  private static final List<String> LAYERS =
      List.of(
          "util", "config", "node", "io", "kernel", "radio", "restart", "status", "plugin",
          "control");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void aPackageUsesOnlyThoseBelowIt() {
    for (int i = 0; i < LAYERS.size(); i++) {
      String[] above =
          Stream.concat(Stream.of(ROOT), LAYERS.stream().skip(i + 1).map(LayersTest::tree))
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(tree(LAYERS.get(i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(CLASSES);
    }
  }

  @Test
  void everyPackageHasALayer() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT)
        .should()
        .resideOutsideOfPackages(LAYERS.stream().map(LayersTest::tree).toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void pluginsStandApart() {
    slices()
        .matching(ROOT + ".plugin.(*)")
        .that(describe("are plugins", slice -> !slice.getNamePart(1).equals("internal")))
        .should()
        .notDependOnEachOther()
        .check(CLASSES);
  }

  @Test
  void onlyTheDriverCallsTheWholeNode() {
    noClasses()
        .that()
        .resideInAnyPackage(tree("kernel.internal"), tree("radio"), tree("plugin"), tree("control"))
        .and()
        .doNotBelongToAnyOf(RoutingAccess.class, Radios.class)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Node.class)
        .check(CLASSES);
  }

  @Test
  void onlyTheStatusPageLoadsTheHttpCodec() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".plugin.web")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.netty.handler.codec..")
        .check(CLASSES);
  }

  @Test
  void theNodeHasNoClockThreadOrFile() {
    noClasses()
        .that()
        .resideInAPackage(tree("node"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.nio.file..", "java.nio.channels..", "java.net..", "java.util.concurrent..")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .check(CLASSES);
  }

  private static String tree(String layer) {
    return ROOT + "." + layer + "..";
  }
}
