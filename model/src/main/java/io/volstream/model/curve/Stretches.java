package io.volstream.model.curve;

import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import java.util.List;

/**
 * What spread options have done to a curve's shocks, by the futures' indices.
 *
 * @param steps each future's {@link CurveFuture#stretch}
 * @param leans the pairs that are further apart
 */
@SuppressWarnings("ArrayRecordComponent")
record Stretches(double[] steps, List<Lean> leans) {
    /** A pair's {@link QuotedSpread#lean}. */
    record Lean(int near, int far, double share) {}

    static Stretches of(Curve curve) {
        List<String> names = curve.futures().stream().map(CurveFuture::contract).toList();
        return new Stretches(
                curve.futures().stream().mapToDouble(CurveFuture::stretch).toArray(),
                curve.spreads().stream()
                        .filter(spread -> spread.lean() != 0)
                        .map(spread -> new Lean(
                                names.indexOf(spread.contract()), names.indexOf(spread.contract2()), spread.lean()))
                        .filter(lean -> lean.near < lean.far)
                        .toList());
    }

    /** Returns the weight of each future's historical shock in one future's stretched one, as far as any counts. */
    double[] weights(int future) {
        int last = future;
        for (Lean lean : leans) {
            last = lean.near < future ? Math.max(last, lean.far) : last;
        }
        double[] weights = new double[last + 1];
        weights[0] = 1;
        for (int k = 1; k <= future; k++) {
            weights[k] += steps[k];
            weights[k - 1] -= steps[k];
        }
        for (Lean lean : leans) {
            if (lean.near < future) {
                double weight = lean.share * Math.min(1, (double) (future - lean.near) / (lean.far - lean.near));
                weights[lean.far] += weight;
                weights[lean.near] -= weight;
            }
        }
        return weights;
    }
}
