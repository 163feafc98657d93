package io.volstream.model.delta;

import io.volstream.model.delta.DeltaSmile.Pillar;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;

/**
 * A family's {@link ConstantMaturity} volatility at the money, at four usual tenors, small enough to keep for every update.
 * A tenor is NaN if it lies far from any listed expiry.
 */
public record AtmByTenor(float days30, float days90, float days180, float year) {
    /** That of a family without published smiles. */
    public static final AtmByTenor NONE = new AtmByTenor(Float.NaN, Float.NaN, Float.NaN, Float.NaN);

    /** Reads a family's published smiles. One of an earlier release has none, and would cost a solve for each tenor. */
    public static AtmByTenor of(Family family) {
        if (family.currentLevel().expiries().stream()
                .noneMatch(expiry -> expiry.findSmile().isPresent())) {
            return NONE;
        }
        try {
            ConstantMaturity smiles = new ConstantMaturity(family);
            return new AtmByTenor(at(smiles, 30), at(smiles, 90), at(smiles, 180), at(smiles, 365));
        } catch (IllegalArgumentException unpriceable) {
            return NONE;
        }
    }

    private static float at(ConstantMaturity smiles, int days) {
        double between = smiles.betweenPublished(days / 365.0);
        if (!Double.isNaN(between)) {
            return (float) between;
        }
        TenorSmile smile = smiles.at(days / 365.0);
        return smile.extrapolated() && smile.status() != Status.OK ? Float.NaN : (float) smile.vol(Pillar.ATM);
    }
}
