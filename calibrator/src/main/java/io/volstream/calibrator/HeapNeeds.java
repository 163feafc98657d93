package io.volstream.calibrator;

import io.volstream.model.family.Family;
import io.volstream.model.market.PriceSurface;

/**
 * About how many bytes of heap a product takes, from its counts of expiries and quotes and the size of its stored state.
 * {@code HeapNeedsSoak} holds these figures against the live heap.
 */
public final class HeapNeeds {
    /** An expiry's grids and factorisations, which are never stored, and its slices in the earlier levels. */
    private static final long EXPIRY = 100 << 10;

    /** A quote in the state, and in the update that its price for display comes from. */
    private static final long QUOTE = 700;

    /** What a stored byte becomes in the heap. */
    private static final long UNPACKING = 5;

    /** An expiry in 17 levels, of the latest family and of the last close's. */
    private static final long PUBLISHED_EXPIRY = 17 << 10;

    /** A quote beside the model, on the dashboard. */
    private static final long PUBLISHED_QUOTE = 120;

    private HeapNeeds() {}

    /** Returns the bytes of a state that has been fitted to a surface, or more if it carries more than the surface has. */
    public static long ofState(PriceSurface surface, int carriedExpiries, long storedBytes) {
        return EXPIRY * Math.max(surface.chains().size(), carriedExpiries)
                + Math.max(QUOTE * quotesOf(surface), UNPACKING * storedBytes);
    }

    /** Returns the bytes that an update holds at its peak: the old state, the new one, and the solver's workspace. */
    public static long ofUpdate(long state) {
        return state * 5 / 2;
    }

    /** Returns the bytes that every instance keeps of a product to answer for it, once its levels have filled. */
    public static long ofPublished(Family family) {
        long quotes = family.fit().quotes().values().stream()
                .mapToLong(Integer::longValue)
                .sum();
        return PUBLISHED_EXPIRY * family.currentLevel().expiries().size() + PUBLISHED_QUOTE * quotes;
    }

    static long quotesOf(PriceSurface surface) {
        return surface.chains().stream()
                .mapToLong(chain -> chain.quotes().size())
                .sum();
    }
}
