package io.scopecast.formats.xml;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.formats.input.RecordReader;
import io.scopecast.formats.input.TextFile;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads XML an element at a time, by local names. It loads no entity and no document type. */
public final class XmlFile {
  private static final int MAX_DEPTH = 200;

  /** The name of the first tag that is no declaration or comment. */
  private static final Pattern TAG = Pattern.compile("<!--|<(?:[\\w.-]+:)?([\\p{L}_][\\w.-]*)");

  /** Reads the element that the file is at. */
  interface Handler {
    void onElement(XmlFile xml) throws XMLStreamException;
  }

  private final RecordReader text;
  private final XMLStreamReader xml;
  private int depth;

  private XmlFile(RecordReader text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    // An entity could read another file, or expand without bound.
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Real files use prefixes that they never declare.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    // Without entities these count only the likes of &amp;, of which later JDKs allow too few.
    Stream.of(
            "jdk.xml.totalEntitySizeLimit",
            "jdk.xml.maxGeneralEntitySizeLimit",
            "jdk.xml.maxElementDepth")
        .forEach(limit -> factory.setProperty(limit, "0"));
    this.text = text;
    this.xml = factory.createXMLStreamReader(text);
  }

  public static String rootOf(String head) {
    Matcher tag = TAG.matcher(head);
    for (int from = 0; from >= 0 && tag.find(from); from = head.indexOf("-->", tag.end())) {
      if (tag.group(1) != null) {
        return tag.group(1);
      }
    }
    return "";
  }

  /** Hands over the outermost element. */
  static void read(TextFile file, Reading reading, Handler handler) throws IOException {
    try (BufferedReader characters = file.open(reading)) {
      // White space before the declaration is against the rules, and common.
      characters.skip(file.head().length() - file.head().stripLeading().length());
      new XmlFile(new RecordReader(characters)).forEachChild(handler);
    } catch (XMLStreamException e) {
      if (e.getNestedException() instanceof IOException cause) {
        throw cause;
      }
      String why =
          String.valueOf(e.getMessage())
              .replaceFirst("(?s).*Message: ", "")
              .replaceFirst("(?s)JAXP\\d+.*", "a name or a tag is too long");
      throw new IllegalArgumentException(
          (e.getLocation() == null ? "" : "line " + e.getLocation().getLineNumber() + ": ")
              + "not valid XML: "
              + Messages.abbreviated(why),
          e);
    }
  }

  String name() {
    String name = xml.getLocalName();
    return name.substring(name.indexOf(':') + 1);
  }

  long line() {
    return xml.getLocation().getLineNumber();
  }

  /** Empty if there is none. */
  String attribute(String name) {
    return requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** Says that nothing of the elements so far is held any longer. */
  void endRecord() {
    text.endRecord();
  }

  /** Hands over each child of the element, and skips whatever the handler leaves of it. */
  void forEachChild(Handler handler) throws XMLStreamException {
    int own = depth;
    while (depth >= own && xml.hasNext()) {
      if (next() == XMLStreamConstants.START_ELEMENT && depth == own + 1) {
        handler.onElement(this);
      }
    }
  }

  /** All the text within the element, without the white space around it. */
  String text() throws XMLStreamException {
    StringBuilder all = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      int event = next();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        all.append(xml.getText());
      }
    }
    return all.toString().strip();
  }

  private int next() throws XMLStreamException {
    int event = xml.next();
    depth +=
        event == XMLStreamConstants.START_ELEMENT
            ? 1
            : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
    if (depth > MAX_DEPTH) {
      throw Messages.refusal("its XML is nested more than " + MAX_DEPTH + " deep");
    }
    return event;
  }
}
