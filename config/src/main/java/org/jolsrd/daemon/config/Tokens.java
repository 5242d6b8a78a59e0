package org.jolsrd.daemon.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A cursor over the tokens of a file. Line breaks mean nothing, as in olsrd. */
final class Tokens {
  /** What was read in a way that its writer may not expect, each with its place. */
  final List<String> warnings = new ArrayList<>();

  private final List<Token> tokens;
  private int next;

  Tokens(List<Token> tokens) {
    this.tokens = tokens;
  }

  static Tokens of(String file, String content) throws ConfigException {
    List<String> warnings = new ArrayList<>();
    Tokens tokens = new Tokens(new Lexer(file, content, warnings).split());
    tokens.warnings.addAll(warnings);
    return tokens;
  }

  void warn(Token token, String text) {
    warnings.add(token.place() + ": " + text);
  }

  /** Passes over what is left of a statement that was in error. */
  void skipLine(Predicate<Token> startsStatement) {
    String place = last().place();
    while (nextIs(
        token -> token.place().equals(place) && !token.isBrace() && !startsStatement.test(token))) {
      next++;
    }
  }

  boolean hasNext() {
    return next < tokens.size();
  }

  boolean nextIs(Predicate<Token> test) {
    return hasNext() && test.test(tokens.get(next));
  }

  int position() {
    return next;
  }

  void rewind(int position) {
    next = position;
  }

  Token last() {
    return tokens.get(Math.max(0, next - 1));
  }

  Token take(String expected) throws ConfigException {
    if (!hasNext()) {
      throw last().error("expected " + expected + " after " + last() + ", but nothing follows");
    }
    return tokens.get(next++);
  }

  /** The next token, which must not be a brace. */
  Token value(String expected) throws ConfigException {
    if (nextIs(Token::isBrace)) {
      throw last().error("expected " + expected + " after " + last());
    }
    return take(expected);
  }

  /** Reads a block, running {@code entry} until its closing brace. */
  void block(Token owner, Step entry) throws ConfigException {
    if (!take("'{'").is("{")) {
      throw last().error("expected '{' for " + owner + ", found " + last());
    }
    while (!nextIs(token -> token.is("}"))) {
      if (!hasNext()) {
        throw owner.error("the block of " + owner + " has no closing '}'");
      }
      entry.run();
    }
    next++;
  }

  @FunctionalInterface
  interface Step {
    void run() throws ConfigException;
  }
}
