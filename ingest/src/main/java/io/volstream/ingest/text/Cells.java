package io.volstream.ingest.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.volstream.model.market.OptionType;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Splits a row of a table into cells, and cleans their text. */
public final class Cells {
    /** The most characters in the name of a product or a contract. */
    public static final int MAX_NAME_LENGTH = 100;

    /** The most products that files may name. Something is held of each while they are read. */
    public static final int MAX_PRODUCTS = 10_000;

    /** The refusal of more. */
    public static final String TOO_MANY_PRODUCTS = "there are over 10,000 products, which is the limit";

    private static final int MAX_SHOWN_LENGTH = 40;

    private Cells() {}

    /**
     * Returns the trimmed cells of one row.
     *
     * @throws IllegalArgumentException if a quotation mark is out of place
     */
    public static List<String> split(String row, char separator) {
        List<String> cells = new ArrayList<>(12);
        if (row.indexOf('"') >= 0) {
            quoted(row, separator).forEach(cell -> cells.add(trim(cell)));
            return cells;
        }
        // Most rows have no quotation marks, and setting up a parser for each would cost more than all the rest.
        int start = 0;
        for (int end = row.indexOf(separator); end >= 0; end = row.indexOf(separator, start)) {
            cells.add(trim(row.substring(start, end)));
            start = end + 1;
        }
        cells.add(trim(row.substring(start)));
        return cells;
    }

    private static List<String> quoted(String row, char separator) {
        try {
            return CsvReader.builder()
                    .fieldSeparator(separator)
                    .trimWhitespacesAroundQuotes(row.contains(" \"") || row.contains("\" "))
                    .allowUnclosedQuote(false)
                    .ofSingleCsvRecord(row)
                    .getFields();
        } catch (CsvParseException e) {
            throw new IllegalArgumentException("a quotation mark is not closed, or text follows it", e);
        }
    }

    /** Returns text without the spaces, control characters and invisible marks at its ends. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || (c >= 0x80 && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
    }

    /**
     * Returns a cell as the name of a product or a contract, with accents in one form.
     *
     * @throws IllegalArgumentException if it is empty, too long, wrongly decoded or has control characters
     */
    public static String name(String column, String text) {
        if (text.isEmpty() || text.length() > MAX_NAME_LENGTH) {
            throw fault(column, text, "is over the limit of " + MAX_NAME_LENGTH + " characters");
        }
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == '\ufffd') {
                throw fault(column, text, "is not UTF-8; save the file as UTF-8, or give --encoding");
            }
            if (Character.isISOControl(text.charAt(i))) {
                throw fault(column, text, "holds a control character");
            }
        }
        return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** Returns text with full-width letters, digits and special spaces in their plain form. */
    public static String plain(String text) {
        return isAscii(text)
                ? text
                : Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
    }

    /** Returns the letters and digits of a word in lower case, so that its spellings compare equal. */
    public static String key(String text) {
        StringBuilder key = new StringBuilder(text.length());
        String plain = plain(text);
        for (int i = 0; i < plain.length(); i++) {
            if (Character.isLetterOrDigit(plain.charAt(i))) {
                key.append(Character.toLowerCase(plain.charAt(i)));
            }
        }
        return key.toString();
    }

    /** Returns whether a word in a column of types names a future. */
    public static boolean isFuture(String text) {
        return switch (key(text)) {
            case "f", "fut", "future", "futures" -> true;
            default -> false;
        };
    }

    /** Returns the type that a word such as C, Put or CE names. */
    public static Optional<OptionType> findType(String text) {
        return switch (key(text)) {
            case "c", "call", "calls", "ce" -> Optional.of(OptionType.CALL);
            case "p", "put", "puts", "pe" -> Optional.of(OptionType.PUT);
            default -> Optional.empty();
        };
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80) {
                return false;
            }
        }
        return true;
    }

    /** Returns the fault of a cell, as in {@code strike 'abc' is not a number} or {@code strike is missing}. */
    public static IllegalArgumentException fault(String column, String text, String problem) {
        return new IllegalArgumentException(
                column + (text.isEmpty() ? " is missing" : " " + show(text) + " " + problem));
    }

    /** Returns the start of some input in quotation marks, fit for a message. */
    public static String show(String text) {
        String start = text.length() > MAX_SHOWN_LENGTH ? text.substring(0, MAX_SHOWN_LENGTH) + "..." : text;
        return "'" + start.replaceAll("\\p{Cc}", "?") + "'";
    }
}
