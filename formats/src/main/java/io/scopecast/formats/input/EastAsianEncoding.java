package io.scopecast.formats.input;

import java.nio.charset.Charset;
import java.util.BitSet;
import java.util.List;

/**
 * An encoding of Japanese, Korean or Chinese, and how surprising a text is in it. Most bytes are
 * valid in several of them, but only the right one gives mostly common characters.
 *
 * <p>Surprise is in bits: a character that makes up 1 in 1,024 of ordinary text has 10.
 */
final class EastAsianEncoding {
  /** Frequent in names, addresses and plain prose, in any of the languages. */
  private static final BitSet COMMON =
      setOf(
          """
          가각간갈감갑강개객거건걸검것게겨격견결경계고곡곤골곳공과곽관광괴교구국군굴궁권귀규균그극근글금급기긴길김까꽃
          나낙난날남납내너널네년노녹논놀농높누눈뉴느는늘능니님다닥단달담답당대댁더덕던데도독돈돌동되된될두둔드득든들등디따때또
          라락란람랑래략량러런럼레렌려력련렬령례로록론롯뢰료룡루류륜률르른를름릉리릭린림립링마막만많말맛망매맥머먹메면명모목몰묘무묵문물미민밀및
          바박반받발밤방배백버번벌범법베벽변별병보복본봉부북분불브블비빈빌빛사삭산살삼상새색생샤서석선설섬섭성세센셔션소속손솔송쇄쇼수숙순술숲쉼스슬습승시식신실심십쌍씨
          아악안않알암압앙앞애액야약양어억언얼엄업없었에엔엘여역연열염엽였영예오옥온올옹와완왕외요욕용우욱운울움웅워원월위유육윤율융으은을음읍응의이익인일읽임입있잉
          자작잔잘잠장재저적전절점접정제져조족존종좌죄주죽준줄중즈즉증지직진질집징차착찬찰참창채책처척천철첨청체초촌총최추축춘출충취측층치칙친칠침
          카칼커컨컴케코콘콜크큰클키킨타탁탄탈탑탕태택터테텔토통퇴투트특티팀파판팔패퍼페편평폐포폭표푸풀품풍프플피필
          하학한할함합항해했행향허헌험혁현협형혜호혹혼홀홈홍화확환활황회획횡효후훈휴흑흥희히힐
          的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从想实日军者意无力与长把机十民第公此已工使情明性知全三又关点正业外将两高间由问很最重并物手应向头文体政美相见被利二等产或新制身果加西斯月合回特代内信表化老给世位次度门任常先海通教儿原东声提立及比员解水名真论处义各入口认条平系气题活尔更别打女变四神总何电数安少报才结反受目太量再感建务做接必场件计管期市直德资命山金指克许统区保至队形社便空决治展马科司五基书非则白界达光放强即难且权思王象完设式色路记南品住告类求据程北边张该交规万取拉格望术领共确传师观清今切院识候带导运飞风步改收根干造言联持组济车亲极林服快办议往元英士证近转夫令准布始存未远台单影具罗字爱流备连调深商算质团集百需价花华城石级整府离况亚请技际约示复病息究线官火断精满支视消越器容照须九增研写称企八功包片史委查轻易早除农装广显阿李标图念六引历首医局专费号另周较注语仅考落青随选列武红响推参希古众构房半节土投案黑维敌致陈律足态护七兴派验责营星章音志底站严巴例防族供效续施留型料终答黄绝奇察母京段依批群项故河米围江织双客境纪采举父苏密低朝友止细千值男钱网热助育属坐限速刻乐刚威毛状率独球普校创假久承印晚兰试股预益阳若微尼继送急惊素药适波夜省初喜卫源食险待述陆习置居劳财环排福纳欢雷警获模充负云停木游龙树层冷洲射略范简卡判担州静既衣宗积余差富灵协角占配征修皮胜降阶审沉坚善读超免压银买皇养伊怀执副宣湖湾港岛桥街村镇乡县楼园馆店厅厂库铁津沙泉川宁春庆徽浙滨岭峰溪洋浦沟庄寺塔宫堂井田松竹梅桂柳杨泰康昌隆丰盛祥瑞宝玉凤鹤锦秀茶酒饭餐宾邮厦栋室巷坊弄汉吴郑刘赵孙朱徐沈哈蒙藏疆甘肃陕贵渝杭圳莞佛珠虹淮渡池潭谷坪岗塘坡湘莲辽吉鲁齐
          東京阪駅県町丁番区島崎沢浜岡野藤橋宮戸広関愛静岐阜滋賀奈良歌鳥媛佐熊鹿児沖縄札幌仙秋岩形茨栃埼葉潟梨長横須屋宿渋袋浅草丸芝羽塚坂森倉館園場線鉄郵銀電車図書療薬歯株産業営時間曜休無駐徒歩階売販様開閉発動総連絡機設備帯旭浄瀬豊桜緑鶴亀磯蔵郡郷荘条栄恵徳満竜伏堀根鈴菊稲笠柏芦湯温幼稚祉役署庁団労険観験帰気実対応変続読込択値処効権検髙﨑
          臺灣縣鄉鎮區號樓學國門華龍興寧蘭雲義竹苗栗彰嘉屏蓮雄桃榮廣圓體醫藥廳處會發對來們這個為說與從經過還進種樣現當沒實點將兩問題關應頭見產內給員論認條氣爾別變總數報結務計資許統隊決馬則達強難記類據邊張該規萬術領確傳師識帶導運飛風聯組濟親極辦議證轉準遠單羅調質團價級離亞請際約復斷滿視寫稱輕農裝顯標圖歷專費較語選紅響參構節維陳態護驗責嚴項圍雙蘇錢網熱樂創試預陽衛險陸習勞財環納歡樹層簡協勝審讀壓買養鐵飯賓郵廈棟漢鄭劉捷投檔錯輸
          、。，．・：（）「」『』【】～－ー々ヶ　①②③㈱㈜０１２３４５６７８９
          """);

