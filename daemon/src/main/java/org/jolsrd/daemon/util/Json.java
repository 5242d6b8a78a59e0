package org.jolsrd.daemon.util;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A fluent JSON writer into memory, where writing cannot fail. */
public final class Json {
  @FunctionalInterface
  private interface Step {
    void run() throws IOException;
  }

  private final StringWriter text = new StringWriter();
  private final JsonWriter writer = new JsonWriter(text);

  public Json(boolean pretty) {
    writer.setIndent(pretty ? "  " : "");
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
    return array(items, item -> object(() -> members.accept(item)));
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
