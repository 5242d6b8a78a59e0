package org.jolsrd.daemon.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The lexer, and a cursor over what it found. Line breaks mean nothing, as in olsrd. */
final class Tokens {
  /** Word processors turn straight quotes into the other two. */
  private static final String QUOTES = "\"\u201c\u201d";

  private final List<Token> tokens;
  private int next;

  Tokens(List<Token> tokens) {
    this.tokens = tokens;
  }

  static Tokens of(String file, String content) throws ConfigException {
    String text = content.replace("\r\n", "\n").replace('\r', '\n');
    List<Token> tokens = new ArrayList<>();
    int line = 1;
    for (int at = 0; at < text.length(); ) {
      char first = text.charAt(at);
      int end = at + 1;
      if (first == '#') {
        end = find(text, end, c -> c == '\n');
      } else if (isQuote(first)) {
        end = find(text, end, c -> isQuote(c) || c == '\n') + 1;
        if (end > text.length() || text.charAt(end - 1) == '\n') {
          throw new ConfigException(file + ":" + line, "a quote is not closed on this line");
        }
        tokens.add(new Token(text.substring(at + 1, end - 1), true, file + ":" + line));
      } else if (!isBlank(first)) {
        end =
            isBrace(first)
                ? end
                : find(text, end, c -> isBlank(c) || isBrace(c) || isQuote(c) || c == '#');
        tokens.add(new Token(text.substring(at, end), false, file + ":" + line));
      }
      line += first == '\n' ? 1 : 0;
      at = end;
    }
    return new Tokens(tokens);
  }

  private static int find(String text, int from, Predicate<Character> wanted) {
    int at = from;
    while (at < text.length() && !wanted.test(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isQuote(char c) {
    return QUOTES.indexOf(c) >= 0;
  }

  private static boolean isBrace(char c) {
    return c == '{' || c == '}';
  }

  /** olsrd passes over a semicolon too. The last two are what editors leave behind. */
  private static boolean isBlank(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == ';'
        || c == 0xFEFF
        || c == 0x200B
        || c == 0x1A;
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
