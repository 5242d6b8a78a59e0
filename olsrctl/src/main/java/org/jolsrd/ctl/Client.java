package org.jolsrd.ctl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.channels.Channels;
import java.util.List;
import jnr.unixsocket.UnixSocketAddress;
import jnr.unixsocket.UnixSocketChannel;

/** Asks the daemon of this network namespace. */
final class Client {
  private final List<String> families;

  /** The first of these families that has a daemon answers. */
  Client(List<String> families) {
    this.families = families;
  }

  JsonElement ask(String command) {
    try (UnixSocketChannel channel = connect()) {
      channel.write(UTF_8.encode(command + "\n"));
      JsonElement answer =
          JsonParser.parseReader(new InputStreamReader(Channels.newInputStream(channel), UTF_8));
      if (answer.isJsonNull()) {
        throw new IOException("no answer");
      }
      if (answer instanceof JsonObject object && object.has("error")) {
        throw new Failure(Failure.NEGATIVE, object.get("error").getAsString());
      }
      return answer;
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
