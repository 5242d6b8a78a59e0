package org.jolsrd.ctl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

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
    try (AbstractSocket socket = connect();
        BufferedReader lines = new BufferedReader(new InputStreamReader(socket, UTF_8))) {
      socket.send((request + "\n").getBytes(UTF_8));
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

  private AbstractSocket connect() {
    for (String family : families) {
      AbstractSocket socket;
      try {
        socket = AbstractSocket.connect("jolsrd-" + family);
      } catch (LinkageError e) {
        throw new Failure(
            Failure.NO_DAEMON,
            "cannot call the C library on this machine (" + System.getProperty("os.arch") + ")");
      }
      if (socket != null) {
        return socket;
      }
    }
    throw new Failure(
        Failure.NO_DAEMON,
        "no jolsrd is running in this network namespace"
            + (families.size() == 1 ? " for " + families.get(0) : ""));
  }
}
