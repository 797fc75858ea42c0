package io.scopecast.emulator.reproduce;

import com.google.common.html.HtmlEscapers;

/** Keeps text text, in HTML and SVG. */
final class Html {
  private Html() {}

  static String text(Object value) {
    return HtmlEscapers.htmlEscaper().escape(value.toString());
  }
}
