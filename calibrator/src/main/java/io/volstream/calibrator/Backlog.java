package io.volstream.calibrator;

import io.volstream.model.market.PriceSurface;

/** Knows of the quotes that the stream has yet to read. It is asked on the stream's threads. */
public interface Backlog {
    /** Lets no fit be skipped. */
    Backlog IGNORED = (surface, partition, offset) -> false;

    /** Returns whether a surface's fit may be skipped for later quotes, given the place of the record that closed it. */
    boolean supersedes(PriceSurface surface, int partition, long offset);
}
