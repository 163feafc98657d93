package io.volstream.ingest.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a workbook's number stands for. Its text is its value and not what it shows: all digits, or a date in ISO form. */
enum CellFormat {
    NUMBER,
    PERCENT,
    DATE;

    /** A spreadsheet keeps 15 digits; more are the noise of binary fractions. */
    private static final MathContext DIGITS = new MathContext(15);

    /** Excel's limit on a format, and more than any number needs. Reading either takes the square of its length. */
    private static final int LONGEST = 255;

    /** The day numbers of 1900 to 2199. */
    private static final int LAST_DAY = 109_574;

    private static final long MILLIS_A_DAY = 86_400_000;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
    private static final Pattern DATE_CODES = Pattern.compile("(?i).*[dyhs].*|m+");
    private static final Pattern ISO =
            Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)?T?(?:(\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)\\d*)?(Z?)");

    /** Returns the format of a code such as {@code dd/mm/yy}. */
    static CellFormat ofCode(String code) {
        String bare = LITERALS.matcher(code.substring(0, Math.min(code.length(), LONGEST)))
                .replaceAll("");
        return DATE_CODES.matcher(bare).matches() ? DATE : bare.contains("%") ? PERCENT : NUMBER;
    }

    /** Returns a format that has a number and no code. Those from 27 to 36, and from 50, are of Asian calendars. */
    static CellFormat builtIn(int id) {
        if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58)) {
            return DATE;
        }
        return id == 9 || id == 10 ? PERCENT : NUMBER;
    }

    /** Returns the text of a stored number, given the date of day 0. What is no number stays as it is. */
    String text(String stored, LocalDate dayZero) {
        BigDecimal number;
        try {
            if (stored.isEmpty() || stored.length() > LONGEST) {
                return stored;
            }
            number = new BigDecimal(stored, DIGITS);
        } catch (NumberFormatException | ArithmeticException e) {
            return stored;
        }
        if (Math.abs((long) number.scale()) > 30) {
            return number.toString();
        }
        double days = number.doubleValue();
        if (this == DATE && days >= 0 && days < LAST_DAY) {
            // A day's fraction is kept to about a microsecond.
            return text(dayZero.atStartOfDay().plus(Math.round(days * MILLIS_A_DAY), ChronoUnit.MILLIS), days < 1, "");
        }
        BigDecimal shown = (this == PERCENT ? number.movePointRight(2) : number).stripTrailingZeros();
        // Three decimals could be taken for thousands, where text in other cells has decimal commas.
        return (shown.scale() == 3 ? shown.setScale(4, RoundingMode.UNNECESSARY) : shown).toPlainString()
                + (this == PERCENT ? "%" : "");
    }

    /** Returns the text of a date that is stored in ISO form, as it would be had it been stored as a number. */
    static String ofIsoDate(String stored) {
        Matcher parts = ISO.matcher(stored);
        if (!parts.matches() || parts.group(2) == null) {
            return stored;
        }
        try {
            LocalDate day = parts.group(1) == null ? LocalDate.MIN : LocalDate.parse(parts.group(1));
            LocalDateTime time = day.atTime(LocalTime.parse(parts.group(2)));
            // A time of day alone may be written on day 0.
            return text(time.plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS), day.getYear() <= 1904, parts.group(3));
        } catch (DateTimeException e) {
            return stored;
        }
    }

    private static String text(LocalDateTime time, boolean timeAlone, String zone) {
        if (timeAlone) {
            return time.toLocalTime() + zone;
        }
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time + zone;
    }
}
