package org.jolsrd.it.radio;

import org.junit.jupiter.api.Tag;

/** The module and the hook on the distribution's default kernel. */
@Tag("radio")
class DefaultKernelTest extends KernelSide {
  @Override
  String kernel() {
    return "default";
  }
}
