package org.jolsrd.netlink;

import java.nio.ByteBuffer;
import jnr.ffi.Pointer;
import jnr.ffi.annotations.In;
import jnr.ffi.annotations.NulTerminate;
import jnr.ffi.annotations.Out;
import jnr.ffi.types.size_t;
import jnr.ffi.types.ssize_t;
import org.jspecify.annotations.Nullable;

/**
 * C functions, as jnr-ffi binds them.
 *
 * @deprecated The daemon calls none through this.
 */
@Deprecated(since = "0.3.0")
public interface LibC {
  int socket(int domain, int type, int protocol);

  int bind(int fd, @In byte[] address, int length);

  int getsockname(int fd, @Out byte[] address, int[] length);

  int setsockopt(int fd, int level, int option, @In int[] value, int length);

  @ssize_t
  long send(int fd, @In ByteBuffer buffer, @size_t long length, int flags);

  @ssize_t
  long recv(int fd, @Out ByteBuffer buffer, @size_t long length, int flags);

  int setsockopt(int fd, int level, int option, Pointer value, int length);

  int getsockopt(int fd, int level, int option, @Out long[] value, int[] length);

  @ssize_t
  long recvfrom(
      int fd,
      @Out byte[] buffer,
      @size_t long length,
      int flags,
      @Out byte[] address,
      int[] addressLength);

  int open(String path, int flags);

  int dup2(int fd, int target);

  int ioctl(int fd, @size_t long request);

  int execv(String path, @In @NulTerminate String[] arguments);

  void signal(int signal, @Nullable Pointer handler);

  void openlog(Pointer name, int options, int facility);

  void syslog(int priority, String format, Object... arguments);

  int close(int fd);

  int setsid();

  int geteuid();

  int kill(int pid, int signal);

  String strerror(int errno);
}
