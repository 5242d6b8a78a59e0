package org.jolsrd.olsr;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Holds the router's parts to the layers in docs/architecture.md. */
class LayersTest {
  private static final String ROOT = "org.jolsrd.olsr";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void aPartUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("local")
        .definedBy(ROOT + ".internal.local")
        .layer("topology")
        .definedBy(ROOT + ".internal.topology")
        .layer("neighborhood")
        .definedBy(ROOT + ".internal.neighborhood")
        .layer("repair")
        .definedBy(ROOT + ".internal.repair")
        .layer("flooding")
        .definedBy(ROOT + ".internal.flooding")
        .layer("emission")
        .definedBy(ROOT + ".internal.emission")
        .whereLayer("local")
        .mayNotAccessAnyLayer()
        .whereLayer("topology")
        .mayOnlyAccessLayers("local")
        .whereLayer("neighborhood")
        .mayOnlyAccessLayers("local", "topology")
        .whereLayer("repair")
        .mayOnlyAccessLayers("local", "topology", "neighborhood")
        .whereLayer("flooding")
        .mayOnlyAccessLayers("local", "topology", "neighborhood")
        .whereLayer("emission")
        .mayOnlyAccessLayers("local", "topology", "neighborhood", "repair")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage(ROOT + ".internal..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Router.class)
        .check(CLASSES);
  }

  @Test
  void onlyRepairReadsTheRecordsFromOutside() {
    noClasses()
        .that()
        .resideOutsideOfPackages(ROOT + ".internal.topology", ROOT + ".internal.repair")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("RecordStore")
        .check(CLASSES);
  }

  @Test
  void theWireKnowsNothingOfTheRouter() {
    noClasses()
        .that()
        .resideInAnyPackage(ROOT + ".wire", ROOT + ".net")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(ROOT, ROOT + ".internal..")
        .check(CLASSES);
  }

  @Test
  void aPartKeepsItsStateToItself() {
    fields().that().areNotStatic().should().notBePublic().check(CLASSES);
    fields()
        .that()
        .areNotFinal()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackage(ROOT + ".internal.topology")
        .and()
        .areDeclaredInClassesThat()
        .areTopLevelClasses()
        .should()
        .bePrivate()
        .check(CLASSES);
  }
}
