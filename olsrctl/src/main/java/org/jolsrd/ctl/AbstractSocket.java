package org.jolsrd.ctl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.kenai.jffi.CallContext;
import com.kenai.jffi.Invoker;
import com.kenai.jffi.LastError;
import com.kenai.jffi.Library;
import com.kenai.jffi.MemoryIO;
import com.kenai.jffi.Type;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * A connection to an abstract Unix socket, which Java's own sockets cannot name. It calls the C
 * library through jffi, since jnr-unixsocket takes longer to start than the rest of olsrctl.
 */
final class AbstractSocket extends InputStream {
  private static final int AF_UNIX = 1;
  private static final int SOCK_STREAM = 1;
  private static final int MSG_NOSIGNAL = 0x4000;
  private static final int EINTR = 4;
  private static final int BUFFER_BYTES = 8192;

  /** A function may be passed more words than it takes. */
  private static final CallContext FOUR_WORDS =
      new CallContext(Type.SLONG, Type.SLONG, Type.SLONG, Type.SLONG, Type.SLONG);

  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(BUFFER_BYTES).order(ByteOrder.nativeOrder());
  private final long address = MemoryIO.getInstance().getDirectBufferAddress(buffer);
  private int fd = call("socket", AF_UNIX, SOCK_STREAM, 0, 0);

  private AbstractSocket() {}

  /** Null if nobody listens. */
  static @Nullable AbstractSocket connect(String name) {
    AbstractSocket socket = new AbstractSocket();
    socket.buffer.putShort((short) AF_UNIX).put((byte) 0).put(name.getBytes(UTF_8));
    if (call("connect", socket.fd, socket.address, socket.buffer.position(), 0) == 0) {
      return socket;
    }
    socket.close();
    return null;
  }

  void send(byte[] bytes) throws IOException {
    for (int sent = 0; sent < bytes.length; ) {
      int length = Math.min(BUFFER_BYTES, bytes.length - sent);
      buffer.put(0, bytes, sent, length);
      sent += transfer("send", length, MSG_NOSIGNAL);
    }
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = length == 0 ? 0 : transfer("recv", Math.min(BUFFER_BYTES, length), 0);
    buffer.get(0, bytes, offset, count);
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public int read() throws IOException {
    return transfer("recv", 1, 0) == 0 ? -1 : buffer.get(0) & 0xFF;
  }

  private int transfer(String function, int length, int flags) throws IOException {
    while (true) {
      int count = call(function, fd, address, length, flags);
      if (count >= 0) {
        return count;
      }
      if (LastError.getInstance().get() != EINTR) {
        throw new IOException(function + " failed with errno " + LastError.getInstance().get());
      }
    }
  }

  @Override
  public void close() {
    call("close", fd, 0, 0, 0);
    fd = -1;
  }

  private static int call(String function, long first, long second, long third, long fourth) {
    long code = Library.getDefault().getSymbolAddress(function);
    return (int) Invoker.getInstance().invokeN4(FOUR_WORDS, code, first, second, third, fourth);
  }
}
