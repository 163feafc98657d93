package io.volstream.ingest.trades;

import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Parts;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.text.TextFile;
import io.volstream.model.pricing.Position;
import io.volstream.risk.Portfolio;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads tables of trades, with their past fixings, as a portfolio. A row that is unsound is kept as an unread trade. */
public final class PortfolioFile {
    private final Map<String, List<Position>> positions = new HashMap<>();
    private final List<String> unread = new ArrayList<>();
    private final BookFamilies families;
    private final Spelling spelling;
    private final Remarks remarks;
    private final IntConsumer read;

    private PortfolioFile(BookFamilies families, Spelling spelling, Consumer<String> notes, IntConsumer read) {
        this.read = read;
        this.families = families;
        this.spelling = spelling;
        remarks = new Remarks() {
            @Override
            public void badRow(String file, long line, String cause) {
                read.accept(0);
                unread.add(file + ":" + line + ": " + cause + "; row left out");
            }

            @Override
            public void note(String file, String text) {
                notes.accept(file + ": " + text);
            }
        };
    }

    /**
     * Reads a file, a workbook or an archive.
     *
     * @throws InputException if either cannot be read at all
     */
    public static Portfolio read(
            Path trades,
            @Nullable Path fixings,
            Charset encoding,
            Spelling spelling,
            BookFamilies families,
            Consumer<String> notes) {
        PortfolioFile book = new PortfolioFile(families, spelling, notes, count -> {});
        PastPrices past =
                fixings == null ? PastPrices.NONE : PastPrices.read(fixings, encoding, spelling, book.remarks);
        List<String> tables = new ArrayList<>();
        Parts.read(trades, encoding, book.remarks, file -> {
            book.add(file, past);
            tables.add(file.name());
        });
        if (tables.size() > 1) {
            book.remarks.note(trades.toString(), "the book is made of " + String.join(", ", tables));
        }
        return new Portfolio(book.positions, book.unread);
    }

    /**
     * Reads the text of such files. That of the fixings may be empty.
     *
     * @param read hears of each position or bad row with the count of its fixings, and may end the reading by throwing
     */
    public static Portfolio parse(
            String trades, String fixings, BookFamilies families, Consumer<String> notes, IntConsumer read) {
        PortfolioFile book = new PortfolioFile(families, Spelling.UNSTATED, notes, read);
        try (TextFile tradesFile = TextFile.of("trades", trades);
                TextFile fixingsFile = TextFile.of("fixings", fixings)) {
            book.add(tradesFile, fixings.isBlank() ? PastPrices.NONE : PastPrices.read(fixingsFile, book.remarks));
        }
        return new Portfolio(book.positions, book.unread);
    }

    private void add(TextFile file, PastPrices past) {
        TradeFile.read(file, spelling, families, past, remarks, (family, position) -> {
            read.accept(position.instrument().fixings().size());
            positions
                    .computeIfAbsent(family.product(), product -> new ArrayList<>())
                    .add(position);
        });
    }
}
