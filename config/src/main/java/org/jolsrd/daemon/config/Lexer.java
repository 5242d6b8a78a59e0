package org.jolsrd.daemon.config;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a file into words, braces and strings, as people and word processors type them. */
final class Lexer {
  private static final CharMatcher GUILLEMET = CharMatcher.anyOf("\u00ab\u00bb");
  private static final CharMatcher DOUBLE_QUOTE =
      CharMatcher.anyOf("\"\u201c\u201d\u201e").or(GUILLEMET);

  /** These quote only around a whole word, since an apostrophe may stand inside one. */
  private static final CharMatcher SINGLE_QUOTE = CharMatcher.anyOf("'\u2018\u2019\u201a`\u00b4");

  private static final CharMatcher BRACE = CharMatcher.anyOf("{}");
  private static final CharMatcher LINE_END = CharMatcher.is('\n');

  /** olsrd passes over a semicolon too. The others are what editors leave behind. */
  private static final CharMatcher BLANK =
      CharMatcher.whitespace()
          .or(CharMatcher.anyOf(";\ufeff\u200b\u200e\u200f\u2060"))
          .or(CharMatcher.inRange('\u001a', '\u001f'));

  /** What olsrd passes over between a keyword and its value, or in a list. */
  private static final CharMatcher SEPARATOR = CharMatcher.anyOf(",=");

  private static final CharMatcher GAP = BLANK.or(BRACE).or(CharMatcher.is('#'));
  private static final CharMatcher WORD_END = GAP.or(DOUBLE_QUOTE);
  private static final Pattern ASSIGNMENT = Pattern.compile("([A-Za-z][A-Za-z0-9]*)[=:]");

  private final String file;
  private final String text;
  private final List<String> warnings;
  private final List<Token> tokens = new ArrayList<>();
  private int line = 1;

  Lexer(String file, String content, List<String> warnings) {
    this.file = file;
    this.text = content.replace("\r\n", "\n").replace('\r', '\n') + "\n";
    this.warnings = warnings;
  }

  List<Token> split() throws ConfigException {
    for (int at = 0; at < text.length(); ) {
      int end = read(at);
      for (; at < end; at++) {
        line += text.charAt(at) == '\n' ? 1 : 0;
      }
    }
    return tokens;
  }

  /** Returns where the next token may start. */
  private int read(int at) throws ConfigException {
    char first = text.charAt(at);
    if (first == '#') {
      return LINE_END.indexIn(text, at);
    }
    if (BLANK.matches(first) || SEPARATOR.matches(first)) {
      return at + 1;
    }
    if (BRACE.matches(first)) {
      add(at, at + 1, false);
      return at + 1;
    }
    int closing =
        DOUBLE_QUOTE.matches(first)
            ? closingDoubleQuote(at)
            : SINGLE_QUOTE.matches(first) ? closingSingleQuote(at) : -1;
    if (closing >= 0) {
      add(at + 1, closing, true);
      return closing + 1;
    }
    return readWord(at);
  }

  private int readWord(int at) {
    int end = WORD_END.indexIn(text, at);
    Matcher assignment = ASSIGNMENT.matcher(text).region(at, end);
    if (assignment.lookingAt()
        && ConfigParser.isKeyword(new Token(assignment.group(1), false, file))) {
      add(at, assignment.end(1), false);
      return assignment.end();
    }
    add(at, at + CharMatcher.is(',').trimTrailingFrom(text.substring(at, end)).length(), false);
    if (followsLeadingSemicolon(at)) {
      warnings.add(place() + ": ';' starts no comment, so this line counts, as in olsrd; use '#'");
    }
    return end;
  }

  private boolean followsLeadingSemicolon(int at) {
    int start = at;
    while (start > 0 && " \t;".indexOf(text.charAt(start - 1)) >= 0) {
      start--;
    }
    return (start == 0 || text.charAt(start - 1) == '\n')
        && text.substring(start, at).contains(";");
  }

  private int closingDoubleQuote(int opening) throws ConfigException {
    CharMatcher closing =
        GUILLEMET.matches(text.charAt(opening)) ? GUILLEMET : DOUBLE_QUOTE.and(GUILLEMET.negate());
    int near = closing.or(LINE_END).indexIn(text, opening + 1);
    boolean sameLine = text.charAt(near) != '\n';
    // olsrd knows only the straight quote, so its strings may hold the others, and line breaks.
    int straight = text.charAt(opening) == '"' ? text.indexOf('"', opening + 1) : -1;
    boolean closesThere = straight >= 0 && isBoundary(straight + 1);
    if (sameLine) {
      boolean nested = closesThere && straight < LINE_END.indexIn(text, near);
      return nested ? straight : near;
    }
    if (!closesThere) {
      throw new ConfigException(place(), "a quote is not closed on this line");
    }
    warnings.add(
        place() + ": this string goes on in the next line, as in olsrd; is a quote missing?");
    return straight;
  }

  private int closingSingleQuote(int opening) {
    int at = SINGLE_QUOTE.or(LINE_END).indexIn(text, opening + 1);
    while (text.charAt(at) != '\n' && !isBoundary(at + 1)) {
      at = SINGLE_QUOTE.or(LINE_END).indexIn(text, at + 1);
    }
    return text.charAt(at) == '\n' ? -1 : at;
  }

  private boolean isBoundary(int at) {
    return GAP.or(SEPARATOR).matches(text.charAt(at));
  }

  private void add(int start, int end, boolean quoted) {
    tokens.add(new Token(text.substring(start, end), quoted, place()));
  }

  private String place() {
    return file + ":" + line;
  }
}
