package io.scopecast.formats.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CharsetsTest {
  @ParameterizedTest
  @CsvSource({
    "cp932 Shift_JIS sjis shift-jis MS932 932,87408160,①～",
    "cp949 EUC-KR ks_c_5601-1987 uhc 949,8c63,똠",
    "GB2312 GBK cp936 EUC-CN 936,e94680,镕€",
    "Big5 cp950 BIG-5 950,f9d6a3e1,碁€"
  })
  void eastAsianNamesMeanWhatTheyMeanOnWindows(String names, String hex, String text) {
    assertThat(names.split(" "))
        .extracting(name -> new String(HexFormat.of().parseHex(hex), Charsets.named(name)))
        .containsOnly(text);
  }

  @ParameterizedTest
  @CsvSource({
    "1252,windows-1252",
    "ANSI 1251,windows-1251",
    "UTF8,UTF-8",
    "65001,UTF-8",
    "88591,ISO-8859-1",
    "8859-15,ISO-8859-15",
    "ISO 88592,ISO-8859-2",
    "OEM 866,IBM866",
    "437,IBM437",
    "874,x-windows-874",
    "koi8-r,KOI8-R"
  })
  void aShapefilesNamesAreKnown(String name, String charset) {
    assertThat(Charsets.named(name + "\r\n").name()).isEqualTo(charset);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "ANSI", "99999", "no such thing", "é"})
  void anUnknownNameGetsExamples(String name) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Charsets.named(name))
        .withMessageContaining("such as UTF-8");
  }
}
