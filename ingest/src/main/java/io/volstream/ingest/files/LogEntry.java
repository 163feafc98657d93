package io.volstream.ingest.files;

import io.volstream.model.market.MarketEvent;
import java.time.Instant;

/**
 * An event and where it was read.
 *
 * @param event the event
 * @param source the index of its origin: its file, or a part of that
 * @param line its line in that file, from 1
 */
record LogEntry(MarketEvent event, int source, long line) {
    Instant time() {
        return event.time();
    }
}
