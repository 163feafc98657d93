package io.volstream.model.pricing.futures;

import java.util.List;

/**
 * A trade bound to a surface: the futures that it depends on, and its price when they are as given.
 *
 * <p>Work is counted in steps of one Monte Carlo path or their like, not by a clock, so a refusal is repeatable.
 */
public interface Payoff {
    /** A discounted price, with its Monte Carlo standard error. */
    record Estimate(double value, double stdError) {}

    /** Returns the futures as published; none if the payoff is already known. */
    List<Underlying> legs();

    /** Returns the years until a leg is last read. */
    double horizon(int leg);

    /** Returns the log-moneyness of a leg's future at which the payoff comes into the money. */
    double moneyness(int leg);

    /** Returns Black's stdev at a leg's horizon and moneyness, or NaN, given a stand-in for the leg and the price with it. */
    double impliedStdev(int leg, Underlying standIn, double price);

    /** Returns how far the payoff's argument varies beside its futures: 1, unless they offset each other. */
    default double narrowness() {
        return 1;
    }

    /** Returns, without doing it, the work of some scenarios in which each leg has so many different volatilities. */
    double work(int scenarios, int volatilities);

    /**
     * Returns the price in each scenario, which lists a stand-in for each leg. Errors are alike, so differences are smooth.
     *
     * @param spare the further work that may go into a smaller standard error
     */
    List<Estimate> prices(List<List<Underlying>> scenarios, double spare);
}
