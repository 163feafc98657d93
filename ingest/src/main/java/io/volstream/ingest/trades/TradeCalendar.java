package io.volstream.ingest.trades;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.catalogue.Product;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Stamp;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Trade;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says when a product settles and which of a family's futures a trade then reads. */
public final class TradeCalendar {
    private static final int MONTHS_SEARCHED = 24;

    private final Level level;
    private final @Nullable Curve curve;
    private final @Nullable Product product;
    /** Every fixing of a book asks for its month's future. */
    private final Map<YearMonth, Optional<String>> listed = new ConcurrentHashMap<>();

    private TradeCalendar(Family family, @Nullable Product product) {
        level = family.currentLevel();
        curve = family.curve();
        this.product = product;
    }

    /** Returns the calendar of a family's product. One that the catalogue lacks settles on every weekday. */
    public static TradeCalendar of(Family family, Catalogue catalogue) {
        return new TradeCalendar(family, catalogue.findProduct(family).orElse(null));
    }

    Instant now() {
        return level.asOf();
    }

    boolean isAmerican() {
        return product != null && product.style() == ExerciseStyle.AMERICAN;
    }

    Instant instant(String column, String cell, String contract, Notation notation) {
        Stamp stamp = notation.day(column, cell);
        if (product != null) {
            product.doubtMidnight(column, stamp, notation.doubts());
        }
        return instant(stamp, contract, notation);
    }

    Instant instant(Stamp stamp, String contract, Notation notation) {
        return stamp.time() == null ? closeOn(stamp.date(), contract) : notation.instant(stamp);
    }

    /** Returns the time of a calibrated expiry on that day, or else the product's usual time, or else the family's. */
    public Instant closeOn(LocalDate day, String contract) {
        Instant usual = product != null
                ? product.closeOn(day)
                : level.asOf().atZone(ZoneOffset.UTC).with(day).toInstant();
        return level.expiries().stream()
                .filter(expiry -> dayOf(expiry.expiry()).equals(dayOf(usual)))
                .min(Comparator.comparing(expiry -> !expiry.contract().equals(contract)))
                .map(Expiry::expiry)
                .orElse(usual);
    }

    public boolean isBusinessDay(LocalDate day) {
        return product != null
                ? product.businessDayBefore(day.plusDays(1)).equals(day)
                : day.getDayOfWeek() != DayOfWeek.SATURDAY && day.getDayOfWeek() != DayOfWeek.SUNDAY;
    }

    /**
     * Returns the future that is the front one up to its last trading day. An empty name leaves the choice to the
     * pricer, where the catalogue has no rule or none of the family's contracts can be told to be one of its months.
     */
    public String front(LocalDate day) {
        YearMonth month = product == null ? null : firstMonth(product, day, product::findLastTrade, true);
        if (product == null || month == null) {
            return "";
        }
        Optional<String> listed = findListed(product, month);
        if (listed.isPresent()) {
            return listed.get();
        }
        boolean optionsOver = product.findOptionExpiry(month)
                .map(last -> !last.isAfter(dayOf(now())))
                .orElse(false);
        if (optionsOver && month.equals(firstMonth(product, dayOf(now()), product::findLastTrade, true))) {
            return spotHasNoOptions() && curve == null ? Fixing.SPOT : product.contract(month);
        }
        return missing(product, month);
    }

    /** Returns a trade as {@link #complete(Instrument)} completes its terms. */
    public Trade complete(Trade trade) {
        return trade.withContract(complete(trade.instrument()).contract());
    }

    /**
     * Returns an instrument with the future that the catalogue names for an option that names none.
     *
     * @throws IllegalArgumentException if the catalogue shows that one of its futures ends before it is read, or that
     *     its strike is in dollars for cents or the other way
     */
    public Instrument complete(Instrument instrument) {
        if (product == null) {
            return instrument;
        }
        if (product.hasTwoUnits()) {
            findUnitDoubt(instrument).ifPresent(doubt -> {
                throw new IllegalArgumentException(doubt + "; write it in the family's unit");
            });
        }
        if (instrument instanceof Instrument.Asian || instrument instanceof Instrument.Swap) {
            instrument.fixings().stream()
                    .filter(fixing -> !fixing.fixed())
                    .forEach(fixing -> requireTrading(
                            fixing.contract().isEmpty() ? instrument.contract() : fixing.contract(), fixing.time()));
            return instrument;
        }
        if (!(instrument instanceof Instrument.Expiring option)) {
            return instrument;
        }
        LocalDate day = dayOf(option.expiry());
        if (option.contract().isEmpty()
                && level.expiries().stream().noneMatch(e -> dayOf(e.expiry()).equals(day))) {
            YearMonth month = firstMonth(product, day, product::findOptionExpiry, false);
            if (month != null) {
                YearMonth future = product.underlying(month);
                return option.withContract(findListed(product, future).orElse(missing(product, future)));
            }
        }
        requireTrading(option.contract(), option.expiry());
        if (option instanceof Instrument.Spread spread) {
            requireTrading(spread.contract2(), option.expiry());
        }
        return option;
    }

