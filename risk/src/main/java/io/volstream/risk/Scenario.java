package io.volstream.risk;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sudden change of futures and volatilities. Apart from it, Black's volatility stays the same at each strike.
 *
 * @param name what its rows are called
 * @param moves its parts; those that fall on the same future or expiry add up
 */
public record Scenario(String name, List<Move> moves) {
    /**
     * A change of some futures and expiries.
     *
     * @param product the product, or empty for all
     * @param contract the future, or empty for all
     * @param expiry the day in UTC of the options whose volatility and future move, or null for all
     * @param spot the future's change, in per cent of its size
     * @param change its change in units of price
     * @param vol the change of Black's volatility at every strike, in points
     */
    public record Move(
            String product, String contract, @Nullable LocalDate expiry, double spot, double change, double vol) {
        public Move {
            if (!Double.isFinite(spot + change + vol)) {
                throw new IllegalArgumentException("a scenario's moves must be finite numbers");
            }
        }

        /** Returns a move of every future by some per cent, and of every volatility by some points. */
        public static Move of(double spot, double vol) {
            return new Move("", "", null, spot, 0, vol);
        }

        /** Returns this move for one future and its options alone. */
        public Move withContract(String contract) {
            return new Move(product, contract, expiry, spot, change, vol);
        }

        /** Returns this move for the options of one day, and their future, alone. */
        public Move withExpiry(LocalDate expiry) {
            return new Move(product, contract, expiry, spot, change, vol);
        }
    }

    public Scenario {
        moves = List.copyOf(moves);
    }

    /** Returns a scenario of some moves. */
    public static Scenario of(String name, Move... moves) {
        return new Scenario(name, List.of(moves));
    }

    /** Returns the scenario in which every future moves by some per cent, and every volatility by some points. */
    public static Scenario of(double spot, double vol) {
        Move move = Move.of(spot, vol);
        return of("spot=" + text(spot) + " vol=" + text(vol), move);
    }

    /** Returns a scenario for each pair of moves. An empty list stands for no move, and two for no scenario. */
    public static List<Scenario> grid(List<Double> spots, List<Double> vols) {
        if (spots.isEmpty() && vols.isEmpty()) {
            return List.of();
        }
        return (spots.isEmpty() ? List.of(0.0) : spots)
                .stream()
                        .flatMap(spot ->
                                (vols.isEmpty() ? List.of(0.0) : vols).stream().map(vol -> of(spot, vol)))
                        .toList();
    }

    /** Returns whether it is one move of all futures by a percentage and all volatilities, as a grid's are. */
    public boolean isUniform() {
        return moves.size() == 1 && moves.get(0).equals(Move.of(moves.get(0).spot, moves.get(0).vol));
    }

    private static String text(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
