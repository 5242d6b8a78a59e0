package org.jolsrd.ctl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import jnr.unixsocket.UnixSocketAddress;
import jnr.unixsocket.UnixSocketChannel;

/** Asks the daemon of this network namespace. */
final class Client {
  private final List<String> families;

  /** The first of these families that has a daemon answers. */
  Client(List<String> families) {
    this.families = families;
  }

  JsonElement ask(String request) {
    List<JsonElement> answers = new ArrayList<>();
    follow(request, answers::add);
    if (answers.isEmpty()) {
      throw new Failure(Failure.NO_DAEMON, "the daemon gave no answer");
    }
    return answers.get(0);
  }

  /** Passes on each document of the answer, until the daemon ends it. */
  void follow(String request, Consumer<JsonElement> documents) {
    try (UnixSocketChannel channel = connect();
        BufferedReader lines =
            new BufferedReader(new InputStreamReader(Channels.newInputStream(channel), UTF_8))) {
      for (ByteBuffer bytes = UTF_8.encode(request + "\n"); bytes.hasRemaining(); ) {
        channel.write(bytes);
      }
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        JsonElement answer = JsonParser.parseString(line);
        if (answer instanceof JsonObject object && object.has("error")) {
          throw new Failure(Failure.NEGATIVE, Table.cell(object.get("error")));
        }
        documents.accept(answer);
      }
    } catch (IOException | JsonParseException e) {
      throw new Failure(Failure.NO_DAEMON, "the daemon broke off its answer");
    }
  }

  private UnixSocketChannel connect() throws IOException {
    for (String family : families) {
      UnixSocketChannel channel = UnixSocketChannel.create();
      try {
        channel.connect(new UnixSocketAddress("\0jolsrd-" + family));
        return channel;
      } catch (IOException e) {
        channel.close();
      }
    }
    throw new Failure(
        Failure.NO_DAEMON,
        "no jolsrd is running in this network namespace"
            + (families.size() == 1 ? " for " + families.get(0) : ""));
  }
}
