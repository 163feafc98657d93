package io.volstream.model.calibration;

import io.volstream.model.filter.Knowledge;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes busted prices back: goes to the earliest state of the {@link RecentPast}, and through its surfaces again without them.
 *
 * <p>If that state itself holds such a price, the strike, expiry or future is cut out of it. What the price
 * did to other strikes, and what was learnt from it, then fade only as later quotes come.
 */
final class Busts {
    /**
     * What the busts have left.
     *
     * @param state the state, at the same sequence
     * @param unmatched a sentence on each bust that found no price
     */
    record Undone(CalibrationState state, List<String> unmatched) {}

    private Busts() {}

    /** Returns the state without the prices that a surface's decisions bust, given the step that takes a state through a surface. */
    static Undone undo(
            CalibrationState state,
            PriceSurface now,
            BiFunction<CalibrationState, PriceSurface, CalibrationState> step) {
        List<Decision> busts = now.decisions().stream()
                .filter(decision -> decision.action() == Decision.Action.BUST
                        && decision.contract2().isEmpty())
                .toList();
        if (busts.isEmpty()) {
            return new Undone(state, List.of());
        }
        CalibrationState start = state.recent.findStart().orElseGet(state::toGoBackTo);
        List<PriceSurface> past = state.recent.surfaces();
        List<PriceSurface> mended = past;
        Knowledge known = start.knowledge;
        List<String> unmatched = new ArrayList<>();
        for (Decision bust : busts) {
            List<PriceSurface> before = mended;
            Knowledge knownBefore = known;
            if (bust.expiry() == null) {
                FutureBust future = new FutureBust(bust, mended, now);
                mended = mended.stream().map(future::applyTo).toList();
                if (future.mayReachFurther() && known.state().futures().containsKey(bust.contract())) {
                    known = new Knowledge(
                            known.model().withCurve(known.model().curve().without(bust.contract())),
                            known.state().without(bust.contract()));
                }
            } else {
                mended = mended.stream().map(surface -> without(bust, surface)).toList();
                known = known.withState(known.state().without(bust));
            }
            if (mended.equals(before) && known.equals(knownBefore) && !isRepeated(bust, busts)) {
                unmatched.add("the bust of " + name(bust) + " finds no price that was fitted");
            }
        }
        boolean cut = !known.equals(start.knowledge);
        if (mended.equals(past) && !cut) {
            return new Undone(state, unmatched);
        }
        // The levels from before the start hold none of the prices, unless the start itself did.
        Levels levels = cut ? start.levels : start.levels.plusEarlierOf(state.levels);
        CalibrationState again = new CalibrationState(levels.trusting(busts), known);
        Instant reached = Instant.MIN;
        for (int s = 0; s < past.size(); s++) {
            PriceSurface surface =
                    mended.get(s).equals(past.get(s)) ? past.get(s) : redated(mended.get(s), past.get(s), reached);
            if (surface != null) {
                again = step.apply(again, surface);
                reached = surface.asOf();
            }
        }
        return new Undone(again.withLevels(again.levels.resumed(state.levels, cut ? start.sequence() : 0)), unmatched);
    }

    private static boolean isRepeated(Decision bust, List<Decision> busts) {
        return busts.stream()
                .takeWhile(other -> !other.equals(bust))
                .anyMatch(other -> other.contract().equals(bust.contract())
                        && Objects.equals(other.expiry(), bust.expiry())
                        && (bust.option() == null || other.isAbout(bust.option())));
    }

    /** A bust that is dated as the wrong price, and has the right one, corrects it where it stood. */
    private static PriceSurface without(Decision bust, PriceSurface surface) {
        OptionQuote right = bust.option();
        List<OptionChain> chains = new ArrayList<>();
        for (OptionChain chain : surface.chains()) {
            if (!bust.isAbout(chain.contract(), "", chain.expiry())) {
                chains.add(chain);
                continue;
            }
            List<OptionQuote> quotes = new ArrayList<>();
            for (OptionQuote quote : chain.quotes()) {
                Instant time = Objects.requireNonNullElse(quote.time(), surface.asOf());
                if (time.isAfter(bust.time()) || !bust.isAbout(quote)) {
                    quotes.add(quote);
                } else if (right != null
                        && right.isQuoted()
                        && time.equals(bust.time())
                        && right.style() == quote.style()) {
                    quotes.add(right.withFuture(quote.future()).withTime(time));
                }
            }
            if (!quotes.isEmpty()) {
                chains.add(chain.withQuotes(quotes));
            }
        }
        return surface.withChains(chains);
    }

    /** Returns a surface that has lost its last price as of the one before, or null if nothing else was new in it. */
    private static @Nullable PriceSurface redated(PriceSurface mended, PriceSurface original, Instant reached) {
        Instant newest = newest(mended);
        if (!newest(original).equals(original.asOf()) && !newest.equals(Instant.MIN)) {
            return mended;
        }
        return newest.isAfter(reached)
                ? PriceSurface.of(mended.product(), newest, mended.futures(), mended.chains())
                : newest.equals(original.asOf()) ? mended : null;
    }

    private static Instant newest(PriceSurface surface) {
        return Stream.concat(
                        surface.futures().stream()
                                .map(future -> Objects.requireNonNullElse(future.time(), surface.asOf())),
                        surface.chains().stream()
                                .flatMap(chain -> chain.quotes().stream())
                                .map(quote -> Objects.requireNonNullElse(quote.time(), surface.asOf())))
                .max(Comparator.naturalOrder())
                .orElse(Instant.MIN);
    }

    private static String name(Decision bust) {
        ExpiryTime expiry = bust.expiry();
        OptionQuote option = bust.option();
        return bust.contract()
                + (expiry == null ? "" : " " + LocalDate.ofInstant(expiry.at(bust.time()), ZoneOffset.UTC))
                + (option == null || !Double.isFinite(option.strike())
                        ? ""
                        : " "
                                + BigDecimal.valueOf(option.strike())
                                        .stripTrailingZeros()
                                        .toPlainString() + " "
                                + option.type().name().toLowerCase(Locale.ROOT));
    }
}
