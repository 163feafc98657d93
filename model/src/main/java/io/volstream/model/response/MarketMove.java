package io.volstream.model.response;

import io.volstream.model.family.SpotResponse;

/**
 * What has happened to one expiry over some time, in the measures that its volatility answers. Such moves add up.
 *
 * @param days the trading days gone by
 * @param clock the change of log implied volatility if variance ran on trading days alone
 * @param move the change of the log of the shifted future
 * @param deviations that move in daily standard deviations
 * @param size the move's size: the square of {@code deviations} while that is small, and twice it when large
 */
public record MarketMove(double days, double clock, double move, double deviations, double size) {
    /** No time and no move. */
    public static final MarketMove NONE = new MarketMove(0, 0, 0, 0, 0);

    /** The number of terms of a {@link SpotResponse}. */
    public static final int TERMS = 7;

    /** A yearly volatility over a daily one: the root of 256 trading days. */
    public static final double ROOT_DAYS = 16;

    /** The largest change of log volatility that is foretold: a linear rule says nothing so far out. */
    private static final double LARGEST_CHANGE = 0.7;

    /**
     * Returns one step.
     *
     * @param days the trading days of the step
     * @param daysLeft the trading days from its end to the expiry
     * @param tauRatio the time to expiry at its end over that at its start
     * @param volatility the implied volatility at the money
     */
    public static MarketMove of(double days, double daysLeft, double tauRatio, double move, double volatility) {
        double deviations = move * ROOT_DAYS / volatility;
        return new MarketMove(
                days,
                Math.log(daysLeft / (daysLeft + days) / tauRatio) / 2,
                move,
                deviations,
                2 * (Math.sqrt(1 + deviations * deviations) - 1));
    }

    /** Returns a distance from the money, in standard deviations, bent to lie between -1 and 1. */
    public static double wing(double z) {
        return z / Math.sqrt(z * z + 6.25);
    }

    /** Returns this move and then another. */
    public MarketMove plus(MarketMove next) {
        return new MarketMove(
                days + next.days, clock + next.clock, move + next.move, deviations + next.deviations, size + next.size);
    }

    /** Returns the days' worth of news in the move: half by the clock, and half by how far the future moved. */
    public double activity() {
        return (days + size) / 2;
    }

    /**
     * Returns the terms of a {@link SpotResponse} at one strike, in its order.
     *
     * @param slide the change of log volatility there if the smile is held by moneyness
     */
    public double[] terms(double tau, double wing, double slide) {
        double front = 1 / Math.sqrt(1 + tau / 0.1);
        return new double[] {
            clock, slide, deviations, front * deviations, front * deviations * wing, front * size, front * days
        };
    }

    /** Returns the change of log implied volatility at one strike. */
    public double change(SpotResponse response, double tau, double wing, double slide) {
        double front = 1 / Math.sqrt(1 + tau / 0.1);
        double answer = response.level() * deviations
                + front
                        * ((response.front() + response.skew() * wing) * deviations
                                + response.size() * size
                                + response.drift() * days);
        return response.tradingDays() * clock
                + response.moneyness() * slide
                + Math.max(-LARGEST_CHANGE, Math.min(LARGEST_CHANGE, answer));
    }
}
