package io.rowlock.sql.function.text;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.function.number.Arithmetic;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Numbers as people read them: in groups of digits, or in a fitting unit. */
public final class NumberFormatting {
  /** How a locale writes a number. In India, only the last group has three digits. */
  private record Style(String separator, char point, int laterGroups) {}

  private record Unit(String name, double size) {}

  private static final Style ENGLISH = new Style(",", '.', 3);
  private static final Map<String, Style> STYLES = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private static final List<Unit> BYTES =
      List.of(
          new Unit("KiB", 0x1p10),
          new Unit("MiB", 0x1p20),
          new Unit("GiB", 0x1p30),
          new Unit("TiB", 0x1p40),
          new Unit("PiB", 0x1p50),
          new Unit("EiB", 0x1p60));
  private static final List<Unit> PICOSECONDS =
      List.of(
          new Unit("ns", 1e3),
          new Unit("us", 1e6),
          new Unit("ms", 1e9),
          new Unit("s", 1e12),
          new Unit("min", 60e12),
          new Unit("h", 3600e12),
          new Unit("d", 86_400e12));

  static {
    define(
        ENGLISH,
        """
        ar_AE ar_BH ar_DZ ar_EG ar_IN ar_IQ ar_JO ar_KW ar_LB ar_LY ar_MA ar_OM ar_QA ar_SD ar_SY
        ar_TN ar_YE en_AU en_CA en_GB en_NZ en_PH en_US en_ZA en_ZW es_DO es_GT es_HN es_MX es_NI
        es_PA es_PE es_PR es_SV es_US gu_IN he_IL hi_IN ja_JP ko_KR ms_MY th_TH ur_PK zh_CN zh_HK
        zh_TW""");
    define(
        new Style(".", ',', 3),
        """
        be_BY da_DK de_BE de_DE de_LU es_AR es_BO es_CL es_CO es_EC es_ES es_PY es_UY es_VE fo_FO
        hu_HU id_ID is_IS lt_LT mn_MN nb_NO no_NO ro_RO ru_UA sq_AL tr_TR uk_UA vi_VN""");
    define(
        new Style("", ',', 3),
        """
        ca_ES de_AT el_GR eu_ES fr_BE fr_CA fr_CH fr_FR fr_LU gl_ES hr_HR it_IT nl_BE nl_NL pl_PL
        pt_BR pt_PT sl_SI""");
    define(
        new Style(" ", ',', 3),
        "bg_BG cs_CZ es_CR et_EE fi_FI lv_LV mk_MK ru_RU sk_SK sv_FI sv_SE");
    define(new Style("", '.', 3), "ar_SA sr_RS");
    define(new Style("'", '.', 3), "de_CH");
    define(new Style("'", ',', 3), "it_CH rm_CH");
    define(new Style(",", '.', 2), "en_IN ta_IN te_IN");
  }

  private NumberFormatting() {}

  private static void define(Style style, String locales) {
    for (String locale : locales.split("\\s", -1)) {
      STYLES.put(locale, style);
    }
  }

  public static void register(Registry registry) {
    registry.add(
        "format",
        2,
        3,
        args -> {
          List<Expr> list = new ArrayList<>(args.list());
          list.set(0, Arithmetic.operand(args.get(0)));
          return new Arguments(args.name(), list)
              .nullAware(SqlType.varchar(512), true, NumberFormatting::format);
        });
    registry.add(
        "format_bytes",
        1,
        1,
        args -> args.partial(SqlType.varchar(16), in -> inUnits(in.real(0), "%4d bytes", BYTES)));
    registry.add(
        "format_pico_time",
        1,
        1,
        args ->
            args.partial(SqlType.varchar(16), in -> inUnits(in.real(0), "%3d ps", PICOSECONDS)));
  }

  private static Value format(Operands in) {
    if (in.isNull(0) || in.isNull(1)) {
      return Value.NULL;
    }
    Style style = in.size() > 2 ? STYLES.get(in.text(2)) : ENGLISH;
    if (style == null) {
      in.env().warn(Warning.of(FunctionError.UNKNOWN_LOCALE.error(Coercions.quoted(in.value(2)))));
      style = ENGLISH;
    }
    int places = (int) Math.max(0, Math.min(SqlType.MAX_SCALE, in.integer(1)));
    boolean real = in.type(0).kind().family() == TypeKind.Family.REAL;
    BigDecimal number =
        in.decimal(0).setScale(places, real ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP);
    StringBuilder text = new StringBuilder(number.abs().toPlainString().replace('.', style.point));
    for (int at = text.length() - (places > 0 ? places + 1 : 0) - 3;
        at > 0;
        at -= style.laterGroups) {
      text.insert(at, style.separator);
    }
    return Value.of((number.signum() < 0 ? "-" : "") + text);
  }

  private static Value inUnits(double amount, String whenSmall, List<Unit> units) {
    for (int i = units.size() - 1; i >= 0; i--) {
      double scaled = amount / units.get(i).size;
      if (Math.abs(scaled) >= 1) {
        return Value.of(
            String.format(
                Locale.ROOT,
                Math.abs(scaled) < 100_000 ? "%.2f %s" : "%.2e %s",
                scaled,
                units.get(i).name));
      }
    }
    return Value.of(String.format(Locale.ROOT, whenSmall, (long) amount));
  }
}
