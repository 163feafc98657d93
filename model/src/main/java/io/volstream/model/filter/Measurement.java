package io.volstream.model.filter;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Cleaned;
import io.volstream.model.futures.FutureEstimate;
import io.volstream.model.futures.FuturesFilter;
import io.volstream.model.market.OptionChain;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The new quotes of one update, as they were read against the carried surface and the futures.
 *
 * @param step the update's time, shift and model
 * @param quotes the standing quotes, and which of them are new
 * @param cleaned what the cleaning made of the new ones
 * @param fresh its smiles, by expiry
 * @param futures the futures after their ticks and options
 * @param expiries the carried expiries, in time order
 * @param move their common move; null if there are none
 * @param outOfRange the contracts whose future has fallen to where the carried smile cannot follow
 */
record Measurement(
        TimeStep step,
        NewQuotes quotes,
        Cleaned cleaned,
        Map<ChainKey, CleanSmile> fresh,
        FuturesFilter futures,
        List<ExpiryInnovations> expiries,
        @Nullable CommonMove move,
        Set<String> outOfRange) {

    /** Returns what the fit is told of a future. Its expiries must all be told the same. */
    FutureEstimate future(String contract) {
        if (move == null && quotes.areCurrent(contract, futures)) {
            for (CleanSmile smile : fresh.values()) {
                if (smile.contract().equals(contract)) {
                    return smile.future();
                }
            }
        }
        return futures.estimate(contract);
    }

    /** Returns the future that each of a chain's standing quotes was read against. */
    double[] futuresOfQuotes(int c) {
        OptionChain chain = quotes.surface.chains().get(c);
        CleanSmile own = fresh.get(ChainKey.of(chain));
        double atMoment = own != null
                ? own.future().value()
                : quotes.areCurrent(chain.contract(), futures)
                        ? futures.get(chain.contract()).price()
                        : chain.future();
        return quotes.futures(c, atMoment, step.shift());
    }
}
