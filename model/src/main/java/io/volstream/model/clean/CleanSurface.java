package io.volstream.model.clean;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The usable prices of one price surface: all that a fit needs.
 *
 * @param asOf the surface's time
 * @param shift what was added to futures and strikes
 * @param relativeNoise the stated noise of single prices, or 0
 * @param spreadShare the noise of a mid over that of a value that is uniform within its spread. A plan takes it up, so it is not stored
 * @param smiles the expiries, in time order
 */
public record CleanSurface(
        Instant asOf, double shift, double relativeNoise, double spreadShare, List<CleanSmile> smiles) {
    /** Makes a surface whose mids may lie anywhere within their spreads. */
    public CleanSurface(Instant asOf, double shift, double relativeNoise, List<CleanSmile> smiles) {
        this(asOf, shift, relativeNoise, 1, smiles);
    }

    /** Returns the number of prices. */
    public int size() {
        return smiles.stream().mapToInt(smile -> smile.observations().size()).sum();
    }

    /** Returns the number of prices that are not borrowed. */
    public long quotes() {
        return smiles.stream()
                .flatMap(smile -> smile.observations().stream())
                .filter(one -> one.kind() != Observation.Kind.BORROWED)
                .count();
    }

    /** Returns each expiry with its future and its one price nearest the money, which is enough to publish a fit and to follow it. */
    public CleanSurface withoutPrices() {
        return new CleanSurface(
                asOf,
                shift,
                relativeNoise,
                smiles.stream().map(this::atTheMoney).toList());
    }

    private CleanSmile atTheMoney(CleanSmile smile) {
        RoughSmile outline = smile.outline();
        double nearest = outline.y(0);
        for (int point = 1; point < outline.size() && Math.abs(outline.y(point)) < Math.abs(nearest); point++) {
            nearest = outline.y(point);
        }
        List<Observation> kept = new ArrayList<>();
        for (Observation one : smile.observations()) {
            if (one.y() == nearest) {
                kept.add(one);
            }
        }
        return new CleanSmile(
                smile.chain(),
                smile.contract(),
                smile.expiry(),
                smile.tau(),
                smile.discount(),
                smile.quotedAt(),
                smile.future(),
                kept,
                RoughSmile.of(kept, relativeNoise));
    }

    /** Returns the least volatility at the money. */
    public double leastVolatility() {
        return smiles.stream().mapToDouble(CleanSmile::volatility).min().orElseThrow();
    }
}
