package io.volstream.model.pricing;

import io.volstream.model.family.CorrelationSource;
import java.time.Instant;
import java.util.List;

/**
 * The Greeks of some positions together, in Black's terms and for the units held. Positions without a price are left out.
 *
 * @param value each position's value, or why it has none
 * @param futures delta and gamma by future, the front one first
 * @param vegas vega by expiry and then by rising strike
 * @param spreads what spread options add, by pair of futures
 * @param theta the change of value by the next trading day, with futures and Black's volatilities held
 * @param reliability how sure the total value is
 */
public record BookRisk(
        BookValue value,
        List<FutureRisk> futures,
        List<Vega> vegas,
        List<SpreadRisk> spreads,
        double theta,
        Reliability reliability) {
    public BookRisk {
        futures = List.copyOf(futures);
        vegas = List.copyOf(vegas);
        spreads = List.copyOf(spreads);
    }

    /**
     * The derivatives by one future, with Black's volatility held at each strike.
     *
     * @param contract the future's name
     * @param delta the first derivative
     * @param gamma the change of that delta. The futures of one average move together, so that its gammas add up to its
     *     whole gamma; those of a spread move alone, so that each shows the gamma of the spread
     */
    public record FutureRisk(String contract, double delta, double gamma) {}

    /**
     * The change of value for 0.01 added to Black's volatility at one pillar of a listed expiry. The bump falls linearly
     * in strike to nothing at the next pillars, and is flat beyond the outer ones, so that the five add up to a parallel one.
     *
     * @param contract the future of the expiry
     * @param expiry the listed expiry
     * @param bucket the pillar
     * @param strike the pillar's strike
     * @param vega the change of value
     */
    public record Vega(String contract, Instant expiry, DeltaBucket bucket, double strike, double vega) {}

    /**
     * The risk of the options on one spread.
     *
     * @param contract the future that is added
     * @param contract2 the future that is subtracted
     * @param crossGamma the derivative by both. Twice this, with the two gammas, is the gamma of a parallel move
     * @param correlation the derivative by the two futures' correlation at all times, for 0.01 of it
     * @param source whether that correlation is implied by quotes or historical
     */
    public record SpreadRisk(
            String contract, String contract2, double crossGamma, double correlation, CorrelationSource source) {}
}
