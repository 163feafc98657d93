package io.volstream.publisher.series;

import io.volstream.model.pricing.futures.Underlyings;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A constant time to expiry.
 *
 * @param label as the user wrote it, such as 30d
 * @param years its length in years of 365 days
 */
public record Tenor(String label, double years) {
    /** What a series has unless the user chooses. */
    public static final String USUAL = "30d,90d,180d,1y";

    private static final int MOST = 50;
    private static final Pattern FORM = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,9})?) ?([hHdDwWMyY])");

    /** Reads tenors that are separated by commas, or throws {@link IllegalArgumentException}. */
    public static List<Tenor> listOf(String text) {
        String[] labels = text.split(",", -1);
        if (labels.length > MOST) {
            throw new IllegalArgumentException("a series may have at most " + MOST + " tenors");
        }
        return Stream.of(labels).map(String::strip).distinct().map(Tenor::of).toList();
    }

    /** A small m is refused: it means minutes in every other option, and months to a trader. */
    private static Tenor of(String label) {
        Matcher parts = FORM.matcher(label);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "'" + label + "' is not a tenor; write a number and h, d, w, M (months) or y, as in 30d or 3M");
        }
        double perYear = switch (parts.group(2).toLowerCase(Locale.ROOT)) {
            case "h" -> 365 * 24;
            case "d" -> 365;
            case "w" -> 365 / 7.0;
            case "m" -> 12;
            default -> 1;
        };
        double years = Double.parseDouble(parts.group(1)) / perYear;
        if (!(years > 0 && years <= Underlyings.MAX_TAU)) {
            throw new IllegalArgumentException("the tenor " + label + " must be above 0 and at most 200 years");
        }
        return new Tenor(label, years);
    }
}
