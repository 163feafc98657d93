package io.volstream.model.market;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One entry of a product's input log. Times have millisecond precision. */
public sealed interface MarketEvent {
    /** The kinds of event, one for each record. A switch expression over them must name every one. */
    enum Kind {
        /** A {@link FutureTick}. */
        FUTURE,
        /** An {@link OptionTick}. */
        OPTION,
        /** A {@link RateTick}. */
        RATE,
        /** A {@link Heartbeat}. */
        HEARTBEAT,
        /** A {@link SpreadTick}. */
        SPREAD,
        /** A {@link Decision}. */
        DECISION
    }

    /** Returns which record this is. */
    Kind kind();

    /** Returns the product that the event belongs to. */
    String product();

    /** Returns the event time. */
    Instant time();

    /**
     * A new price of a future.
     *
     * @param product the product's name
     * @param time the event time
     * @param contract the future's name
     * @param lastTrade its last trading day, if known
     * @param price its price, or the middle of its bid and ask
     * @param bid its bid, or NaN for a single price
     * @param ask its ask, or NaN for a single price
     */
    record FutureTick(
            String product,
            Instant time,
            String contract,
            @Nullable ExpiryTime lastTrade,
            double price,
            double bid,
            double ask)
            implements MarketEvent {
        /** Makes a tick with a single price. */
        public FutureTick(String product, Instant time, String contract, @Nullable ExpiryTime lastTrade, double price) {
            this(product, time, contract, lastTrade, price, Double.NaN, Double.NaN);
        }

        /** Returns a tick with a single price. */
        public static FutureTick of(
                String product, Instant time, String contract, @Nullable ExpiryTime lastTrade, double price) {
            return new FutureTick(product, time, contract, lastTrade, price, Double.NaN, Double.NaN);
        }

        /** Returns this tick at the middle of a bid and an ask, or as it is if one is NaN or they are crossed. */
        public FutureTick withBidAsk(double bid, double ask) {
            return bid <= ask ? new FutureTick(product, time, contract, lastTrade, bid / 2 + ask / 2, bid, ask) : this;
        }

        /** Returns this tick with its last trading day. */
        public FutureTick withLastTrade(ExpiryTime lastTrade) {
            return new FutureTick(product, time, contract, lastTrade, price, bid, ask);
        }

        @Override
        public Kind kind() {
            return Kind.FUTURE;
        }
    }

    /**
     * A new quote of an option, which replaces the last one of the same expiry, type, style and strike.
     *
     * @param product the product's name
     * @param time the event time
     * @param contract the underlying future's name
     * @param expiry the option's expiry
     * @param quote the prices
     */
    record OptionTick(String product, Instant time, String contract, ExpiryTime expiry, OptionQuote quote)
            implements MarketEvent {
        @Override
        public Kind kind() {
            return Kind.OPTION;
        }
    }

    /**
     * A new point of the product's zero curve, which replaces the last one of the same tenor.
     *
     * @param product the product's name
     * @param time the event time
     * @param tenor the point's maturity in years
     * @param rate the continuously compounded zero rate
     */
    record RateTick(String product, Instant time, double tenor, double rate) implements MarketEvent {
        @Override
        public Kind kind() {
            return Kind.RATE;
        }
    }

    /**
     * An entry of the log that closes the product's open price surface.
     *
     * @param product the product's name
     * @param time the time of the last event that it follows
     */
    record Heartbeat(String product, Instant time) implements MarketEvent {
        @Override
        public Kind kind() {
            return Kind.HEARTBEAT;
        }
    }

    /**
     * A new quote of a calendar-spread option: a European option on one future less another.
     *
     * @param product the product's name
     * @param time the event time
     * @param contract the first future's name
     * @param contract2 the name of the future that is subtracted
     * @param expiry the option's expiry
     * @param quote the prices. Its {@code future} is the spread that stood then
     */
    record SpreadTick(
            String product, Instant time, String contract, String contract2, ExpiryTime expiry, OptionQuote quote)
            implements MarketEvent {
        /** Returns a copy with another expiry. */
        public SpreadTick withExpiry(ExpiryTime expiry) {
            return new SpreadTick(product, time, contract, contract2, expiry, quote);
        }

        /** Returns a copy with another quote. */
        public SpreadTick withQuote(OptionQuote quote) {
            return new SpreadTick(product, time, contract, contract2, expiry, quote);
        }

        @Override
        public Kind kind() {
            return Kind.SPREAD;
        }
    }

