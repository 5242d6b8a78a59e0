package org.jolsrd.it;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Testbed;

/** One version of jolsrd, built and packaged. */
record Installation(Path root) {
  static Installation current() {
    return new Installation(Testbed.root());
  }

  static Installation released() {
    return new Installation(
        Path.of(requireNonNull(System.getenv("JOLSRD_RELEASE"), "make guard runs these tests")));
  }

  Program start(Host host, String config) throws IOException {
    return host.start(
        root.resolve("bin/jolsrd").toString(), "-f", host.configure(config).toString(), "-nofork");
  }

  Program startOlsrctl(Host host, String arguments) throws IOException {
    return host.start(olsrctl(arguments));
  }

  /** The arguments are separated by blanks. */
  String olsrctl(Host host, String arguments) throws IOException {
    return host.run(olsrctl(arguments));
  }

  private String[] olsrctl(String arguments) {
    return Stream.concat(
            Stream.of(root.resolve("bin/olsrctl").toString()), Stream.of(arguments.split(" ", -1)))
        .toArray(String[]::new);
  }

  /** The folder that holds the Debian packages. */
  Path packages() {
    return root.resolve("target/dist");
  }
}
