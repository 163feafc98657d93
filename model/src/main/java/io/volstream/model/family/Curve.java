package io.volstream.model.family;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * When each future's variance accrues, and how the futures move together. Times count from the current level's.
 *
 * <p>A future x years from its maturity loads on factor k with v_k(x), the sum over j of {@code loadings[k][j]} times
 * exp(-{@code decays[j]} x). The length of v(x) is the maturity effect g(x). docs/curve.md has the whole model.
 *
 * @param days how many daily moves of the futures it was learnt from; with 0 it is the catalogue's, or neutral
 * @param decays the rates, per year, of the exponentials that the loadings are made of
 * @param loadings for each independent factor, one weight for each decay
 * @param residual the share of each future's variance that the factors leave unexplained, from 0 to 1
 * @param seasons the calendar's variance, in time order; the last one holds for ever
 * @param futures the futures, in order of maturity
 * @param spreads the pairs of them whose correlation is fitted to a spread option
 */
public record Curve(
        int days,
        List<Double> decays,
        List<List<Double>> loadings,
        double residual,
        List<Season> seasons,
        List<CurveFuture> futures,
        List<QuotedSpread> spreads) {
    /** The most decays and factors. The work of reading a curve grows with their square. */
    private static final int MOST_TERMS = 20;

    public Curve {
        decays = List.copyOf(decays);
        loadings = loadings.stream().map(List::copyOf).toList();
        seasons = List.copyOf(seasons);
        futures = List.copyOf(futures);
        spreads = List.copyOf(spreads);
        require(decays.size() <= MOST_TERMS && loadings.size() <= MOST_TERMS, "at most 20 decays and factors");
        require(decays.stream().allMatch(decay -> decay >= 0 && decay < 1e6), "decays from 0 to a million");
        for (List<Double> factor : loadings) {
            require(
                    factor.size() == decays.size() && factor.stream().allMatch(Double::isFinite),
                    "one finite loading for each decay");
        }
        require(loadings.stream().flatMap(List::stream).anyMatch(weight -> weight != 0), "a factor that is not 0");
        require(residual >= 0 && residual <= 1, "a residual from 0 to 1");
        require(!seasons.isEmpty(), "a season");
        for (int i = 1; i < seasons.size(); i++) {
            require(seasons.get(i).tau() > seasons.get(i - 1).tau(), "its seasons in time order");
        }
        Set<String> names = new HashSet<>();
        double maturity = 0;
        for (CurveFuture future : futures) {
            require(names.add(future.contract()) && future.maturity() >= maturity, "each future once, in order");
            maturity = future.maturity();
        }
        require(
                spreads.stream()
                        .allMatch(spread -> names.contains(spread.contract()) && names.contains(spread.contract2())),
                "both futures of each spread");
    }

    /** Makes a curve without quoted spreads. */
    public Curve(
            int days,
            List<Double> decays,
            List<List<Double>> loadings,
            double residual,
            List<Season> seasons,
            List<CurveFuture> futures) {
        this(days, decays, loadings, residual, seasons, futures, List.of());
    }

    private static void require(boolean condition, String need) {
        if (!condition) {
            throw new IllegalArgumentException("a curve needs " + need);
        }
    }

    /** Returns a curve. */
    public static Curve of(
            int days,
            List<Double> decays,
            List<List<Double>> loadings,
            double residual,
            List<Season> seasons,
            List<CurveFuture> futures) {
        return new Curve(days, decays, loadings, residual, seasons, futures, List.of());
    }

    /** Returns a copy with other futures, and the spreads that are quoted on them. */
    public Curve withFutures(List<CurveFuture> futures, List<QuotedSpread> spreads) {
        return new Curve(days, decays, loadings, residual, seasons, futures, spreads);
    }

    /** Returns where the correlation of two futures comes from. */
    public CorrelationSource correlationSource(String one, String other) {
        if (spreads.isEmpty()) {
            return CorrelationSource.HISTORICAL;
        }
        return spreads.stream().anyMatch(spread -> spread.isOf(one, other))
                ? CorrelationSource.IMPLIED
                : CorrelationSource.IMPLIED_BY_NEIGHBOURS;
    }

    /** Returns the future of a name. */
    public Optional<CurveFuture> findFuture(String contract) {
        return futures.stream()
                .filter(future -> future.contract().equals(contract))
                .findFirst();
    }
}
