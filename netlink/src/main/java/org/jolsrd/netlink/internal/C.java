package org.jolsrd.netlink.internal;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.kenai.jffi.CallContext;
import com.kenai.jffi.Invoker;
import com.kenai.jffi.LastError;
import com.kenai.jffi.Library;
import com.kenai.jffi.MemoryIO;
import com.kenai.jffi.Type;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Calls the C library through jffi, the layer below jnr-ffi. Functions of integers and pointers
 * need none of the 250 classes that jnr-ffi loads, nor its reflection on each call.
 */
public final class C {
  public static final int EINTR = 4;
  public static final int EAGAIN = 11;

  /** The size of a pointer, a long and a size_t. */
  public static final int WORD_BYTES = Type.POINTER.size();

  private static final int MAX_ARGUMENTS = 6;
  private static final MemoryIO MEMORY = MemoryIO.getInstance();
  private static final Invoker INVOKER = Invoker.getInstance();

  /** Linux's calling conventions all let a caller pass more words than a function takes. */
  private static final CallContext SIX_WORDS =
      new CallContext(
          Type.SLONG, Type.SLONG, Type.SLONG, Type.SLONG, Type.SLONG, Type.SLONG, Type.SLONG);

  private static final Function STRERROR = function("strerror", 1);
  private static final Function CLOSE = function("close", 1);

  private C() {}

  /** A function whose arguments are integers or pointers, and whose result fits an int. */
  public static final class Function {
    private final long address;
    private final int arity;

    private Function(long address, int arity) {
      this.address = address;
      this.arity = arity;
    }

    public int call(long... arguments) {
      return (int) invoke(arguments);
    }

    /**
     * Takes numbers, strings and byte arrays. An array is passed as a pointer to a copy, and gets
     * what the function wrote there.
     */
    public int callWith(Object... arguments) {
      long[] words = new long[arguments.length];
      for (int i = 0; i < words.length; i++) {
        words[i] =
            arguments[i] instanceof Number number
                ? number.longValue()
                : arguments[i] instanceof String text ? copy(text) : copy((byte[]) arguments[i]);
      }
      int result = call(words);
      for (int i = 0; i < words.length; i++) {
        if (arguments[i] instanceof byte[] bytes) {
          MEMORY.getByteArray(words[i], bytes, 0, bytes.length);
        }
        if (!(arguments[i] instanceof Number)) {
          MEMORY.freeMemory(words[i]);
        }
      }
      return result;
    }

    private long invoke(long... words) {
      checkArgument(words.length == arity, "the function takes %s arguments", arity);
      return INVOKER.invokeN6(
          SIX_WORDS,
          address,
          arity > 0 ? words[0] : 0,
          arity > 1 ? words[1] : 0,
          arity > 2 ? words[2] : 0,
          arity > 3 ? words[3] : 0,
          arity > 4 ? words[4] : 0,
          arity > 5 ? words[5] : 0);
    }
  }

  public static Function function(String name, int arity) {
    long address = Library.getDefault().getSymbolAddress(name);
    checkArgument(address != 0, "the C library has no %s", name);
    checkArgument(arity <= MAX_ARGUMENTS, "%s takes too many arguments", name);
    return new Function(address, arity);
  }

  /** Of this thread's last call. */
  public static int errno() {
    return LastError.getInstance().get();
  }

  public static String describe(int errno) {
    return new String(MEMORY.getZeroTerminatedByteArray(STRERROR.invoke(errno)), UTF_8);
  }

  /** Passes on the result of a call that has not failed. */
  public static int check(int result) throws IOException {
    if (result < 0) {
      throw new IOException(describe(errno()));
    }
    return result;
  }

  /** Whether the last call, which failed, only found nothing to do yet. */
  public static boolean wouldBlock() {
    int errno = errno();
    return errno == EAGAIN || errno == EINTR;
  }

  /** Returns to the kernel what malloc holds free, if this C library can. */
  public static void trimHeap() {
    if (Library.getDefault().getSymbolAddress("malloc_trim") != 0) {
      function("malloc_trim", 1).call(0);
    }
  }

  public static void close(int fd) {
    CLOSE.call(fd);
  }

  /** Where a direct buffer begins, whatever its position. It must outlive the address's use. */
  public static long address(ByteBuffer direct) {
    checkArgument(direct.isDirect(), "not a direct buffer");
    return MEMORY.getDirectBufferAddress(direct);
  }

  /** Zeroed bytes in the processor's order, whose array suits {@link Function#callWith}. */
  public static ByteBuffer struct(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }

  /** An int, for a function that takes a pointer to one. */
  public static byte[] intBytes(int value) {
    return ByteBuffer.allocate(4).order(ByteOrder.nativeOrder()).putInt(value).array();
  }

  /** Zeroed bytes outside the heap, to be passed by {@link #address} again and again. */
  public static ByteBuffer directStruct(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
  }

  public static void putWord(ByteBuffer struct, int offset, long word) {
    if (WORD_BYTES == Long.BYTES) {
      struct.putLong(offset, word);
    } else {
      struct.putInt(offset, (int) word);
    }
  }

  public static long getWord(ByteBuffer struct, int offset) {
    return WORD_BYTES == Long.BYTES ? struct.getLong(offset) : struct.getInt(offset);
  }

  /** The address of a copy as a C string, which is never freed. */
  public static long copy(String text) {
    return copy((text + "\0").getBytes(UTF_8));
  }

  private static long copy(byte[] bytes) {
    long address = MEMORY.allocateMemory(Math.max(1, bytes.length), false);
    if (address == 0) {
      throw new OutOfMemoryError("malloc failed");
    }
    MEMORY.putByteArray(address, bytes, 0, bytes.length);
    return address;
  }
}
