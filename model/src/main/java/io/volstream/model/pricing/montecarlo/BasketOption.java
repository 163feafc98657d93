package io.volstream.model.pricing.montecarlo;

import io.volstream.model.family.Sheet;
import io.volstream.model.kernel.black.Bachelier;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.pde.Europeans;
import java.util.List;

/**
 * An Asian or a spread option, which {@link BasketSimulation} prices.
 *
 * @param strike the strike, less what the prices that are fixed already add to the basket
 * @param discount the factor from the payoff to its price
 */
public record BasketOption(OptionType type, Basket basket, double strike, double discount) implements Payoff {
    /** Returns the option, or a swap or nothing if it is certain how it ends. */
    public static Payoff of(OptionType type, Basket basket, double strike, double discount) {
        BasketOption option = new BasketOption(type, basket, strike, discount);
        boolean moves =
                basket.legs().stream().anyMatch(leg -> leg.future().sheetTime(leg.horizon()) >= Sheet.SAME_TIME);
        return moves && Double.isFinite(option.moneyness())
                ? option
                : basket.swap(strike, type.intrinsic(basket.forward(), strike) > 0 ? type.sign() * discount : 0);
    }

    /** Returns the move of every future's logarithm that takes a mean to the strike. A spread has no such level, and gets 0. */
    double moneyness() {
        return basket.isSpread() ? 0 : Math.log1p(Math.max((strike - basket.forward()) / basket.exposure(), -1));
    }

    /** Returns whether it is on a spread, and not on a mean. */
    public boolean isSpread() {
        return basket.isSpread();
    }

    /**
     * Returns a spread's undiscounted value after some years, with the normal volatility that its price implies held. A
     * second simulation cannot give this, since the error of its steps changes by more than a day's decay.
     */
    public double aged(double price, double elapsed) {
        double distance = strike - basket.forward();
        double intrinsic = type.intrinsic(basket.forward(), strike);
        double left = 1 - elapsed / basket.legs().get(0).horizon();
        double stdev = Bachelier.impliedStdev(distance, price / discount - intrinsic);
        return intrinsic + (left > 0 && stdev > 0 ? Bachelier.otmPrice(distance, stdev * Math.sqrt(left)) : 0);
    }

    @Override
    public List<Leg> legs() {
        double moneyness = moneyness();
        return basket.legs().stream()
                .map(leg -> new Leg(leg.future(), leg.horizon(), moneyness))
                .toList();
    }

    @Override
    public double work() {
        return basket.isSpread() ? 0 : Europeans.WORK * basket.legs().size();
    }
}