  private static final double BROKEN_BITS = 30;
  private static final double RARE_BITS = 21;
  private static final double ASCII_BITS = 5;
  private static final double BESIDE_LATIN_BITS = 5;

  /** Each standard has a first level of everyday characters, and then a second, by their codes. */
  static final List<EastAsianEncoding> ALL =
      List.of(
          new EastAsianEncoding("windows-31j", true, 0x889F, 0x9872, 0xEAA4, 0x40),
          new EastAsianEncoding("x-windows-949", false, 0xB0A1, 0xC8FE, 0xC8FE, 0xA1),
          new EastAsianEncoding("x-mswin-936", false, 0xB0A1, 0xD7F9, 0xF7FE, 0xA1),
          new EastAsianEncoding("x-windows-950", false, 0xA440, 0xC67E, 0xF9D5, 0x40),
          new EastAsianEncoding("EUC-JP", true, 0xB0A1, 0xCFD3, 0xF4A6, 0xA1));

  private final Charset charset;
  private final boolean japanese;
  private final int firstLevelStart;
  private final int firstLevelEnd;
  private final int secondLevelEnd;
  private final int leastSecondByte;

  private EastAsianEncoding(
      String name,
      boolean japanese,
      int firstLevelStart,
      int firstLevelEnd,
      int secondLevelEnd,
      int leastSecondByte) {
    this.charset = Charset.forName(name);
    this.japanese = japanese;
    this.firstLevelStart = firstLevelStart;
    this.firstLevelEnd = firstLevelEnd;
    this.secondLevelEnd = secondLevelEnd;
    this.leastSecondByte = leastSecondByte;
  }

  Charset charset() {
    return charset;
  }

  double surprise(byte[] run) {
    String text = new String(run, charset);
    double bits = 0;
    for (int i = 0; i < text.length(); i++) {
      char here = text.charAt(i);
      bits += here < 0x80 ? ASCII_BITS : surprise(here);
      if (i > 0 && (here < 0x80) != (text.charAt(i - 1) < 0x80)) {
        bits += BESIDE_LATIN_BITS;
      }
    }
    return bits;
  }

  private double surprise(char character) {
    if (character == '\uFFFD') {
      return BROKEN_BITS;
    }
    if (character >= 'ぁ' && character <= 'ヶ') {
      return japanese ? 8 : RARE_BITS;
    }
    byte[] bytes = String.valueOf(character).getBytes(charset);
    if (bytes.length != 2) {
      // Half-width katakana take one byte, and any other encoding's text is full of them.
      return bytes.length == 1 ? 10 : RARE_BITS;
    }
    return surprise(character, (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF));
  }

  /** {@code code} is the character's two bytes. */
  private double surprise(char character, int code) {
    if ((code & 0xFF) < leastSecondByte) {
      return RARE_BITS;
    }
    boolean firstLevel = code >= firstLevelStart && code <= firstLevelEnd;
    boolean secondLevel = code > firstLevelEnd && code <= secondLevelEnd;
    if (COMMON.get(character) && (firstLevel || !Character.isIdeographic(character))) {
      return Character.UnicodeScript.of(character) == Character.UnicodeScript.HANGUL ? 9 : 10.5;
    }
    if (firstLevel
        || (japanese && !secondLevel && COMMON.get(character) && code > secondLevelEnd)) {
      return 15;
    }
    return secondLevel || code < firstLevelStart ? 18 : RARE_BITS;
  }

  private static BitSet setOf(String characters) {
    BitSet set = new BitSet();
    characters.chars().forEach(set::set);
    return set;
  }
}
