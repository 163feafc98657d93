package io.volstream.model.family;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One option expiry, whose future F follows dF = sigma(t, y) (F + shift) dW with y = log((F + shift) / (future + shift)).
 *
 * @param contract the underlying future's name
 * @param expiry when the options expire
 * @param tau the years from the level's time to the expiry
 * @param future the calibrated future
 * @param observedFuture the future as quoted; the calibrated one where none was quoted
 * @param discount the factor from the expected payoff to the quoted price; 1 for margined options
 * @param shift 0 unless the market prices in negative futures
 * @param sheet the index of the level's sheet that gives sigma
 * @param quotedAt when its options were last quoted, if that was before the level's time; otherwise null
 * @param quality its source, status and smile; only on the current level, and null in a family of an earlier release
 */
public record Expiry(
        String contract,
        Instant expiry,
        double tau,
        double future,
        double observedFuture,
        double discount,
        double shift,
        int sheet,
        @Nullable Instant quotedAt,
        @Nullable ExpiryQuality quality) {

    /** Makes an expiry that says nothing of its quality. */
    public Expiry(
            String contract,
            Instant expiry,
            double tau,
            double future,
            double observedFuture,
            double discount,
            double shift,
            int sheet,
            @Nullable Instant quotedAt) {
        this(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, null);
    }

    /** Makes an expiry that was quoted at its level's time. */
    public Expiry(
            String contract,
            Instant expiry,
            double tau,
            double future,
            double observedFuture,
            double discount,
            double shift,
            int sheet) {
        this(contract, expiry, tau, future, observedFuture, discount, shift, sheet, null, null);
    }

    /** Returns an expiry whose future is as it was observed. */
    public static Expiry of(
            String contract, Instant expiry, double tau, double future, double discount, double shift, int sheet) {
        return new Expiry(contract, expiry, tau, future, future, discount, shift, sheet, null, null);
    }

    /** Returns a copy with another name of the future. */
    public Expiry withContract(String contract) {
        return new Expiry(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, quality);
    }

    /** Returns a copy with another time to expiry, and so without its smile. */
    public Expiry withTau(double tau) {
        ExpiryQuality kept = tau == this.tau ? quality : withoutSmile().quality;
        return new Expiry(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, kept);
    }

    /** Returns a copy with another calibrated future, and so without its smile. */
    public Expiry withFuture(double future) {
        ExpiryQuality kept = future == this.future ? quality : withoutSmile().quality;
        return new Expiry(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, kept);
    }

    /** Returns a copy with another observed future. */
    public Expiry withObservedFuture(double observedFuture) {
        return new Expiry(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, quality);
    }

    /** Returns a copy with another discount factor. */
    public Expiry withDiscount(double discount) {
        return new Expiry(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, quality);
    }

    /** Returns a copy with another sheet, and so without its smile. */
    public Expiry withSheet(int sheet) {
        ExpiryQuality kept = sheet == this.sheet ? quality : withoutSmile().quality;
        return new Expiry(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, kept);
    }

    /** Returns a copy with the time of its last quote, or null for its level's time. */
    public Expiry withQuotedAt(@Nullable Instant quotedAt) {
        return new Expiry(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, quality);
    }

    /** Returns a copy with what is known of it, or with nothing. */
    public Expiry withQuality(@Nullable ExpiryQuality quality) {
        return new Expiry(contract, expiry, tau, future, observedFuture, discount, shift, sheet, quotedAt, quality);
    }

    /** Returns its source, status and smile, if it has them. */
    public Optional<ExpiryQuality> findQuality() {
        return Optional.ofNullable(quality);
    }

    /** Returns where its smile comes from; {@code UNKNOWN} if it does not say. */
    public Source source() {
        return quality == null ? Source.UNKNOWN : quality.source();
    }

    /** Returns its volatilities with their errors, if it has them. */
    public Optional<BlackSmile> findSmile() {
        return findQuality().map(ExpiryQuality::smile);
    }

    /** A smile is that of one future, time and sheet. Where it came from stays true. */
    Expiry withoutSmile() {
        return quality == null ? this : withQuality(quality.withSmile(null));
    }
}
