package io.volstream.publisher.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Pattern;

/** Spells the cells of results: numbers to ten digits, and text that a spreadsheet will not run. */
public final class CsvCells {
    private static final MathContext DIGITS = new MathContext(10);
    /** Where a formula would start, also in a spreadsheet that splits at semicolons. */
    private static final Pattern FORMULA = Pattern.compile("(?:^|(?<=;))(?=[\\s\"]*[-=+@\uff0d\uff1d\uff0b\uff20])");

    private CsvCells() {}

    /** Returns a cell's text, which is empty for a number that is not finite. */
    public static String text(Object value) {
        if (value instanceof Double number) {
            if (!Double.isFinite(number)) {
                return "";
            }
            BigDecimal rounded = new BigDecimal(number, DIGITS).stripTrailingZeros();
            return rounded.scale() < 0 ? rounded.toPlainString() : rounded.toString();
        }
        return FORMULA.matcher(value.toString().replaceAll("[\\p{Cc}\\p{Cf}]+", " "))
                .replaceAll("'");
    }

    /** Returns a cell's text, in quotation marks if it needs them. */
    public static String quoted(Object value) {
        String text = text(value);
        return text.contains(",") || text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
