package io.scopecast.formats.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Strings;
import io.scopecast.formats.input.Archive;
import io.scopecast.formats.input.Input;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The sheets of an Excel workbook, as tables of the text that their cells show. */
public final class Workbook {
  private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);

  /**
   * All the text of a workbook is in one list, which takes about this many times its size in XML.
   */
  private static final int HEAP_PER_TEXT_BYTE = 2;

  /**
   * Excel shows and keeps no more. What follows them in the file is the noise of binary fractions.
   */
  private static final MathContext DIGITS = new MathContext(15);

  /** The built-in formats of dates and times. */
  private static final Pattern DATE_FORMAT_ID =
      Pattern.compile("1[4-9]|2[0-2]|2[7-9]|3[0-6]|4[5-7]|5[0-8]");

  /** Quoted text, colours and escaped characters, which say nothing of what a format is for. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.|_.|(?i:General)");

  /** How a workbook writes a character that XML cannot hold. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private Workbook() {}

  public static List<Part> sheets(Path file, Archive archive, Reading reading) throws IOException {
    // The library unpacks the file by itself, so each member's size is proved first.
    for (Input member : archive.members()) {
      try (InputStream bytes = member.open()) {
        long size = bytes.transferTo(OutputStream.nullOutputStream());
        if (member.name().matches("(?is).*(sharedStrings|styles|workbook)[^/]*")) {
          FileLimits.checkHeld(HEAP_PER_TEXT_BYTE * size, "its texts");
        }
      }
    }
    ReadableWorkbook workbook =
        reading.closedAtEnd(guarded(() -> new ReadableWorkbook(file.toFile(), WITH_FORMATS)));
    List<Part> sheets =
        workbook
            .getSheets()
            .filter(
                sheet ->
                    sheet.getVisibility() == SheetVisibility.VISIBLE
                        || reading.options().sourceLayer() != null)
            .<Part>map(SheetTable::new)
            .toList();
    if (sheets.isEmpty()) {
      throw new IllegalArgumentException("the workbook has no sheets");
    }
    return sheets;
  }

  /** The library throws all kinds of exception for a damaged file. */
  private static <T> T guarded(Callable<T> call) {
    try {
      return call.call();
    } catch (Exception e) {
      throw new UncheckedIOException(
          new IOException(
              "the workbook is damaged, or in a rare form such as Strict Open XML; save it again as"
                  + " an ordinary .xlsx, or as CSV",
              e));
    }
  }

  private static String textOf(@Nullable Cell cell) {
    Object value = (cell == null || cell.getType() == CellType.ERROR) ? null : cell.getValue();
    if (!(value instanceof BigDecimal number)) {
      return value == null
          ? ""
          : ESCAPE
              .matcher(value.toString())
              .replaceAll(
                  code ->
                      Matcher.quoteReplacement(
                          Character.toString(Integer.parseInt(code.group(1), 16))))
              .strip();
    }
    String format =
        LITERALS
            .matcher(requireNonNullElse(requireNonNull(cell).getDataFormatString(), ""))
            .replaceAll("");
    if (Math.abs((long) number.precision() - number.scale()) > 40) {
      return number.toString();
    }
    if (DATE_FORMAT_ID.matcher("" + cell.getDataFormatId()).matches()
        || format.matches("(?is).*[dhy].*")) {
      LocalDateTime time = cell.asDate();
      boolean isDayOnly = number.stripTrailingZeros().scale() <= 0;
      return number.compareTo(BigDecimal.ONE) < 0
          ? time.toLocalTime().toString()
          : isDayOnly ? time.toLocalDate().toString() : time.toString();
    }
    String digits = number.round(DIGITS).stripTrailingZeros().toPlainString();
    // Postal codes keep their leading zeros by such a format.
    return (format.matches("0{2,20}") && digits.matches("\\d+"))
        ? Strings.padStart(digits, format.length(), '0')
        : digits;
  }

  private record SheetTable(Sheet sheet) implements TablePart {
    @Override
    public String name() {
      return "" + sheet.getName();
    }

    @Override
    public Table open(Reading reading) {
      reading.countIn("row");
      Stream<org.dhatim.fastexcel.reader.Row> stream = guarded(sheet::openStream);
      reading.closedAtEnd(stream::close);
      Iterator<Table.Line> lines =
          stream
              .map(
                  row ->
                      new Table.Line(row.getRowNum(), row.stream().map(Workbook::textOf).toList()))
              .filter(line -> CsvLayout.extent(line.cells()) > 0)
              .iterator();
      Supplier<Optional<Table.Line>> next =
          () -> guarded(() -> lines.hasNext() ? Optional.of(lines.next()) : Optional.empty());
      Deque<Table.Line> first = new ArrayDeque<>();
      Stream.generate(next)
          .takeWhile(Optional::isPresent)
          .limit(CsvLayout.FIRST_ROWS)
          .forEach(line -> first.add(line.orElseThrow()));
      // A row of a sheet ends with its last value, and a header may lack the names of the last
      // columns.
      int width = first.stream().mapToInt(line -> CsvLayout.extent(line.cells())).max().orElse(0);
      List<List<String>> top =
          first.stream()
              .map(
                  line ->
                      IntStream.range(0, width)
                          .mapToObj(i -> i < line.cells().size() ? line.cells().get(i) : "")
                          .toList())
              .toList();
      CsvLayout layout = CsvLayout.ofRows(top);
      if (layout.titleRows() > 0) {
        reading.chose("title rows: " + layout.titleRows());
      }
      return new Table(
          headerOf(layout, top),
          layout.titleRows(),
          () ->
              first.isEmpty()
                  ? next.get().map(line -> withoutNotes(line, width, reading)).orElse(null)
                  : first.remove(),
          reading,
          null);
    }

    /** A name that is merged over two rows stands in the upper one. A title has a row to itself. */
    private static List<String> headerOf(CsvLayout layout, List<List<String>> top) {
      List<String> names = layout.header();
      List<String> above = top.get(Math.max(0, layout.titleRows() - 1));
      boolean isTitle = above.stream().filter(cell -> !cell.isEmpty()).count() < 2;
      return IntStream.range(0, names.size())
          .mapToObj(i -> (names.get(i).isEmpty() && !isTitle) ? above.get(i) : names.get(i))
          .toList();
    }

    /** In a sheet, unlike in CSV, a value too many does not shift the others. */
    private static Table.Line withoutNotes(Table.Line line, int width, Reading reading) {
      if (CsvLayout.extent(line.cells()) <= width) {
        return line;
      }
      reading.warn(line.number(), "left out what stands to the right of the table");
      return new Table.Line(line.number(), line.cells().subList(0, width));
    }
  }
}