    /**
     * What a person has decided about a future, an expiry or an option.
     *
     * @param product the product's name
     * @param time the event time; a bust is of the prices until then
     * @param action what is to be done
     * @param contract the future's name
     * @param contract2 the second future of a spread option; otherwise empty
     * @param expiry the options' expiry; null if it is about the future itself
     * @param option the option, with the price or volatility that is marked or right; null if it is about a whole expiry or a future
     * @param future the right price of a busted future, or NaN
     * @param note who decided it, and why
     */
    record Decision(
            String product,
            Instant time,
            Action action,
            String contract,
            String contract2,
            @Nullable ExpiryTime expiry,
            @Nullable OptionQuote option,
            double future,
            String note)
            implements MarketEvent {
        /** The most characters of a note, which every family repeats for as long as its mark stands. */
        public static final int LONGEST_NOTE = 500;

        /** What a person may decide. */
        public enum Action {
            /** The earlier prices were wrong, and are forgotten. */
            BUST,
            /** The surface meets the option's price or volatility, whatever the quotes say. */
            MARK,
            /** The expiry's marks end. */
            RELEASE
        }

        /** Throws an {@link IllegalArgumentException} that says what is missing, if the action cannot be done. */
        public Decision {
            require(note.length() <= LONGEST_NOTE, "a note may have " + LONGEST_NOTE + " characters");
            require(
                    expiry != null || (action == Action.BUST && option == null && contract2.isEmpty()),
                    "a future cannot be marked or released, only busted; an option needs its expiry");
            require(
                    action == Action.BUST || contract2.isEmpty(),
                    "a spread option cannot be marked or released; quote it or bust it");
            require(
                    action != Action.MARK || (option != null && option.isQuoted()),
                    "a mark needs an option with a price or a volatility");
            require(!Double.isInfinite(future), "the future's price is not a finite number");
        }

        private static void require(boolean condition, String rule) {
            if (!condition) {
                throw new IllegalArgumentException(rule);
            }
        }

        /** Returns a decision about an option, or with null about its whole expiry. */
        public static Decision of(
                String product,
                Instant time,
                Action action,
                String contract,
                ExpiryTime expiry,
                @Nullable OptionQuote option,
                String note) {
            return new Decision(product, time, action, contract, "", expiry, option, Double.NaN, note);
        }

        /** Returns a future's bust, with its right price or NaN. */
        public static Decision bustOfFuture(String product, Instant time, String contract, double price, String note) {
            return new Decision(product, time, Action.BUST, contract, "", null, null, price, note);
        }

        /** Returns a copy that is about the spread of its future and another. */
        public Decision withContract2(String contract2) {
            return new Decision(product, time, action, contract, contract2, expiry, option, future, note);
        }

        /** Returns a copy with another product's name. */
        public Decision withProduct(String product) {
            return new Decision(product, time, action, contract, contract2, expiry, option, future, note);
        }

        /** Returns a copy with another expiry. */
        public Decision withExpiry(ExpiryTime expiry) {
            return new Decision(product, time, action, contract, contract2, expiry, option, future, note);
        }

        /** Returns a copy with another option. */
        public Decision withOption(OptionQuote option) {
            return new Decision(product, time, action, contract, contract2, expiry, option, future, note);
        }

        /** Returns whether it is about an expiry of some futures, of which the second is empty for ordinary options. */
        public boolean isAbout(String first, String second, Instant end) {
            return expiry != null
                    && contract.equals(first)
                    && contract2.equals(second)
                    && ExpiryTime.areSame(expiry.at(end), end);
        }

        /** Returns whether it is about a quote of such an expiry, in any style. A volatility is both the call's and the put's. */
        public boolean isAbout(OptionQuote quote) {
            if (option == null) {
                return true;
            }
            VolatilityQuote own = option.volatility();
            VolatilityQuote other = quote.volatility();
            if (own != null && other != null && own.isRelative()) {
                return Double.compare(own.delta(), other.delta()) == 0
                        && Double.compare(own.moneyness(), other.moneyness()) == 0;
            }
            return option.strike() == quote.strike() && (other != null || option.type() == quote.type());
        }

        @Override
        public Kind kind() {
            return Kind.DECISION;
        }
    }
}
