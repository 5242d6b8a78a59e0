package org.jolsrd.daemon;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ProcessorTest {
  @Test
  void anUnsupportedProcessorIsNamedInOneLine() {
    assertThatThrownBy(() -> Processor.check("mipsel", ""))
        .hasMessage(
            "this processor (mipsel) is not supported: jolsrd runs on x86-64, arm64, ARMv7 and riscv64");
  }

  @Test
  void armNeedsVersion7() {
    assertThatThrownBy(
            () ->
                Processor.check(
                    "arm",
                    "model name\t: ARMv6-compatible processor rev 7 (v6l)\nCPU architecture: 7"))
        .hasMessageContaining("(ARMv6 or older)");
    assertThatNoException()
        .isThrownBy(() -> Processor.check("arm", "model name\t: ARMv7 Processor rev 4 (v7l)"));
  }
}
