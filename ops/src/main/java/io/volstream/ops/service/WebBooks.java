package io.volstream.ops.service;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.text.TextFile;
import io.volstream.ingest.trades.BookFamilies;
import io.volstream.ingest.trades.PortfolioFile;
import io.volstream.ingest.trades.ScenarioFile;
import io.volstream.model.family.Family;
import io.volstream.publisher.http.BookReader;
import io.volstream.risk.Portfolio;
import io.volstream.risk.Scenario;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Gives the web server the command's own readers, so that a file means the same to both. */
public final class WebBooks implements BookReader {
    private final Catalogue catalogue;

    /** Takes the service's catalogue. */
    public WebBooks(Catalogue catalogue) {
        this.catalogue = catalogue;
    }

    @Override
    public Portfolio portfolio(
            String trades, String fixings, List<Family> families, Consumer<String> notes, IntConsumer read) {
        try {
            return PortfolioFile.parse(trades, fixings, new BookFamilies(families, catalogue), notes, read);
        } catch (InputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    @Override
    public List<Scenario> scenarios(String text) {
        try (TextFile file = TextFile.of("scenarios", text)) {
            return ScenarioFile.read(file, Spelling.UNSTATED, Remarks.strict());
        } catch (InputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
