package org.jolsrd.daemon;

import java.lang.reflect.Proxy;
import org.jolsrd.daemon.util.Log;

/** Signal handlers. Java offers them only in sun.misc, whose use the compiler warns of. */
final class Signals {
  private Signals() {}

  static void handle(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              Proxy.newProxyInstance(
                  Signals.class.getClassLoader(),
                  new Class<?>[] {handler},
                  (proxy, method, arguments) -> {
                    action.run();
                    return null;
                  }));
    } catch (ReflectiveOperationException e) {
      Log.warn("SIG{} cannot be handled on this Java runtime", name);
    }
  }
}
