package org.jolsrd.it.radio;

import org.junit.jupiter.api.Tag;

/** The module and the hook on Linux 6.12. */
@Tag("radio")
class NewerKernelTest extends KernelSide {
  @Override
  String kernel() {
    return "6.12";
  }
}
