package io.volstream.model.fit.planning;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.tikhonov.SheetPlan;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * The sheets, knots and weights chosen for one price surface, which later ones reuse while they are like it.
 *
 * <p>A plan is made from the quotes, without a warm start, so warm and cold solves minimise the same functional. Only
 * a revision of its noise goes on from the fit that surprised it.
 *
 * @param serial tells a product's plans apart
 * @param asOf the time of the surface that it was made for
 * @param shift that surface's shift
 * @param misfit the mean loss of that surface's prices
 * @param sheets the sheets
 */
public record Plan(long serial, Instant asOf, double shift, double misfit, List<SheetPlan> sheets) {
    /** The longest that noise and weights are taken to hold: a market's day has several moods. */
    public static final Duration LONGEST_LIFE = Duration.ofMinutes(15);

    /** Lives differ by up to so many milliseconds. Otherwise a service's products, which start together, would all be planned in one second. */
    private static final long STAGGER = 60_000;

    /** The factor by which the misfit may change before the noise is estimated again. */
    private static final double SURPRISE = 3;

    /** And before the plan is made again from nothing. */
    private static final double SHOCK = 20;

    /** Returns the next plan, which has other sheets and the rest of this one's life. */
    public Plan with(List<SheetPlan> others) {
        return new Plan(serial + 1, asOf, shift, misfit, List.copyOf(others));
    }

    /** Returns whether the plan is recent, and its sheets and knots suit a surface. */
    public boolean serves(CleanSurface surface) {
        int slices = 0;
        for (SheetPlan sheet : sheets) {
            for (SlicePlan slice : sheet.mesh().slices()) {
                if (slice.smile() >= surface.smiles().size()
                        || !slice.serves(surface.smiles().get(slice.smile()))) {
                    return false;
                }
                slices++;
            }
            if (!SheetGrouping.holds(sheet.mesh().smilesOf(surface))) {
                return false;
            }
        }
        return slices == surface.smiles().size() && isRecent(surface);
    }

    /** Returns whether the plan's weights and noise can be taken to hold for a surface. */
    public boolean isRecent(CleanSurface surface) {
        return surface.shift() == shift
                && Duration.between(asOf, surface.asOf()).abs().compareTo(life()) < 0;
    }

    /** The later digits of a volatility tell markets apart, and are the same in a replay. */
    private Duration life() {
        double stdev = sheets.get(0).mesh().slices().get(0).stdev();
        return LONGEST_LIFE.minusMillis((long) (1e10 * stdev) % STAGGER);
    }

    /** Returns whether the mean loss of a fit under this plan is like the one that it was made for. */
    public boolean expects(double laterMisfit) {
        return isWithin(SURPRISE, laterMisfit);
    }

    /** Returns whether a later fit is near enough to what was expected for its unknowns to be worth going on from. */
    boolean tolerates(double laterMisfit) {
        return isWithin(SHOCK, laterMisfit);
    }

    private boolean isWithin(double factor, double laterMisfit) {
        double ratio = (laterMisfit + 0.1) / (misfit + 0.1);
        return ratio < factor && ratio > 1 / factor;
    }

    /** Writes the plan. */
    public void write(Encoder out) {
        out.count(serial).instant(asOf).number(shift).number(misfit).list(sheets, sheet -> sheet.write(out));
    }

    /** Reads a plan. */
    public static Plan read(Decoder in) {
        return new Plan(in.count(), in.instant(), in.number(), in.number(), in.list(() -> SheetPlan.read(in)));
    }
}
