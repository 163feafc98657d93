package io.volstream.schemas.avro;

import io.volstream.model.market.MarketEvent;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * MarketEvent.avsc: one event, or a chain of a product's futures and options at one time. It is one flat record, since many clients cannot
 * choose between the records of a union. To a reader whose schema has no chains, spreads or decisions, one is of the type UNKNOWN.
 */
final class MarketEventFormat implements Format<List<MarketEvent>> {
    private static final Revisions REVISIONS = Revisions.load("MarketEvent");

    @Override
    public Revisions revisions() {
        return REVISIONS;
    }

    /** The service stores records and may send them again, and compression lets any size past a topic's limit, which is 1 MiB by Kafka's default. */
    @Override
    public int largest() {
        return 1_000_000;
    }

    @Override
    public void write(List<MarketEvent> events, Output out) throws IOException {
        MarketEvent first = events.get(0);
        boolean chain = events.size() > 1;
        if (chain && !events.stream().allMatch(event -> AvroSerde.shareChain(first, event))) {
            throw new IllegalArgumentException("a chain holds futures and options of one product and one time");
        }
        out.avro.writeString(first.product());
        out.time(first.time());
        EventFields own = chain ? new EventFields(EventFields.Type.CHAIN) : EventFields.of(first);
        own.write(out, false);
        if (out.present(chain)) {
            out.items(events, (event, to) -> EventFields.of(event).write(to, true));
        }
        own.writeRest(out);
    }

    @Override
    public List<MarketEvent> read(Input in) throws IOException {
        String product = in.string();
        Instant time = in.time();
        EventFields own = EventFields.read(in, false);
        List<EventFields> quotes =
                in.since(2) && in.present() ? in.items(quote -> EventFields.read(quote, true)) : List.of();
        if (in.since(3)) {
            own.readRest(in);
        }
        if (product.isEmpty() || product.length() > 200) {
            throw new IllegalArgumentException("the product's name must have 1 to 200 characters");
        }
        if (quotes.isEmpty()) {
            return List.of(own.toEvent(product, time));
        }
        if (own.type != EventFields.Type.CHAIN) {
            throw new IllegalArgumentException("it has quotes, so its type must be CHAIN");
        }
        List<MarketEvent> events = new ArrayList<>(quotes.size());
        for (EventFields quote : quotes) {
            try {
                quote.completeFrom(own);
                events.add(quote.toEvent(product, time));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "quote " + (events.size() + 1) + " of the chain: " + e.getMessage(), e);
            }
        }
        return events;
    }

    /** The same schema, for those who take events one at a time. */
    static final class Single implements Format<MarketEvent> {
        private final MarketEventFormat any = new MarketEventFormat();

        @Override
        public Revisions revisions() {
            return REVISIONS;
        }

        @Override
        public int largest() {
            return any.largest();
        }

        @Override
        public void write(MarketEvent event, Output out) throws IOException {
            any.write(List.of(event), out);
        }

        @Override
        public MarketEvent read(Input in) throws IOException {
            List<MarketEvent> events = any.read(in);
            if (events.size() > 1) {
                throw new IllegalArgumentException("it is a chain of " + events.size() + " events");
            }
            return events.get(0);
        }
    }
}
