package io.volstream.ingest.text;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads numbers in one spelling.
 *
 * @param mark the decimal mark
 * @param grouped whether the other mark, a space or an apostrophe may separate thousands
 */
public record Numbers(DecimalMark mark, boolean grouped) {
    /** A decimal point and no separators, as programs write numbers. */
    public static final Numbers PLAIN = new Numbers(DecimalMark.POINT, false);

    private static final Set<String> PLACEHOLDERS =
            Set.of("nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "---", "----", "\u2013", "\u2014");
    /** Feeds write the largest double or float for none, and a spreadsheet may round it up to one that overflows. */
    private static final Pattern LARGEST = Pattern.compile(
            "[-+]?(?:1[.,](?:797\\d*|80?)[eE]\\+?308$|3[.,]40\\d*[eE]\\+?0?38$|17976931348623\\d{295}|3402823\\d{32}(?!\\d))");

    private static final Pattern CURRENCY =
            Pattern.compile("(?i)^([-+]?)(?:[$€£¥]|USD|EUR|GBP) ?| ?(?:[$€£¥]|USD|EUR|GBP)$");
    private static final Pattern NEGATIVE = Pattern.compile("\\(([^()]+)\\)|(.*\\d) ?-");
    private static final Pattern COUNT = Pattern.compile("\\d+([.,]0+)?");
    private static final Pattern GROUPS = Pattern.compile("[-+]?[1-9]\\d{0,2}([., '\u2019])\\d{3}(\\1\\d{3}){0,5}");

    /**
     * Returns a finite number.
     *
     * @throws IllegalArgumentException naming the column, if the text is anything else
     */
    public double required(String column, String text) {
        double value = optional(column, text);
        if (Double.isNaN(value)) {
            throw Cells.fault(column, text, "is not a number");
        }
        return value;
    }

    /**
     * Returns a finite number, or NaN for an empty cell or a placeholder such as N/A or the largest double.
     *
     * @throws IllegalArgumentException naming the column, if the text is anything else
     */
    public double optional(String column, String text) {
        double value = parse(text);
        if (Double.isNaN(value)) {
            if (isAbsent(text)) {
                return Double.NaN;
            }
            value = parse(ungrouped(bare(text)));
        }
        if (Math.abs(value) > 1e38 && LARGEST.matcher(text).lookingAt()) {
            return Double.NaN;
        }
        if (Double.isFinite(value)) {
            return value;
        }
        boolean otherMark = !Double.isNaN(new Numbers(mark.other(), false).parse(text));
        throw Cells.fault(
                column,
                text,
                Double.isInfinite(value)
                        ? "is too large"
                        : "is not a number" + (otherMark ? " where the decimal mark is '" + mark.symbol() + "'" : ""));
    }

    /**
     * Returns a number such as 0.35 or 35% as a fraction, or NaN for an empty cell or a placeholder.
     *
     * @param percent whether a number without a sign of its own is in percent too
     */
    public double fraction(String column, String text, boolean percent) {
        String plain = Cells.plain(text);
        boolean signed = plain.endsWith("%");
        double value =
                signed ? required(column, Cells.trim(plain.substring(0, plain.length() - 1))) : optional(column, text);
        return (signed || percent) && !Double.isNaN(value)
                ? BigDecimal.valueOf(value).movePointLeft(2).doubleValue()
                : value;
    }

    /** Returns a number's text without its currency, and with a minus sign first where accountants write (5) or 5-. */
    static String bare(String text) {
        String bare = CURRENCY.matcher(Cells.plain(text).replace('\u2013', '-')).replaceFirst("$1");
        Matcher negative = NEGATIVE.matcher(bare);
        return negative.matches()
                ? "-"
                        + CURRENCY.matcher(Objects.requireNonNullElse(negative.group(1), negative.group(2))
                                        .strip())
                                .replaceFirst("$1")
                : bare;
    }

    /** Returns whether a cell is empty, or a placeholder such as N/A. */
    public static boolean isAbsent(String text) {
        return text.isEmpty()
                || (!Character.isDigit(text.charAt(0)) && PLACEHOLDERS.contains(text.toLowerCase(Locale.ROOT)));
    }

    /** Returns whether a cell is a whole number, as a count of lots is. */
    public static boolean isCount(String text) {
        return COUNT.matcher(text).matches() || isGroups(text);
    }

    /** Returns whether text is a whole number with its thousands separated, as 1,234 may be. */
    static boolean isGroups(String text) {
        return GROUPS.matcher(text).matches();
    }

    private String ungrouped(String text) {
        int fraction = text.indexOf(mark.symbol());
        String whole = fraction < 0 ? text : text.substring(0, fraction);
        return grouped && isGroups(whole) ? whole.replaceAll("[^-\\d]", "") + text.substring(whole.length()) : text;
    }

    /** Returns NaN for all but digits, a sign, the mark and an exponent; Java alone would take 1d, 0x1p3 and more. */
    private double parse(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c < '0' || c > '9') && c != mark.symbol() && c != '-' && c != '+' && c != 'e' && c != 'E') {
                return Double.NaN;
            }
        }
        try {
            return text.isEmpty() ? Double.NaN : Double.parseDouble(text.replace(mark.symbol(), '.'));
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
