package io.volstream.ingest.units;

import io.volstream.ingest.catalogue.Product;
import io.volstream.ingest.units.UnitEvidence.Estimate;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is done with some options of one file, given the evidence on their units.
 *
 * @param rescaling what brings them into their futures' unit
 * @param note what the user is told, or "" if there is nothing to tell
 */
record UnitVerdict(Rescaling rescaling, String note) {
    private static final UnitVerdict SOUND = new UnitVerdict(Rescaling.NONE, "");

    /** WTI's strikes stood at nearly five times its future in April 2020. */
    private static final double FAR_STRIKES = 5;

    /** Judges strikes that an exchange has printed as a code. Only their scale is in doubt, so slight evidence will do. */
    static UnitVerdict ofCoded(StrikeCode code, UnitEvidence evidence) {
        Estimate parity = evidence.parity();
        Estimate level = evidence.level();
        int power = parity.exists() ? parity.power() : isFar(level) ? level.power() : 0;
        String divided =
                "the strikes of " + code.symbol() + " are divided by " + text(Rescaling.shift(code.divisor(), power));
        if (power != 0) {
            return new UnitVerdict(new Rescaling(-power, 0), divided + ", as their prices require");
        }
        // A report's own divisors are the catalogue's.
        return parity.exists() || level.exists() || code.day() != null
                ? SOUND
                : new UnitVerdict(
                        Rescaling.NONE, divided + ", as is usual; the files have too few prices to check that");
    }

    /**
     * Judges numbers that a file states outright, which only firm evidence overrules. The futures' unit is kept.
     *
     * @throws IllegalArgumentException if they are plainly not in one unit, and no power of ten is shown to mend that
     */
    static UnitVerdict ofStated(String name, @Nullable Product product, UnitEvidence evidence) {
        Estimate level = evidence.level();
        // Strikes of ten times the future may be a crash, or one mistyped future, which the calibration sees to.
        int strikes = level.firm() && Math.abs(level.power()) >= 2 ? level.power() : 0;
        Estimate parity = evidence.parity();
        if (parity.firm()) {
            int apart = powerOf(name, parity);
            boolean strikesAreOff = level.exists()
                    ? isFar(level) && level.power() == apart
                    : product != null && isOutOfRange(product, evidence.typicalStrike(), apart);
            return of(name, strikesAreOff ? apart : strikes, apart, "put-call parity");
        }
        if (!evidence.hasPremiums()) {
            return of(name, strikes, strikes, "the futures' prices");
        }
        Estimate wings = evidence.wings(StrictMath.pow(10, strikes));
        // The estimate is rough, so it only tells cents from dollars.
        if (wings.firm() && (Math.abs(wings.power()) == 2 || wings.power() == 0) && isWithin(wings.rest(), 0.5, 2)) {
            return of(name, strikes, wings.power(), "the prices near the money");
        }
        if (strikes != 0) {
            throw new IllegalArgumentException("the strikes of " + name + " are about " + rounded(level.ratio())
                    + " times its futures, and the premiums do not show which unit is theirs; give all in one unit");
        }
        return SOUND;
    }

    /** Discounting raises the estimate, by 1.6 over ten years at 4.7%. Nothing but noise lowers it. */
    private static int powerOf(String name, Estimate parity) {
        if (parity.power() == 0 ? !isWithin(parity.ratio(), 0.5, 3) : !isWithin(parity.rest(), 0.9, 1.6)) {
            throw new IllegalArgumentException("by put-call parity, the premiums of " + name + " are about "
                    + rounded(1 / parity.ratio()) + " times what its strikes call for, as if they were for a whole lot"
                    + " or in another currency; give both in one unit, or a mapping with price-factor");
        }
        return parity.power();
    }

    /** Takes the powers of ten of the strikes' unit over the futures', and over the premiums'. */
    private static UnitVerdict of(String name, int overFutures, int overPremiums, String evidence) {
        Rescaling rescaling = new Rescaling(-overFutures, overPremiums - overFutures);
        List<String> changes = new ArrayList<>();
        if (rescaling.strikes() != 0) {
            changes.add("its strikes are " + change(rescaling.strikes()));
        }
        if (rescaling.premiums() != 0) {
            changes.add("its premiums are " + change(rescaling.premiums()));
        }
        return changes.isEmpty()
                ? SOUND
                : new UnitVerdict(
                        rescaling,
                        "by " + evidence + ", " + name + " is not all in one unit, so "
                                + String.join(" and ", changes));
    }

    private static boolean isFar(Estimate level) {
        return level.ratio() > FAR_STRIKES || level.ratio() < 1 / FAR_STRIKES;
    }

    private static boolean isOutOfRange(Product product, double strike, int power) {
        return !product.couldTradeAt(strike) && product.couldTradeAt(Rescaling.shift(strike, -power));
    }

    private static boolean isWithin(double value, double least, double most) {
        return value >= least && value <= most;
    }

    private static String change(int power) {
        return (power > 0 ? "multiplied by " : "divided by ") + text(Rescaling.shift(1, Math.abs(power)));
    }

    private static String rounded(double number) {
        return text(BigDecimal.valueOf(number).round(new MathContext(2)).doubleValue());
    }

    private static String text(double number) {
        return Double.isFinite(number)
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : "infinity";
    }
}
