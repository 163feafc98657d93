package io.volstream.cli.markets;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;

/** Compares published smiles with their sheets' own prices on a {@link FineGrid}. */
final class SmileCheck {
    private static final double FIVE_DELTA = 1.645;

    private SmileCheck() {}

    /** Returns the largest gap from 5 to 95 delta, halfway between the smiles' strikes, in basis points. */
    static double worstBp(Level level) {
        Repricer repricer = new Repricer(level);
        double worst = 0;
        for (Expiry expiry : level.expiries()) {
            BlackSmile smile = expiry.quality().smile();
            double[] strikes = smile.strike();
            double root = Math.sqrt(expiry.tau());
            for (int k = 1; k < strikes.length; k++) {
                double strike = (strikes[k - 1] + strikes[k]) / 2;
                double stdev = smile.volAt(strike) * root;
                if (Math.abs(Math.log(expiry.future() / strike) / stdev + stdev / 2) < FIVE_DELTA) {
                    OptionType type = strike < expiry.future() ? OptionType.PUT : OptionType.CALL;
                    double price = repricer.price(expiry, type, expiry.future(), strike);
                    worst = Math.max(
                            worst,
                            Math.abs(PlainBlack.impliedStdev(type, expiry.future(), strike, price) - stdev) / root);
                }
            }
        }
        return 1e4 * worst;
    }
}
