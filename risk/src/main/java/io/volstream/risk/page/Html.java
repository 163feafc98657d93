package io.volstream.risk.page;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Spells text and numbers for the page. */
final class Html {
    private Html() {}

    /** Returns text that stays text, in an element or a quoted attribute. */
    static String text(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** Returns a number with as many decimals as give the largest of its kind four digits. */
    static String number(double value, double largest) {
        if (!Double.isFinite(value)) {
            return "none";
        }
        int decimals = largest > 0 ? (int) Math.max(0, Math.min(8, 3 - Math.floor(Math.log10(largest)))) : 0;
        String digits = String.format(Locale.ROOT, "%,." + decimals + "f", Math.abs(value));
        return value < 0 && !digits.matches("[0.,]*") ? "\u2212" + digits : digits;
    }

    static String number(double value) {
        return number(value, Math.abs(value));
    }

    /** Returns a mark on an axis, such as 2.5M. */
    static String tick(double value) {
        double size = Math.abs(value);
        double unit = size >= 1e9 ? 1e9 : size >= 1e6 ? 1e6 : size >= 1e3 ? 1e3 : 1;
        return (value < 0 ? "\u2212" : "")
                + new BigDecimal(size / unit, new MathContext(4))
                        .stripTrailingZeros()
                        .toPlainString()
                + (unit == 1e9 ? "bn" : unit == 1e6 ? "M" : unit == 1e3 ? "k" : "");
    }

    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
