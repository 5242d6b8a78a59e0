package org.jolsrd.netlink;

import java.nio.ByteBuffer;
import jnr.ffi.annotations.In;
import jnr.ffi.annotations.Out;
import jnr.ffi.types.size_t;
import jnr.ffi.types.ssize_t;

/** The C functions that Java 17 lacks. Public only because jnr-ffi must implement it. */
public interface LibC {
  int socket(int domain, int type, int protocol);

  int bind(int fd, @In byte[] address, int length);

  int getsockname(int fd, @Out byte[] address, int[] length);

  int setsockopt(int fd, int level, int option, @In int[] value, int length);

  @ssize_t
  long send(int fd, @In ByteBuffer buffer, @size_t long length, int flags);

  @ssize_t
  long recv(int fd, @Out ByteBuffer buffer, @size_t long length, int flags);

  int close(int fd);

  int setsid();

  int geteuid();

  int kill(int pid, int signal);

  String strerror(int errno);
}
