package org.jolsrd.netlink;

import jnr.ffi.LibraryLoader;

/** Process control, and the one binding to the C library. */
public final class Posix {
  static final LibC C = LibraryLoader.create(LibC.class).failImmediately().load("c");

  private static final int SIGHUP = 1;

  private Posix() {}

  /** Leaves the terminal's session, so that its signals no longer reach this process. */
  public static void startSession() throws KernelException {
    check("setsid", C.setsid());
  }

  public static void hangUp(int pid) throws KernelException {
    check("signal process " + pid, C.kill(pid, SIGHUP));
  }

  public static int userId() {
    return C.geteuid();
  }

  static int errno() {
    return jnr.ffi.Runtime.getSystemRuntime().getLastError();
  }

  static int check(String action, long result) throws KernelException {
    if (result < 0) {
      throw new KernelException(action, errno(), "");
    }
    return (int) result;
  }
}
