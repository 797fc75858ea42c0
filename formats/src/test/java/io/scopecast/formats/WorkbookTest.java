package io.scopecast.formats;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkbookTest extends UserFiles {
  private static final String STORES =
      row(1, "Our stores")
          + row(3, "id", "zip", "since", "lat", "lon", "fee")
          + "<row r='4'><c r='A4'><v>7</v></c><c r='B4' s='1'><v>501</v></c><c r='C4'"
          + " s='2'><v>45433</v></c><c r='D4'><f>1+1</f><v>2</v></c><c"
          + " r='E4'><v>1.1000000000000001</v></c><c r='F4' t='e'><v>#N/A</v></c></row>"
          + row(5, " ");

  private static String row(int number, String... texts) {
    return IntStream.range(0, texts.length)
        .mapToObj(
            i ->
                "<c r='%c%d' t='inlineStr'><is><t>%s</t></is></c>"
                    .formatted('A' + i, number, texts[i]))
        .collect(Collectors.joining("", "<row r='" + number + "'>", "</row>"));
  }

  private Path workbook(String first, String second) throws IOException {
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    String links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    return zip(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='%<sstyles+xml'/></Types>"
            .formatted(type),
        "xl/workbook.xml",
        "<workbook xmlns:r='%s'><sheets><sheet name='North' sheetId='1' r:id='a'/><sheet name='South' sheetId='2' r:id='b'/></sheets></workbook>"
            .formatted(links),
        "xl/_rels/workbook.xml.rels",
        "<Relationships><Relationship Id='a' Target='a.xml'/><Relationship Id='b'"
            + " Target='b.xml'/></Relationships>",
        "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='00000'/></numFmts><cellXfs><xf"
            + " numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='14'/></cellXfs></styleSheet>",
        "xl/a.xml",
        "<worksheet><sheetData>" + first + "</sheetData></worksheet>",
        "xl/b.xml",
        "<worksheet><sheetData>" + second + "</sheetData></worksheet>");
  }

  @Test
  void cellsAreReadAsTheyShowAndASheetOfNotesIsPassedOver() throws IOException {
    assertThat(read(workbook(row(1, "Notes"), STORES)))
        .containsExactly(
            site("7", 1.1, 2).with("zip", Value.of("00501")).with("since", Value.of("2024-05-21")));
    assertThat(reading.skipped()).isZero();
  }

  @Test
  void severalSheetsWithCoordinatesAreListed() throws IOException {
    Path file = workbook(STORES, row(1, "id", "lon", "lat") + row(2, "s", "3,5", "4"));

    assertRefused(file, "'North', 'South'", "--source-layer");
    pick("South");
    assertThat(read(file)).containsExactly(site("s", 3.5, 4));
  }

  @Test
  void aZippedWorkbookWithAMergedHeaderAndALateNoteIsReadWhole() throws IOException {
    String rows =
        IntStream.range(3, 99).mapToObj(i -> row(i, "n", "1", "2")).collect(Collectors.joining());
    Path file =
        workbook(
            row(1, "name", "Place")
                + row(2, "", "lon", "lat")
                + rows
                + row(99, "a_x000D_b", "3", "4", "check this"),
            "");

    List<Feature> read =
        read(zip("readme.txt", "Read me.", "stores.xlsx", Files.readAllBytes(file)));

    assertThat(read.get(96).properties()).isEqualTo(Map.of("name", Value.of("a\rb")));
    assertThat(reading.warnings())
        .containsExactly("row 99: left out what stands to the right of the table");
  }

  @Test
  void aDamagedWorkbookIsNamed() throws IOException {
    assertRefused(zip("xl/workbook.xml", "<workbook"), "the workbook is damaged");
  }
}
