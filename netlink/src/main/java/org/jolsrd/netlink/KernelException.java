package org.jolsrd.netlink;

import java.io.IOException;
import org.jolsrd.netlink.internal.C;

/** A request that the kernel refused. */
public final class KernelException extends IOException {
  static final int ENOENT = 2;
  static final int ESRCH = 3;
  static final int EINTR = 4;
  static final int EAGAIN = 11;
  static final int EEXIST = 17;
  static final int ENODEV = 19;
  static final int EADDRNOTAVAIL = 99;
  static final int ENOBUFS = 105;

  private static final long serialVersionUID = 1;

  final int errno;

  KernelException(String action, int errno, String detail) {
    super(
        "cannot "
            + action
            + ": "
            + C.describe(errno)
            + (detail.isEmpty() ? "" : " (" + detail + ")"));
    this.errno = errno;
  }

  /** Whether a table only changed too fast to be listed, so that a later try may work. */
  public static boolean isInterruptedDump(Throwable failure) {
    return failure instanceof KernelException refusal && refusal.errno == EINTR;
  }
}
