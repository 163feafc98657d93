package io.volstream.model.marks;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Mark;
import io.volstream.model.kernel.american.EarlyExercise;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.VolatilityQuote;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.Pricer;
import io.volstream.model.pricing.Trade;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Objects;

/** Reads a decision as a mark, and says what has become of one. */
final class Marking {
    /** No market has had a volatility of 1,000%. */
    private static final double MOST_VOL = 10;

    /** The market has left a mark when it has moved away by this share of its volatility: two points of 40%, more than a usual day's move. */
    private static final double LEFT_BEHIND = 0.05;

    private Marking() {}

    /** Returns a decision's mark as it was given. That of a price has no volatility yet. */
    static Mark asGiven(Decision decision, Instant expiry) {
        OptionQuote option = Objects.requireNonNull(decision.option());
        VolatilityQuote vols = Objects.requireNonNullElse(option.volatility(), VolatilityQuote.of(Double.NaN));
        return new Mark(
                decision.contract(),
                expiry,
                option.type(),
                finite(option.strike()),
                finite(vols.delta()),
                finite(vols.moneyness()),
                finite(option.middle()),
                finite(vols.middle()),
                Double.NaN,
                decision.time(),
                decision.note(),
                Mark.State.MET,
                "");
    }

    private static double finite(double number) {
        return Double.isFinite(number) ? number : Double.NaN;
    }

    /** Returns a new mark with its volatility and the market's, or refused if it is no option's whatever the other marks are. */
    static Mark resolved(Decision decision, Backdrop backdrop, Instant asOf) {
        Expiry expiry = backdrop.expiry();
        Mark given = asGiven(decision, expiry.expiry());
        OptionQuote option = Objects.requireNonNull(decision.option());
        if (!(expiry.future() > 0) || given.strike() <= 0) {
            return refused(given, "a mark is held as Black's volatility, which needs a positive future and strike");
        }
        double vol = option.volatility() == null
                ? impliedVol(option, expiry, decision.time().isBefore(asOf) ? decision.time() : asOf)
                : given.vol();
        if (!(vol > 0 && vol < MOST_VOL)) {
            return refused(
                    given,
                    option.volatility() == null
                            ? "its price is an arbitrage: it must be above the option's intrinsic value, and below the most that it can pay"
                            : "its volatility must be above 0 and below 1,000%");
        }
        Mark mark = with(given, given.strike(), vol, Double.NaN, Mark.State.MET, "");
        if (!backdrop.pin(mark).hasTimeValue()) {
            return refused(
                    mark,
                    "at that volatility it is too far from the future, " + plain(expiry.future())
                            + ", to have a price");
        }
        return with(mark, mark.strike(), vol, finite(backdrop.marketVol(mark)), Mark.State.MET, "");
    }

    /** A price is read against the level's own future, less that future's move since the mark, so that the level reprices it. */
    private static double impliedVol(OptionQuote option, Expiry expiry, Instant time) {
        double future =
                expiry.future() + (Double.isFinite(option.future()) ? option.future() - expiry.observedFuture() : 0);
        double tau = YearFraction.between(time, expiry.expiry());
        double interest = option.style() == ExerciseStyle.MARGINED ? 0 : Backdrop.rateOf(expiry) * tau;
        double y = Math.log(option.strike() / future);
        double price = option.middle() / future;
        if (!Double.isFinite(y + price)) {
            return Double.NaN;
        }
        double stdev = option.style() == ExerciseStyle.AMERICAN
                ? EarlyExercise.of(interest).impliedStdev(option.type(), y, price)
                : Black.impliedStdev(
                        y, price * Math.exp(interest) - option.type().intrinsic(1, Math.exp(y)));
        return stdev / Math.sqrt(tau);
    }

    /**
     * Returns the mark of an American price, given a family of its expiry alone that meets it. Its volatility took the
     * premium of early exercise from a flat smile, and is put right by what the real one adds.
     */
    static Mark withEarlyExercise(Mark mark, Family alone) {
        Expiry expiry = alone.currentLevel().expiries().get(0);
        double price = Pricer.of(alone)
                .price(Trade.american("mark", mark.type(), expiry.contract(), mark.strike(), expiry.expiry()))
                .value();
        double flat = impliedVol(
                OptionQuote.ofPrice(mark.type(), ExerciseStyle.AMERICAN, mark.strike(), price), expiry, alone.asOf());
        return Double.isNaN(flat)
                ? mark
                : with(mark, mark.strike(), 2 * mark.vol() - flat, mark.marketVol(), mark.state(), "");
    }

    /** Returns a mark that is refused for a reason, or as it is for none. */
    static Mark refused(Mark mark, String reason) {
        return reason.isEmpty()
                ? mark
                : with(mark, mark.strike(), mark.vol(), mark.marketVol(), Mark.State.REFUSED, reason);
    }

    /** Returns a mark that was made before anything was quoted with the market's first volatility, and any other as it is. */
    static Mark withMarket(Mark mark, Backdrop backdrop) {
        return Double.isNaN(mark.marketVol()) && mark.state() == Mark.State.MET
                ? with(mark, mark.strike(), mark.vol(), finite(backdrop.marketVol(mark)), mark.state(), "")
                : mark;
    }

    /** Returns a held mark as it stands now. A mark may differ from the market on purpose, so only a move away from it counts. */
    static Mark listed(Mark held, Backdrop backdrop, boolean overtaken) {
        double market = finite(backdrop.marketVol(held));
        double moved = Math.log(market / held.marketVol());
        double gap = Math.log(market / held.vol());
        boolean left = overtaken || (moved * gap > 0 && Math.min(Math.abs(moved), Math.abs(gap)) > LEFT_BEHIND);
        return with(
                held,
                finite(backdrop.strike(held)),
                held.vol(),
                market,
                left && held.state() == Mark.State.MET ? Mark.State.LEFT_BEHIND : held.state(),
                held.reason());
    }

    private static Mark with(Mark mark, double strike, double vol, double marketVol, Mark.State state, String reason) {
        return new Mark(
                mark.contract(),
                mark.expiry(),
                mark.type(),
                strike,
                mark.delta(),
                mark.moneyness(),
                mark.price(),
                vol,
                marketVol,
                mark.time(),
                mark.note(),
                state,
                reason);
    }

    /** Returns whether two marks name the same strike, delta or moneyness. A call's volatility is the put's. */
    static boolean samePlace(Mark one, Mark other) {
        return one.delta() == other.delta() || one.moneyness() == other.moneyness() || one.strike() == other.strike();
    }

    /** Returns a mark's name in a message, such as "the mark of CLK24 2024-04-17 at 82.5". */
    static String name(Mark mark) {
        String place = !Double.isNaN(mark.delta())
                ? "delta " + plain(mark.delta())
                : !Double.isNaN(mark.moneyness()) ? "moneyness " + plain(mark.moneyness()) : plain(mark.strike());
        return "the mark of " + name(mark.contract(), mark.expiry()) + " at " + place;
    }

    static String name(String contract, Instant expiry) {
        return contract + " " + LocalDate.ofInstant(expiry, ZoneOffset.UTC);
    }

    private static String plain(double number) {
        return Double.isFinite(number)
                ? new BigDecimal(number, MathContext.DECIMAL32)
                        .stripTrailingZeros()
                        .toPlainString()
                : "no strike";
    }
}
