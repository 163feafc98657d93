package io.volstream.publisher.http;

import io.volstream.model.family.Family;
import io.volstream.risk.Portfolio;
import io.volstream.risk.Scenario;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Reads the text of the files that {@code risk} takes. One that cannot be read at all is an {@link IllegalArgumentException}. */
public interface BookReader {
    /**
     * Reads trades on some families. The fixings may be empty.
     *
     * @param read hears of each position or bad row with the count of its fixings, and may end the reading by throwing
     */
    Portfolio portfolio(String trades, String fixings, List<Family> families, Consumer<String> notes, IntConsumer read);

    /** Reads scenarios. */
    List<Scenario> scenarios(String text);
}
