package org.jolsrd.daemon;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.config.KeyFile;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.plugin.Plugins;

/** What --check does: it reports all that it can find in one run. */
final class ConfigCheck {
  private final Set<String> errors = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Returns the exit status. */
  int run(Invocation invocation) throws ConfigException {
    Config config = invocation.check(errors::add);
    warnings.addAll(config.warnings());
    Plugins.check(config, warnings::add, errors::add);
    (config.interfaces().isEmpty() ? List.of(config.interfaceDefaults()) : config.interfaces())
        .forEach(
            each -> each.options().find(PerInterface.AUTH_KEY_FILE).ifPresent(this::checkKeys));
    errors.forEach(error -> System.err.println("jolsrd: " + error));
    warnings.forEach(warning -> System.err.println("jolsrd: warning: " + warning));
    if (!errors.isEmpty()) {
      return 1;
    }
    System.out.print(config.effective());
    return 0;
  }

  private void checkKeys(String file) {
    if (!Files.isReadable(Path.of(file)) && !Files.notExists(Path.of(file))) {
      warnings.add(file + ": not checked, since this user may not read it");
      return;
    }
    try {
      KeyFile.read(file, warnings::add);
    } catch (ConfigException e) {
      errors.add(String.valueOf(e.getMessage()));
    }
  }
}
