package io.volstream.model.filter;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.market.OptionChain;
import java.time.Instant;

/** Names the options of one expiry on one future. Keys sort as chains are fitted. */
record ChainKey(Instant expiry, String contract) implements Comparable<ChainKey> {
    static ChainKey of(OptionChain chain) {
        return new ChainKey(chain.expiry(), chain.contract());
    }

    @Override
    public int compareTo(ChainKey other) {
        int byTime = expiry.compareTo(other.expiry);
        return byTime != 0 ? byTime : contract.compareTo(other.contract);
    }

    void write(Encoder out) {
        out.instant(expiry).text(contract);
    }

    static ChainKey read(Decoder in) {
        return new ChainKey(in.instant(), in.text());
    }
}
