package io.volstream.model.calibration;

import io.volstream.model.curve.CurvePrior;
import io.volstream.model.fit.mesh.SigmaBounds;
import java.time.Duration;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The options of a calibration. Immutable; start from {@link #defaults()}. */
public final class CalibrationSettings {
    private Duration window = Duration.ofDays(7);
    private int maxLevels = 17;
    private double levelStep = 0.005;
    private OptionalDouble noise = OptionalDouble.empty();
    private OptionalDouble futureNoise = OptionalDouble.empty();
    private OptionalDouble shift = OptionalDouble.empty();
    private Prior prior = new Prior.AtTheMoney();
    private Method method = Method.TUNED;
    private double minSigma = SigmaBounds.DEFAULT.min();
    private double maxSigma = SigmaBounds.DEFAULT.max();
    private final Map<Penalty, Double> alphas = new EnumMap<>(Penalty.class);
    private boolean cold;
    private boolean carry = true;
    private CurvePrior curvePrior = CurvePrior.neutral();
    private @Nullable Predicate<LocalDate> tradingDays;

    private CalibrationSettings() {}

    /** Returns the settings that need no tuning. */
    public static CalibrationSettings defaults() {
        return new CalibrationSettings();
    }

    /** Returns these settings with the age at which a level leaves the family, by its product's clock. */
    public CalibrationSettings withWindow(Duration value) {
        require(!value.isNegative() && !value.isZero(), "the window must be positive", value);
        return with(copy -> copy.window = value);
    }

    /** Returns these settings with the number of levels past which the stalest leaves. */
    public CalibrationSettings withMaxLevels(int value) {
        require(value >= 1, "a family must have at least 1 level", value);
        return with(copy -> copy.maxLevels = value);
    }

    /** Returns these settings with the relative width of a spot level. */
    public CalibrationSettings withLevelStep(double value) {
        require(value >= 1e-6 && value <= 1, "the level step must be from 0.000001 to 1", value);
        return with(copy -> copy.levelStep = value);
    }

    /** Returns these settings with the relative noise of prices that have no bid and ask. */
    public CalibrationSettings withNoise(double value) {
        require(value >= 0 && value <= 1, "the noise must be from 0 to 1", value);
        return with(copy -> copy.noise = OptionalDouble.of(value));
    }

    /** Returns these settings with how far, relatively, an observed future may be off; 0 holds futures fixed. */
    public CalibrationSettings withFutureNoise(double value) {
        require(value >= 0 && value <= 1, "the future noise must be from 0 to 1", value);
        return with(copy -> copy.futureNoise = OptionalDouble.of(value));
    }

    /** Returns these settings with how far below zero futures may go, in their own unit; 0 forbids a shift. */
    public CalibrationSettings withShift(double value) {
        require(value >= 0 && Double.isFinite(value), "the shift must be finite and not negative", value);
        return with(copy -> copy.shift = OptionalDouble.of(Math.abs(value)));
    }

    /** Returns these settings with a prior. */
    public CalibrationSettings withPrior(Prior value) {
        return with(copy -> copy.prior = value);
    }

    /** Returns these settings with a numerical method. */
    public CalibrationSettings withMethod(Method value) {
        return with(copy -> copy.method = value);
    }

    /** Returns these settings with bounds on local volatility. */
    public CalibrationSettings withSigmaBounds(double min, double max) {
        require(
                min > 0 && min < max && Double.isFinite(max),
                "the bounds on sigma must be positive and rising",
                min + " and " + max);
        return with(copy -> {
            copy.minSigma = min;
            copy.maxSigma = max;
        });
    }

    /** Returns these settings with one weight set by hand, in the units of the chosen method. */
    public CalibrationSettings withAlpha(Penalty penalty, double value) {
        require(value >= 0 && Double.isFinite(value), "a weight must be finite and not negative", value);
        return with(copy -> copy.alphas.put(penalty, value));
    }

    /** Returns these settings with every family solved from scratch, which serves to check the warm update. */
    public CalibrationSettings withCold(boolean value) {
        return with(copy -> copy.cold = value);
    }

    /**
     * Returns these settings with the last surface carried forward, as by default, or with each surface fitted from
     * the quotes that stand and tied to the other levels. The paper's method never carries.
     */
    public CalibrationSettings withCarry(boolean value) {
        return with(copy -> copy.carry = value);
    }

    /**
     * Returns these settings with the days on which the product trades, by their date in UTC. Without them the
     * calibration sees for itself whether the market closes at weekends. Settings that differ only in this are equal.
     */
    public CalibrationSettings withTradingDays(Predicate<LocalDate> value) {
        return with(copy -> copy.tradingDays = value);
    }

    /**
     * Returns these settings with what is known of the futures' moves before any is seen. It has no part in the levels,
     * so settings that differ only in this are equal.
     */
    public CalibrationSettings withCurvePrior(CurvePrior value) {
        return with(copy -> copy.curvePrior = value);
    }

    /** Returns what is known of the futures' moves before any is seen. */
    public CurvePrior curvePrior() {
        return curvePrior;
    }

    /** Returns whether the last surface is carried forward. */
    public boolean carry() {
        return carry && method == Method.TUNED;
    }

    /** Returns the days on which the product trades, if they are known. */
    public Optional<Predicate<LocalDate>> findTradingDays() {
        return Optional.ofNullable(tradingDays);
    }

    /** Returns the age at which a level leaves the family. */
    public Duration window() {
        return window;
    }

    /** Returns the most levels that a family holds. */
    public int maxLevels() {
        return maxLevels;
    }

    /** Returns the relative width of a spot level. */
    public double levelStep() {
        return levelStep;
    }

    /** Returns the relative noise of single prices, or nothing if it comes from the tick and the data. */
    public OptionalDouble noise() {
        return noise;
    }

    /** Returns the relative noise of observed futures, or nothing if it comes from the data. */
    public OptionalDouble futureNoise() {
        return futureNoise;
    }

    /** Returns the shift, or nothing if the prices choose it. */
    public OptionalDouble shift() {
        return shift;
    }

    /** Returns the prior. */
    public Prior prior() {
        return prior;
    }

    /** Returns the numerical method. */
    public Method method() {
        return method;
    }

    /** Returns the lower bound on local volatility. */
    public double minSigma() {
        return minSigma;
    }

    /** Returns the upper bound on local volatility. */
    public double maxSigma() {
        return maxSigma;
    }

    /** Returns a penalty's weight if it was set by hand. */
    public OptionalDouble findAlpha(Penalty penalty) {
        Double alpha = alphas.get(penalty);
        return alpha == null ? OptionalDouble.empty() : OptionalDouble.of(alpha);
    }

    /** Returns whether every family is solved from scratch. */
    public boolean cold() {
        return cold;
    }

    private CalibrationSettings with(Consumer<CalibrationSettings> change) {
        CalibrationSettings copy = new CalibrationSettings();
        copy.window = window;
        copy.maxLevels = maxLevels;
        copy.levelStep = levelStep;
        copy.noise = noise;
        copy.futureNoise = futureNoise;
        copy.shift = shift;
        copy.prior = prior;
        copy.method = method;
        copy.minSigma = minSigma;
        copy.maxSigma = maxSigma;
        copy.alphas.putAll(alphas);
        copy.cold = cold;
        copy.carry = carry;
        copy.curvePrior = curvePrior;
        copy.tradingDays = tradingDays;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean condition, String rule, Object value) {
        if (!condition) {
            throw new IllegalArgumentException(rule + ", not " + value);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CalibrationSettings && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    @Override
    public String toString() {
        return text(cold);
    }

    /**
     * Returns the text by which stored levels are matched to their settings.
     *
     * <p>Its form is a stored format. A new setting adds to it only away from its default, so that an upgrade drops
     * nobody's levels.
     */
    String storedText() {
        return text(false);
    }

    private String text(boolean isCold) {
        return "window=" + window + " max-levels=" + maxLevels + " level-step=" + levelStep + " noise=" + text(noise)
                + " future-noise=" + text(futureNoise) + " prior=" + text(prior) + " method=" + method + " sigma="
                + minSigma + ":" + maxSigma + " alphas=" + alphas + " cold=" + isCold + (carry ? "" : " carry=off")
                + (shift.isEmpty() ? "" : " shift=" + text(shift));
    }

    private static String text(Prior prior) {
        if (prior instanceof Prior.Flat flat) {
            return "flat:" + flat.sigma();
        }
        if (prior instanceof Prior.Parametric) {
            return "parametric";
        }
        return prior instanceof Prior.AtTheMoney ? "atm" : prior.toString();
    }

    private static String text(OptionalDouble value) {
        return value.isPresent() ? Double.toString(value.getAsDouble()) : "auto";
    }
}
