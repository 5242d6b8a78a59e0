package org.jolsrd.dlep.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import java.nio.ByteBuffer;
import java.util.List;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** The data items of one message or signal (RFC 8175, section 11.3), as views of its bytes. */
final class Items {
  /** Texts are for a log line, so more is of no use. */
  private static final int MAX_TEXT_BYTES = 80;

  private final ListMultimap<Item, ByteBuffer> values =
      MultimapBuilder.enumKeys(Item.class).arrayListValues().build();

  private int lowestUnknownType = Integer.MAX_VALUE;
  private int privateType = -1;

  private Items() {}

  static Items decode(ByteBuffer body) throws MalformedException {
    Items items = new Items();
    for (ByteBuffer in = body.slice(); in.hasRemaining(); ) {
      if (in.remaining() < 4 || in.getChar(in.position() + 2) > in.remaining() - 4) {
        throw new MalformedException("a data item that runs past the end of its message");
      }
      int type = in.getChar();
      int length = in.getChar();
      items.add(type, in.slice(in.position(), length));
      in.position(in.position() + length);
    }
    return items;
  }

  private void add(int type, ByteBuffer value) throws MalformedException {
    Item item = Item.ofType(type);
    if (Item.isPrivate(type)) {
      // Another experiment may use the same number in another shape.
      privateType = type;
      if (item != null && item.allows(value.remaining())) {
        values.put(item, value);
      }
    } else if (item == null) {
      lowestUnknownType = Math.min(lowestUnknownType, type);
    } else if (!item.allows(value.remaining())) {
      throw new MalformedException(
          "the item " + item.title() + " in " + value.remaining() + " bytes");
    } else if (values.containsKey(item) && !item.mayRepeat()) {
      throw new MalformedException("the item " + item.title() + " twice");
    } else {
      values.put(item, value);
    }
  }

  /** Section 12.1 forbids the items of extensions that were not agreed on. */
  void requireKnown(boolean privateAllowed) throws MalformedException {
    if (lowestUnknownType != Integer.MAX_VALUE || (privateType >= 0 && !privateAllowed)) {
      throw new MalformedException(
          "the unknown data item "
              + (lowestUnknownType != Integer.MAX_VALUE ? lowestUnknownType : privateType));
    }
  }

  List<ByteBuffer> all(Item item) {
    return values.get(item).stream().map(ByteBuffer::duplicate).toList();
  }

  @Nullable ByteBuffer find(Item item) {
    List<ByteBuffer> found = values.get(item);
    return found.isEmpty() ? null : found.get(0).duplicate();
  }

  ByteBuffer require(Item item) throws MalformedException {
    ByteBuffer value = find(item);
    if (value == null) {
      throw new MalformedException("a message without the item " + item.title());
    }
    return value;
  }

  /** What follows the first byte of a Status or Peer Type, harmless in a log; may be empty. */
  String text(Item item) {
    ByteBuffer value = find(item);
    return value == null
        ? ""
        : CharMatcher.inRange(' ', '~')
            .negate()
            .replaceFrom(
                UTF_8.decode(value.slice(1, Math.min(value.remaining() - 1, MAX_TEXT_BYTES))), '?');
  }
}
