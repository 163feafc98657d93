package io.volstream.ingest.trades;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Columns;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Names;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Parts;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.text.Survey;
import io.volstream.ingest.text.Table;
import io.volstream.ingest.text.TableField;
import io.volstream.ingest.text.TextFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The prices at which futures have been fixed, by day. */
public final class PastPrices {
    /** Knows no price. */
    public static final PastPrices NONE = new PastPrices("", Map.of());

    private final String file;
    private final Map<Key, Double> prices;

    private PastPrices(String file, Map<Key, Double> prices) {
        this.file = file;
        this.prices = prices;
    }

    /**
     * Reads tables with a date and a price, and perhaps a product and a contract; a row without a contract is the front
     * future's.
     *
     * @throws InputException naming the first row at fault
     */
    public static PastPrices read(Path path, Charset encoding, Spelling spelling, Remarks remarks) {
        PastPrices past = new PastPrices(path.toString(), new HashMap<>());
        Parts.read(path, encoding, remarks, file -> past.add(file, spelling, remarks));
        return past;
    }

    /** Reads one such table, in the spelling that it shows. */
    static PastPrices read(TextFile file, Remarks remarks) {
        PastPrices past = new PastPrices(file.name(), new HashMap<>());
        past.add(file, Spelling.UNSTATED, remarks);
        return past;
    }

    private void add(TextFile part, Spelling spelling, Remarks remarks) {
        // The prices in a table with strikes are options'.
        Table table = Table.find(
                        part,
                        header -> Column.DATE.findIn(header) >= 0
                                && Column.PRICE.findIn(header) >= 0
                                && TradeColumn.STRIKE.findIn(header) < 0)
                .orElseThrow(() ->
                        InputException.unknownLayout(part.name(), "has no header with the columns date and price"));
        Columns<Column> columns = new Columns<>(table, Column.class);
        columns.nameUnread(remarks);
        Survey survey = Survey.of(table, (row, seen) -> {
            seen.date(columns.cell(row, Column.DATE));
            seen.number(columns.cell(row, Column.PRICE));
        });
        Notation notation = survey.conclude(spelling, remarks);
        table.forEachRow(Remarks.strict(), row -> {
            row.requireWidth(1, survey.width());
            Key key = new Key(
                    notation.stamp("date", columns.cell(row, Column.DATE)).date(),
                    Cells.key(columns.cell(row, Column.PRODUCT)),
                    Cells.plain(columns.cell(row, Column.CONTRACT)));
            // A series may list holidays with no price. A trade that needs such a day is refused.
            double price = notation.numbers().optional("price", columns.cell(row, Column.PRICE));
            Double earlier = Double.isNaN(price) ? null : prices.put(key, price);
            if (earlier != null && earlier != price) {
                throw new IllegalArgumentException(key.day + " already has the price " + earlier);
            }
        });
    }

    /** Refuses prices of no product and no contract where they would serve as the front futures of several products. */
    void requireProducts(Set<String> averaged) {
        if (averaged.size() > 1
                && prices.keySet().stream().anyMatch(key -> key.product.isEmpty() && key.contract.isEmpty())) {
            throw new InputException(
                    file, "does not say which of " + averaged + " its prices are of; add a product column");
        }
    }

    /** Returns one product's prices. */
    Series of(String product) {
        return (day, contract) -> prices.getOrDefault(
                new Key(day, Cells.key(product), Cells.plain(contract)),
                prices.getOrDefault(new Key(day, "", Cells.plain(contract)), Double.NaN));
    }

    interface Series {
        /** Returns the price of a contract, or of the front future if its name is empty; NaN if it is not known. */
        double on(LocalDate day, String contract);
    }

    private record Key(LocalDate day, String product, String contract) {}

    private enum Column implements TableField {
        DATE("date fixingdate day observationdate settlementdate settledate " + Names.TIME),
        PRICE("fixing fixingprice " + Names.PRICE + " value"),
        PRODUCT(Names.PRODUCT),
        CONTRACT(Names.CONTRACT);

        private final String names;

        Column(String names) {
            this.names = names;
        }

        @Override
        public List<String> keys() {
            return TableField.keys(names);
        }
    }
}
