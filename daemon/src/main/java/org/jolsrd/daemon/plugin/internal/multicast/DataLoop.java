package org.jolsrd.daemon.plugin.internal.multicast;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;

/** The thread that carries users' packets, so that no flood of them delays routing. */
final class DataLoop {
  static final Loop LOOP =
      new Loop(
          "multicast", failure -> Log.warn("multicast: {}", Text.printable(failure.toString())));

  private DataLoop() {}

  /** Runs work there and waits for it; for other threads. */
  static <T> T call(Callable<T> work) throws IOException {
    try {
      return LOOP.call(work).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    }
  }

  static void run(Loop.Task task) throws IOException {
    call(
        () -> {
          task.run();
          return true;
        });
  }

  /** Asks the routing loop without waiting for it, and takes the answer on this one. */
  static <T> void ask(PluginHost host, Function<RoutingAccess, T> question, Consumer<T> receiver) {
    host.tell(
        routing -> {
          T answer = question.apply(routing);
          LOOP.execute(() -> receiver.accept(answer));
        });
  }
}
