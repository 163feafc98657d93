package io.volstream.model.clean;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.kernel.statistics.Significance;
import io.volstream.model.market.OptionChain;
import java.util.BitSet;
import java.util.List;

/**
 * Refuses an expiry whose premiums are not in the unit of its strikes, such as dollars beside cents.
 *
 * <p>Those of its prices that are out of the money would still make a smooth smile, at a wrong level, so no later step
 * could tell. Box spreads and intrinsic values can, and need no model.
 */
final class UnitCheck {
    /** Old last trades break either rule here and there, but not this often. A wrong unit breaks it everywhere. */
    private static final double NEARLY_ALL = 0.75;

    private UnitCheck() {}

    /**
     * Returns a chain's readings without those in a wrong unit. The new ones are also judged alone, so that sound ones
     * which still stand cannot vouch for them.
     */
    static Sifted<Reading> apply(OptionChain chain, List<Reading> standing, BitSet fresh, double tau) {
        double discount = Math.exp(-SurfaceCleaner.discountRate(chain) * tau);
        if (isOff(standing, chain, discount)) {
            return new Sifted<>(List.of(), refusals(standing));
        }
        List<Reading> news = ChainTerms.among(standing, fresh);
        return news.size() < standing.size() && isOff(news, chain, discount)
                ? new Sifted<>(
                        standing.stream()
                                .filter(reading -> !fresh.get(reading.source()))
                                .toList(),
                        refusals(news))
                : new Sifted<>(standing, List.of());
    }

    private static List<Verdict> refusals(List<Reading> readings) {
        return Verdict.onAll(readings.stream().mapToInt(Reading::source), QuoteOutcome.WRONG_UNIT);
    }

    private static boolean isOff(List<Reading> readings, OptionChain chain, double discount) {
        List<BoxSpread> boxes = BoxSpread.across(Parity.pairsOf(readings));
        int cheap = 0;
        int dear = 0;
        for (BoxSpread box : boxes) {
            double doubt = Significance.OUTLIER * box.noise();
            cheap += Significance.MULTIPLE * (box.price() + doubt) < discount * box.gap() ? 1 : 0;
            dear += box.price() - doubt > Significance.MULTIPLE * box.gap() ? 1 : 0;
        }
        return boxes.isEmpty()
                ? areBelowIntrinsic(readings, chain, discount)
                : isNearlyAll(Math.max(cheap, dear), boxes.size());
    }

    /**
     * Without pairs, only premiums that are too small show. Calls above puts, with no strike in common, are all out of
     * the money, so there it would be the future that is wrong.
     */
    private static boolean areBelowIntrinsic(List<Reading> readings, OptionChain chain, double discount) {
        int inTheMoney = 0;
        int cheap = 0;
        for (Reading reading : readings) {
            if (reading.sign() != readings.get(0).sign()) {
                return false;
            }
            double future = chain.future() * SurfaceCleaner.futureRatio(reading.quote(), chain, 0);
            double intrinsic = discount * reading.sign() * (future - reading.strike());
            if (intrinsic > 0 && !reading.isBound()) {
                inTheMoney++;
                cheap += Significance.MULTIPLE * (reading.price() + reading.tolerance()) < intrinsic ? 1 : 0;
            }
        }
        return isNearlyAll(cheap, inTheMoney);
    }

    private static boolean isNearlyAll(int some, int all) {
        return some >= Parity.CONVINCING && some >= NEARLY_ALL * all;
    }
}
