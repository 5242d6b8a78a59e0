package org.jolsrd.daemon.util;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A fluent JSON writer into memory, where writing cannot fail. */
public final class Json {
  @FunctionalInterface
  private interface Step {
    void run() throws IOException;
  }

  /** An answer exists in several copies on its way out, and none may cost the router its heap. */
  private static final long MAX_CHARACTERS = Runtime.getRuntime().maxMemory() / 16;

  private final StringWriter text;
  private final JsonWriter writer;

  public Json(boolean pretty) {
    this(pretty, new StringWriter());
  }

  private Json(boolean pretty, StringWriter text) {
    this.text = text;
    writer = new JsonWriter(text);
    writer.setIndent(pretty ? "  " : "");
  }

  /** With olsrd's blank after each colon, which scripts that use sed rely on. */
  public static Json likeOlsrd(boolean pretty) {
    return new Json(
        pretty,
        new StringWriter() {
          @Override
          public StringWriter append(CharSequence piece) {
            return super.append(":".contentEquals(piece) ? ": " : piece);
          }
        });
  }

  /** Gives several members, whose names are separated by blanks, one value. */
  public Json putAll(Object value, String names) {
    Stream.of(names.split(" ", -1)).forEach(name -> put(name, value));
    return this;
  }

  public Json putEmptyArray(String name) {
    return name(name).array(List.of(), this::value);
  }

  /** A number is written as one, and any other object as its text. */
  public Json value(@Nullable Object value) {
    return write(
        () -> {
          if (value == null) {
            writer.nullValue();
          } else if (value instanceof Boolean flag) {
            writer.value(flag);
          } else if (value instanceof Number number) {
            writer.value(number);
          } else {
            writer.value(value.toString());
          }
        });
  }

  public Json name(String name) {
    return write(() -> writer.name(name));
  }

  public Json put(String name, @Nullable Object value) {
    return name(name).value(value);
  }

  public Json put(String name, double value, int decimals) {
    return put(name, new BigDecimal(Text.fixed(value, decimals)));
  }

  public Json object(Runnable members) {
    write(writer::beginObject);
    members.run();
    return write(writer::endObject);
  }

  public <T> Json array(Iterable<T> items, Consumer<T> element) {
    write(writer::beginArray);
    items.forEach(element);
    return write(writer::endArray);
  }

  /** An array with an object for each item. */
  public <T> Json objects(Iterable<T> items, Consumer<T> members) {
    return array(
        items,
        item -> {
          if (text.getBuffer().length() > MAX_CHARACTERS) {
            throw new IllegalStateException(
                "the answer is too large for the heap; raise -Xmx in JOLSRD_JAVA_OPTS");
          }
          object(() -> members.accept(item));
        });
  }

  private Json write(Step step) {
    try {
      step.run();
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
