package io.scopecast.formats.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingGuessTest {
  private static final String JAPANESE = "東京駅 新宿三丁目 さくら公園 札幌市役所 コンビニ 那覇空港 博多 浅草寺 函館 梅田";
  private static final String CYRILLIC =
      "Москва Тверь ОМСК Казань река улица ВОКЗАЛ Пермь Уфа Сочи";
  private static final String WESTERN =
      "Köln Málaga Besançon Straße Århus Cañada Évora Zürich Nîmes";

  @ParameterizedTest
  @CsvSource({
    "windows-31j," + JAPANESE,
    "EUC-JP," + JAPANESE,
    "x-windows-949,강남구 서울역 해운대 종로3가 제주공항 시청 한옥마을 수원 편의점 춘천",
    "x-mswin-936,北京南站 上海虹桥 人民广场 西湖 深圳湾 便利店 乌鲁木齐 成都 朝阳区 图书馆",
    "x-windows-950,臺北車站 高雄 日月潭 便利商店 信義區 花蓮 夜市 圖書館 淡水 阿里山",
    "windows-1251," + CYRILLIC,
    "IBM866," + CYRILLIC,
    "windows-1252," + WESTERN,
    "IBM850," + WESTERN,
    "UTF-8," + JAPANESE
  })
  void eightNamesAreEnough(String encoding, String words) throws IOException {
    String[] names = words.split(" ");
    Random random = new Random(1);
    for (int sample = 0; sample < 100; sample++) {
      StringBuilder table = new StringBuilder("name,lon,lat\n");
      random.ints(8, 0, names.length).forEach(i -> table.append(names[i]).append(",1,2\n"));
      assertReadsBack(table.toString(), encoding);
    }
  }

  @Test
  void windowsOwnCharactersAreJapanese() throws IOException {
    assertReadsBack("name,lon,lat\n①髙島屋,139.77,35.68\n㈱山﨑 9:00～17:00,139.7,35.6\n", "windows-31j");
  }

  @Test
  void aLongSentenceWithoutSpacesCounts() throws IOException {
    assertReadsBack("note\n" + "この駅は東京の中心にあります。".repeat(10), "windows-31j");
  }

  @ParameterizedTest
  @ValueSource(ints = {505, 510, 66_040, 66_045, 1_000_000})
  void aWordIsFoundWhereverBlocksEnd(int offset) throws IOException {
    assertReadsBack("1".repeat(offset) + " Besançon", "windows-1252");
    assertReadsBack("1".repeat(offset) + " 東京都新宿区", "UTF-8");
  }

  @Test
  void oneCharacterThatSeveralLanguagesHaveIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> guess("name\n北".getBytes("GBK")))
        .withMessageContaining("--encoding");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM"})
  void utf16IsToldWithOrWithoutItsMark(String encoding) throws IOException {
    byte[] bytes = "名前,lon,lat\n東京,1,2".getBytes(encoding);
    assertThat(new String(bytes, guess(bytes))).endsWith("名前,lon,lat\n東京,1,2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0000270a00000000", "0300010019000000", "004100000001"})
  void aBinaryFileIsNotUtf16(String hex) throws IOException {
    assertThat(guess(HexFormat.of().parseHex(hex))).isNotIn(UTF_16LE, UTF_16BE);
  }

  private static void assertReadsBack(String text, String encoding) throws IOException {
    byte[] bytes = text.getBytes(encoding);
    assertThat(new String(bytes, guess(bytes))).isEqualTo(text);
  }

  private static Charset guess(byte[] bytes) throws IOException {
    return EncodingGuess.of(new ByteArrayInputStream(bytes));
  }
}
