package io.volstream.model.pricing;

import io.volstream.model.market.OptionType;
import java.time.Instant;
import java.util.List;

/**
 * An option on a product's futures. A {@link Position} can hold these and further kinds.
 *
 * @param id the holder's name for it
 * @param kind how it pays
 * @param type call or put
 * @param contract the future's name; if empty, the nearest that has options at the expiry, or for an Asian the front
 *     one at each fixing
 * @param strike the strike, which may be zero or negative
 * @param expiry when it expires and pays
 * @param fixings what an Asian averages, with equal weights; empty for the other kinds
 * @param quantity how many units are held, negative if sold; it weighs the trade in a book and is no part of its price
 * @param contract2 the future that a spread subtracts from {@code contract}; empty for the other kinds
 */
public record Trade(
        String id,
        Kind kind,
        OptionType type,
        String contract,
        double strike,
        Instant expiry,
        List<Fixing> fixings,
        double quantity,
        String contract2) {

    /** How a trade pays. Later releases may add kinds. */
    public enum Kind {
        /** On the future at the expiry. */
        EUROPEAN,
        /** On the future when the holder chooses. */
        AMERICAN,
        /** On the arithmetic mean of the fixings, at the expiry. */
        ASIAN,
        /** On one future less another, at the expiry. */
        SPREAD
    }

    public Trade {
        fixings = List.copyOf(fixings);
        if (!Double.isFinite(strike) || !Double.isFinite(quantity)) {
            throw new IllegalArgumentException("the strike and the quantity must be finite numbers");
        }
        if (fixings.isEmpty() == (kind == Kind.ASIAN)) {
            throw new IllegalArgumentException(
                    fixings.isEmpty() ? "an Asian needs fixings" : "only an Asian has fixings");
        }
        if (kind != Kind.SPREAD && !contract2.isEmpty()) {
            throw new IllegalArgumentException("only a spread has a contract2");
        }
        if (kind == Kind.SPREAD && (contract.isEmpty() || contract2.isEmpty() || contract.equals(contract2))) {
            throw new IllegalArgumentException("a spread needs two different futures, as contract and contract2");
        }
        for (Fixing fixing : fixings) {
            if (fixing.time().isAfter(expiry)) {
                throw new IllegalArgumentException(
                        "the fixing at " + fixing.time() + " is after the expiry, " + expiry);
            }
        }
    }

    /** Makes a trade that is no spread. */
    public Trade(
            String id,
            Kind kind,
            OptionType type,
            String contract,
            double strike,
            Instant expiry,
            List<Fixing> fixings,
            double quantity) {
        this(id, kind, type, contract, strike, expiry, fixings, quantity, "");
    }

    /** Returns one unit of a European option. */
    public static Trade european(String id, OptionType type, String contract, double strike, Instant expiry) {
        return new Trade(id, Kind.EUROPEAN, type, contract, strike, expiry, List.of(), 1, "");
    }

    /** Returns one unit of an American option. */
    public static Trade american(String id, OptionType type, String contract, double strike, Instant expiry) {
        return new Trade(id, Kind.AMERICAN, type, contract, strike, expiry, List.of(), 1, "");
    }

    /** Returns one unit of an Asian option. */
    public static Trade asian(
            String id, OptionType type, String contract, double strike, Instant expiry, List<Fixing> fixings) {
        return new Trade(id, Kind.ASIAN, type, contract, strike, expiry, fixings, 1, "");
    }

    /** Returns one unit of a European option on {@code contract} less {@code contract2}. */
    public static Trade spread(
            String id, OptionType type, String contract, String contract2, double strike, Instant expiry) {
        return new Trade(id, Kind.SPREAD, type, contract, strike, expiry, List.of(), 1, contract2);
    }

    /** Returns the terms of one unit. */
    public Instrument instrument() {
        return switch (kind) {
            case EUROPEAN -> new Instrument.European(type, contract, strike, expiry);
            case AMERICAN -> new Instrument.American(type, contract, strike, expiry);
            case ASIAN -> new Instrument.Asian(type, contract, strike, expiry, fixings);
            case SPREAD -> new Instrument.Spread(type, contract, contract2, strike, expiry);
        };
    }

    /** Returns this trade on another future. */
    public Trade withContract(String contract) {
        return new Trade(id, kind, type, contract, strike, expiry, fixings, quantity, contract2);
    }

    /** Returns this trade with another quantity. */
    public Trade withQuantity(double quantity) {
        return new Trade(id, kind, type, contract, strike, expiry, fixings, quantity, contract2);
    }
}
