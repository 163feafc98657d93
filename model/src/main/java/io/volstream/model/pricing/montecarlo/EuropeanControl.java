package io.volstream.model.pricing.montecarlo;

import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.vanilla.VanillaPayoff;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A control variate for an Asian: Europeans of its moneyness at a few of its fixings, whose prices come from the PDE.
 *
 * <p>They share much of the Asian's noise, and of the error of its time steps where sigma is steep. A spread gets
 * none, since its noise is not that of its futures.
 */
final class EuropeanControl {
    private static final int OPTIONS = 4;

    /** One fixing to come, on the leg of that index. */
    record Option(int leg, double time) {}

    private final OptionType side;
    private final List<Option> options;
    /** The relative move of every future at which the mean reaches the strike. */
    private final double strikeMove;

    private final double notional;
    private final double expected;

    /** Takes how far the strike lies above the expected mean. */
    EuropeanControl(Basket basket, OptionType side, double distance) {
        this.side = side;
        options = chosen(basket);
        double exposure = basket.exposure();
        strikeMove = distance / exposure;
        notional = exposure / Math.max(options.size(), 1);
        double y = Math.log1p(Math.max(strikeMove, -1));
        expected = notional
                * options.stream()
                        .mapToDouble(option -> VanillaPayoff.timeValue(
                                basket.legs().get(option.leg).underlying(), option.time, y, side, 0))
                        .sum();
    }

    static double work(Basket basket) {
        return chosen(basket).stream()
                .mapToDouble(option ->
                        VanillaPayoff.work(basket.legs().get(option.leg).underlying(), option.time, 0))
                .sum();
    }

    private static List<Option> chosen(Basket basket) {
        List<Option> all = toCome(basket);
        int count = basket.isSpread() ? 0 : Math.min(OPTIONS, all.size());
        return IntStream.range(0, count)
                .mapToObj(i -> all.get((2 * i + 1) * all.size() / (2 * count)))
                .toList();
    }

    private static List<Option> toCome(Basket basket) {
        return IntStream.range(0, basket.legs().size())
                .boxed()
                .flatMap(leg -> Arrays.stream(basket.legs().get(leg).fixings())
                        .filter(time -> time > 0)
                        .mapToObj(time -> new Option(leg, time)))
                .sorted(Comparator.comparingDouble(Option::time))
                .toList();
    }

    List<Option> options() {
        return options;
    }

    /** Returns one option's payoff, given the relative move of its future. */
    double payoff(double move) {
        return notional * side.intrinsic(move, strikeMove);
    }

    /** Returns the expected sum of the payoffs. */
    double expected() {
        return expected;
    }
}
