package org.jolsrd.daemon.config;

import java.util.List;
import org.jolsrd.daemon.config.internal.AnnounceRule;
import org.jolsrd.daemon.config.internal.ReceiveRule;

/** The blocks that say which networks are announced and accepted. docs/policy.md describes them. */
public final class Policy {
  public static final Keyword<List<AnnounceRule>> FROM_KERNEL =
      Keyword.derived("HnaFromKernel", List.of());
  public static final Keyword<List<ReceiveRule>> FILTER = Keyword.derived("HnaFilter", List.of());

  private Policy() {}
}
