package io.volstream.ingest.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What a file is, by its first bytes.
 *
 * @param head those bytes, each as one character
 */
record Signature(String head) {
    /** Enough to reach the mark of a tar archive. */
    static final int LENGTH = 262;

    private static final Pattern ZIP = start("PK(\3\4|\5\6)");

    private static final Pattern PARQUET = start("PAR1\u0015");

    /** A frame, or one to be skipped, such as pzstd puts first. */
    private static final Pattern ZSTD = start("\\(\u00b5/\u00fd|[P-_]\\*M\u0018");

    private static final Pattern LITTLE_UTF_16 = start("\u00ff\u00fe|[^\0]\0[^\0]\0");
    private static final Pattern BIG_UTF_16 = start("\u00fe\u00ff|\0[^\0]\0[^\0]");

    private static final Map<Pattern, String> NOT_TEXT = Map.of(
            ZIP,
            "is a workbook or a zip archive where text is expected; unpack it",
            start("\u00d0\u00cf\u0011\u00e0"),
            "is a workbook in the old .xls format or with a password; save it as .xlsx or CSV",
            start("DBN[\1-\10]"),
            "is in Databento's binary encoding, DBN; ask for CSV with map_symbols, or convert it:"
                    + " dbn FILE --csv --map-symbols",
            PARQUET,
            "is a Parquet file where text is expected; it is read only as a table, and with no gzip or zstd around it",
            start("BZh[1-9]1AY&SY|\u00fd7zXZ\0|\4\"M\u0018|7z\u00bc\u00af|Rar!\u001a"),
            "is packed with bzip2, xz, LZ4, 7-Zip or RAR; unpack it, or use gzip, zstd or zip",
            start("[^\0].{98}\0.{157}ustar"),
            "is a tar archive; unpack it, or use zip",
            start("%PDF-"),
            "is a PDF document; give its table as text or CSV");

    /** Looks at the start of a stream that supports a mark, and leaves it unread. */
    static Signature of(InputStream bytes) throws IOException {
        bytes.mark(LENGTH);
        byte[] head = new byte[LENGTH];
        int length = bytes.readNBytes(head, 0, Integer.BYTES);
        // Asking for more than has come could meet damage, and lose the text before it.
        length += bytes.readNBytes(head, length, Math.min(bytes.available(), LENGTH - length));
        bytes.reset();
        return new Signature(new String(head, 0, length, StandardCharsets.ISO_8859_1));
    }

    boolean isZip() {
        return has(ZIP);
    }

    boolean isParquet() {
        return has(PARQUET);
    }

    boolean isGzip() {
        return head.startsWith("\u001f\u008b");
    }

    boolean isZstd() {
        return has(ZSTD);
    }

    /** Returns what the file is and what to do with it, if it is of a known kind that is no text. */
    Optional<String> findWhyNotText() {
        return NOT_TEXT.entrySet().stream()
                .filter(kind -> has(kind.getKey()))
                .map(Map.Entry::getValue)
                .sorted()
                .findFirst();
    }

    /** Returns the encoding that the text shows, or else another. */
    Charset encoding(Charset unmarked) {
        if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
            return Charset.forName("UTF-32");
        }
        if (has(LITTLE_UTF_16)) {
            return StandardCharsets.UTF_16LE;
        }
        if (has(BIG_UTF_16)) {
            return StandardCharsets.UTF_16BE;
        }
        return head.startsWith("\u00ef\u00bb\u00bf") ? StandardCharsets.UTF_8 : unmarked;
    }

    private boolean has(Pattern start) {
        return start.matcher(head).lookingAt();
    }

    private static Pattern start(String regex) {
        return Pattern.compile(regex, Pattern.DOTALL);
    }
}