    Optional<String> findUnitDoubt(Instrument instrument) {
        return PriceUnit.findDoubt(instrument, level);
    }

    Optional<Product> findProduct() {
        return Optional.ofNullable(product);
    }

    /** Returns the name of a month's future: the family's if it has it, and otherwise the catalogue's. */
    String contract(Product known, YearMonth month) {
        return findListed(known, month).orElse(known.contract(month));
    }

    /** The pricer knows the last trading days that the family has, and listed options show a future to be alive. */
    private void requireTrading(String contract, Instant time) {
        if (product == null
                || futures().anyMatch(future -> future.contract().equals(contract) && future.lastTrade() != null)
                || level.expiries().stream()
                        .anyMatch(expiry -> expiry.contract().equals(contract)
                                && !expiry.expiry().isBefore(time))) {
            return;
        }
        Optional<LocalDate> last = product.findMonth(contract, dayOf(now())).flatMap(product::findLastTrade);
        if (last.isPresent() && last.get().isBefore(dayOf(time))) {
            throw new IllegalArgumentException(contract + " stops trading on " + last.get() + ", before " + time);
        }
    }

    private boolean spotHasNoOptions() {
        Expiry first = level.expiries().get(0);
        return level.spot() != first.future() && level.spot() != first.observedFuture();
    }

    /** The pricer names a missing contract, which is better than pricing another in its place. */
    private String missing(Product known, YearMonth month) {
        return level.expiries().stream()
                        .anyMatch(expiry -> findMonth(known, expiry.contract()).isPresent())
                ? known.contract(month)
                : "";
    }

    /** Finds a month's future by its name, or if that tells nothing, by the day on which it or its options end. */
    private Optional<String> findListed(Product known, YearMonth month) {
        return listed.computeIfAbsent(month, key -> search(known, key));
    }

    private Optional<String> search(Product known, YearMonth month) {
        Optional<LocalDate> optionExpiry = known.findOptionExpiry(month);
        Optional<LocalDate> lastTrade = known.findLastTrade(month);
        Stream<String> named = Stream.concat(
                        level.expiries().stream().map(Expiry::contract),
                        futures().map(CurveFuture::contract))
                .filter(contract -> findMonth(known, contract).equals(Optional.of(month)));
        Stream<String> dated = Stream.concat(
                futures()
                        .filter(future ->
                                future.lastTrade() != null && lastTrade.equals(Optional.of(dayOf(future.lastTrade()))))
                        .map(CurveFuture::contract),
                level.expiries().stream()
                        .filter(expiry -> optionExpiry.equals(Optional.of(dayOf(expiry.expiry()))))
                        .map(Expiry::contract));
        return named.findFirst()
                .or(() -> dated.filter(contract -> findMonth(known, contract).isEmpty())
                        .findFirst());
    }

    private Optional<YearMonth> findMonth(Product known, String contract) {
        return known.findMonth(contract, dayOf(now()));
    }

    private Stream<CurveFuture> futures() {
        return curve == null ? Stream.empty() : curve.futures().stream();
    }

    /** Returns the first month, of all or of those that options exercise into, that ends on or after a day. */
    private static @Nullable YearMonth firstMonth(
            Product known, LocalDate day, Function<YearMonth, Optional<LocalDate>> end, boolean withOptions) {
        return IntStream.range(0, MONTHS_SEARCHED)
                .mapToObj(ahead -> YearMonth.from(day).plusMonths(ahead))
                .map(month -> withOptions ? known.underlying(month) : month)
                .filter(month ->
                        end.apply(month).map(last -> !last.isBefore(day)).orElse(false))
                .findFirst()
                .orElse(null);
    }

    private static LocalDate dayOf(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }
}
