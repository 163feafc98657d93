package io.volstream.ingest.files;

import io.volstream.ingest.book.Book;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Remarks;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.PriceSurface;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a log through a book for each product, and gives the price surfaces in time order. They are the ones that the
 * service cuts from the same events: a surface is closed here as soon as the log has left its interval, which is when
 * nothing more can be added to it.
 */
final class SurfaceCutter implements EventLog.Visitor {

    /** Bounds the memory of surfaces that wait their turn behind a product with a far longer interval. */
    private static final int MOST_HELD = 1000;

    private final Function<String, Book> opener;
    private final Remarks remarks;
    private final Consumer<PriceSurface> consumer;
    private final Map<String, ProductBook> books = new LinkedHashMap<>();
    private final Set<ProductBook> touched = new LinkedHashSet<>();
    private final List<PriceSurface> closed = new ArrayList<>();
    private long nextClose = Long.MAX_VALUE;

    SurfaceCutter(Function<String, Book> opener, Remarks remarks, Consumer<PriceSurface> consumer) {
        this.opener = opener;
        this.remarks = remarks;
        this.consumer = consumer;
    }

    @Override
    public void visit(MarketEvent event, String file, long line) {
        long time = event.time().toEpochMilli();
        if (time >= nextClose) {
            touched.stream().filter(product -> product.closesAt <= time).forEach(ProductBook::closeIfComplete);
            touched.removeIf(product -> product.closesAt <= time);
            nextClose = touched.stream()
                    .mapToLong(product -> product.closesAt)
                    .min()
                    .orElse(Long.MAX_VALUE);
            release(touched.stream().mapToLong(product -> product.heardAt).min().orElse(Long.MAX_VALUE));
        }
        ProductBook product = books.computeIfAbsent(event.product(), ProductBook::new);
        touched.add(product);
        product.accept(event, new Place(file, line));
        nextClose = Math.min(nextClose, product.closesAt);
    }

    /** Closes what is open at the end of the log. */
    void finish() {
        books.values().forEach(ProductBook::finish);
        release(Long.MAX_VALUE);
    }

    /** Gives out the closed surfaces up to a time, before which none that is still open can be dated. */
    private void release(long until) {
        closed.sort(Comparator.comparing(PriceSurface::asOf));
        while (!closed.isEmpty() && (closed.get(0).asOf().toEpochMilli() <= until || closed.size() > MOST_HELD)) {
            consumer.accept(closed.remove(0));
        }
    }

    private record Place(String file, long line) {}

    /** One product's book, with the places of the events that it may still reject. */
    private final class ProductBook implements Book.Listener {
        private final Book book;
        private @Nullable MarketEvent latest;
        private Place latestPlace = new Place("", 0);
        private Place waitingPlace = latestPlace;
        private boolean toldOfFront;
        private long heardAt;
        private long closesAt;

        ProductBook(String product) {
            book = opener.apply(product);
        }

        void accept(MarketEvent event, Place place) {
            latest = event;
            heardAt = event.time().toEpochMilli();
            closesAt = endOfInterval(event);
            latestPlace = place;
            book.accept(event, this);
            if (book.findWaiting().filter(event::equals).isPresent()) {
                waitingPlace = place;
            }
        }

        /** Closes the open surface, unless an event of its interval still waits to be borne out. */
        void closeIfComplete() {
            book.findHeartbeat()
                    .filter(beat -> book.findWaiting()
                            .filter(waiting -> waiting.time().isAfter(beat.time())
                                    && endOfInterval(waiting) == endOfInterval(beat))
                            .isEmpty())
                    .ifPresent(beat -> book.accept(beat, this));
        }

        private long endOfInterval(MarketEvent event) {
            long interval = Math.max(1, book.settings().interval().toMillis());
            return (Math.floorDiv(event.time().toEpochMilli(), interval) + 1) * interval;
        }

        void finish() {
            book.close(this);
            book.findWaiting()
                    .ifPresent(alone -> remarks.badRow(
                            waitingPlace.file(),
                            waitingPlace.line(),
                            "dated " + alone.time() + ", and no other row of " + alone.product()
                                    + " is near that time"));
        }

        @Override
        public void surface(PriceSurface surface) {
            if (surface.chains().size() > PriceSurface.MAX_CHAINS) {
                throw new InputException(
                        latestPlace.file(),
                        surface.product() + " has " + surface.chains().size() + " expiries at " + surface.asOf()
                                + ", over the limit of " + PriceSurface.MAX_CHAINS
                                + "; --max-expiry leaves out the later ones");
            }
            if (!toldOfFront
                    && !surface.futures().isEmpty()
                    && !surface.chains().isEmpty()
                    && !surface.chains().get(0).quotes().isEmpty()
                    && Double.isNaN(surface.chains().get(0).future())) {
                toldOfFront = true;
                remarks.note(
                        latestPlace.file(),
                        "at " + surface.asOf() + " the front future "
                                + surface.chains().get(0).contract() + " has no price, though "
                                + surface.futures().get(0).contract() + " has");
            }
            closed.add(surface);
        }

        @Override
        public void rejected(MarketEvent event, String reason) {
            Place place = event.equals(latest) ? latestPlace : waitingPlace;
            // A live book must go on, but a file's surface is not to be fitted to whichever quotes came first.
            if (reason.startsWith("the book is full")) {
                throw new InputException(
                        place.file(), place.line(), event.product() + " is over a limit, and " + reason);
            }
            remarks.badRow(place.file(), place.line(), reason);
        }
    }
}
