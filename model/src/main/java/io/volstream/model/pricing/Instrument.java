package io.volstream.model.pricing;

import io.volstream.model.market.OptionType;
import java.time.Instant;
import java.util.List;

/**
 * The terms of one unit of a trade on a product's futures. Later releases may add types.
 *
 * <p>A strike may be zero or negative. An empty {@code contract} means the nearest future that has options at the
 * expiry, or in an average the front future of each fixing. An option expires and pays at its {@code expiry}.
 */
public sealed interface Instrument {
    /** Returns the future's name, which may be empty. */
    String contract();

    /** Returns the strike, or the price that was agreed. */
    double strike();

    /** Returns the times at which an average or a barrier reads its future; none for the other types. */
    default List<Fixing> fixings() {
        return List.of();
    }

    /** Returns these terms with other fixings, as when some have become known. A type without fixings is unchanged. */
    default Instrument withFixings(List<Fixing> fixings) {
        return this;
    }

    /** Returns these terms on another future. */
    Instrument withContract(String contract);

    /** An instrument that ends at a time of its own, as all but a future do. */
    sealed interface Expiring extends Instrument {
        /** Returns when it expires and pays. */
        Instant expiry();
    }

    /** A future that was bought at {@code strike}. It is margined daily, so its gain is not discounted. */
    record Future(String contract, double strike) implements Instrument {
        public Future {
            requireFinite(strike);
            if (contract.isEmpty()) {
                throw new IllegalArgumentException("a future needs a contract");
            }
        }

        @Override
        public Future withContract(String contract) {
            return new Future(contract, strike);
        }
    }

    /** An average-price swap, which pays the mean of its fixings less the strike. */
    record Swap(String contract, double strike, Instant expiry, List<Fixing> fixings) implements Expiring {
        public Swap {
            requireFinite(strike);
            fixings = averaged("a swap", fixings, expiry);
        }

        @Override
        public Swap withContract(String contract) {
            return new Swap(contract, strike, expiry, fixings);
        }

        @Override
        public Swap withFixings(List<Fixing> fixings) {
            return new Swap(contract, strike, expiry, fixings);
        }
    }

    /** An option on the future at the expiry. */
    record European(OptionType type, String contract, double strike, Instant expiry) implements Expiring {
        public European {
            requireFinite(strike);
        }

        @Override
        public European withContract(String contract) {
            return new European(type, contract, strike, expiry);
        }
    }

    /** An option on the future when the holder chooses. */
    record American(OptionType type, String contract, double strike, Instant expiry) implements Expiring {
        public American {
            requireFinite(strike);
        }

        @Override
        public American withContract(String contract) {
            return new American(type, contract, strike, expiry);
        }
    }

    /** An option on the arithmetic mean of its fixings. */
    record Asian(OptionType type, String contract, double strike, Instant expiry, List<Fixing> fixings)
            implements Expiring {
        public Asian {
            requireFinite(strike);
            fixings = averaged("an Asian", fixings, expiry);
        }

        @Override
        public Asian withContract(String contract) {
            return new Asian(type, contract, strike, expiry, fixings);
        }

        @Override
        public Asian withFixings(List<Fixing> fixings) {
            return new Asian(type, contract, strike, expiry, fixings);
        }
    }

    /** A European option on {@code contract} less {@code contract2}. */
    record Spread(OptionType type, String contract, String contract2, double strike, Instant expiry)
            implements Expiring {
        public Spread {
            requireFinite(strike);
            if (contract.isEmpty() || contract2.isEmpty() || contract.equals(contract2)) {
                throw new IllegalArgumentException("a spread needs two different futures, as contract and contract2");
            }
        }

        @Override
        public Spread withContract(String contract) {
            return new Spread(type, contract, contract2, strike, expiry);
        }
    }

    /** An option that pays 1 if the future ends above the strike (a call) or below it (a put). */
    record Digital(OptionType type, String contract, double strike, Instant expiry) implements Expiring {
        public Digital {
            requireFinite(strike);
        }

        @Override
        public Digital withContract(String contract) {
            return new Digital(type, contract, strike, expiry);
        }
    }

    /**
     * A European option that ends or begins when the future reaches a barrier, with no rebate.
     *
     * @param fixings when the future is watched; if there are none, it is watched continuously from now on
     */
    record Barrier(
            OptionType type,
            String contract,
            double strike,
            Instant expiry,
            double barrier,
            Knock knock,
            List<Fixing> fixings)
            implements Expiring {
        public Barrier {
            requireFinite(strike);
            if (!Double.isFinite(barrier)) {
                throw new IllegalArgumentException("the barrier must be a finite number, not " + barrier);
            }
            fixings = until(expiry, fixings);
        }

        @Override
        public Barrier withContract(String contract) {
            return new Barrier(type, contract, strike, expiry, barrier, knock, fixings);
        }

        @Override
        public Barrier withFixings(List<Fixing> fixings) {
            return new Barrier(type, contract, strike, expiry, barrier, knock, fixings);
        }
    }

    /** From which side a future reaches a barrier, and what that does to the option. */
    enum Knock {
        UP_AND_OUT,
        UP_AND_IN,
        DOWN_AND_OUT,
        DOWN_AND_IN;

        /** Returns whether the barrier is reached from below. */
        public boolean up() {
            return this == UP_AND_OUT || this == UP_AND_IN;
        }

        /** Returns whether reaching it ends the option. */
        public boolean out() {
            return this == UP_AND_OUT || this == DOWN_AND_OUT;
        }

        /** Returns whether a price is at a barrier or beyond it. */
        public boolean reached(double price, double barrier) {
            return up() ? price >= barrier : price <= barrier;
        }
    }

    private static void requireFinite(double strike) {
        if (!Double.isFinite(strike)) {
            throw new IllegalArgumentException("the strike must be a finite number, not " + strike);
        }
    }

    private static List<Fixing> averaged(String what, List<Fixing> fixings, Instant expiry) {
        if (fixings.isEmpty()) {
            throw new IllegalArgumentException(what + " needs fixings");
        }
        return until(expiry, fixings);
    }

    private static List<Fixing> until(Instant expiry, List<Fixing> fixings) {
        for (Fixing fixing : fixings) {
            if (fixing.time().isAfter(expiry)) {
                throw new IllegalArgumentException(
                        "the fixing at " + fixing.time() + " is after the expiry, " + expiry);
            }
        }
        return List.copyOf(fixings);
    }
}
